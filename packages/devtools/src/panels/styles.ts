// The panel's whole style sheet. It lives in a shadow root, and uses no unit that the page could change.
const THEME = `
:host { all: initial !important; }
.root {
  color-scheme: light dark;
  --back: light-dark(#ffffff, #1f2023);
  --bar: light-dark(#f2f4f7, #2a2c30);
  --head: light-dark(#f8f9fb, #25272a);
  --line: light-dark(#d9dde3, #3d4046);
  --faint: light-dark(#eceef2, #2f3136);
  --edge: light-dark(#b9bfc9, #565a62);
  --text: light-dark(#1e2127, #e4e6ea);
  --muted: light-dark(#5a616d, #a6acb6);
  --accent: light-dark(#1460cf, #8ab8ff);
  --on-accent: light-dark(#ffffff, #10213d);
  --chosen: light-dark(#e1ecfd, #263a58);
  --hover: light-dark(#eef1f5, #33363b);
  --good: light-dark(#17753a, #6fd591);
  --good-back: light-dark(#e8f6ec, #1f3527);
  --bad: light-dark(#b8231c, #ffa198);
  --bad-back: light-dark(#fdecea, #422625);
  --warn: light-dark(#855400, #f5c451);
  --warn-back: light-dark(#fdf0cd, #453a1b);
  --edit: light-dark(#8a3fd1, #cfa3ff);
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  font: 12px/1.45 system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif;
  font-variant-numeric: tabular-nums;
  color: var(--text);
  accent-color: var(--accent);
  scrollbar-color: var(--edge) transparent;
}
.root[data-theme=light] { color-scheme: light; }
.root[data-theme=dark] { color-scheme: dark; }
* { box-sizing: border-box; scrollbar-width: thin; }
h2, p, ul, ol, pre, fieldset, hr { margin: 0; padding: 0; border: 0; font: inherit; list-style: none; min-width: 0; }
strong, h2 { font-weight: 600; }
button, input, select { font: inherit; color: inherit; margin: 0; }
button { background: none; border: 0; padding: 0; cursor: pointer; }
button:disabled { opacity: .35; cursor: default; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
input:is([type=checkbox], [type=radio], [type=range]):focus-visible, [data-primary]:focus-visible { outline-offset: 1px; }
input:is([type=text], [type=search]), select { height: 22px; min-width: 0; padding: 0 6px; border: 1px solid var(--line); border-radius: 4px; background: var(--back); }
select { padding: 0 2px; }
input[type=range] { display: block; width: 100%; height: 24px; }
::placeholder { color: var(--muted); }
pre, code, .fact { font: 11px/1.6 var(--mono); }
pre { white-space: pre-wrap; overflow-wrap: anywhere; }
`

const FRAME = `
.frame, .launcher { position: fixed; z-index: 2147483000; background: var(--back); }
.frame { display: flex; flex-direction: column; container: frame / size; border: 0 solid var(--edge); }
.frame[data-dock=bottom] { inset: auto 0 0; max-height: 90vh; border-top-width: 1px; }
.frame[data-dock=right] { inset: 0 0 0 auto; max-width: 100vw; border-left-width: 1px; }
.frame[data-dock=left] { inset: 0 auto 0 0; max-width: 100vw; border-right-width: 1px; }
.launcher { inset: auto 12px 12px auto; display: flex; gap: 6px; align-items: center; height: 30px; padding: 0 12px 0 9px; border: 1px solid var(--edge); border-radius: 15px; box-shadow: 0 2px 8px #0003; }
.resizer { position: absolute; z-index: 2; touch-action: none; }
.resizer:hover, .resizer:focus-visible { background: var(--accent); opacity: .6; }
[data-dock=bottom] > .resizer { inset: -5px 0 auto; height: 7px; cursor: ns-resize; }
[data-dock=right] > .resizer { inset: 0 auto 0 -4px; width: 7px; cursor: ew-resize; }
[data-dock=left] > .resizer { inset: 0 -4px 0 auto; width: 7px; cursor: ew-resize; }
.bar { display: flex; flex: none; flex-wrap: wrap; background: var(--bar); border-bottom: 1px solid var(--line); }
[role=tablist] { display: flex; overflow-x: auto; scrollbar-width: none; }
[role=tab] { display: flex; flex: none; gap: 5px; align-items: center; justify-content: center; height: 29px; padding: 0 11px; color: var(--muted); }
[role=tab]:hover { background: var(--hover); color: var(--text); }
[role=tab][aria-selected=true] { color: var(--accent); box-shadow: inset 0 -2px var(--accent); }
.badge { min-width: 16px; padding: 0 4px; border-radius: 8px; font-size: 10px; line-height: 15px; font-weight: 600; background: var(--edit); color: var(--back); }
.badge.warning { background: var(--warn-back); color: var(--warn); }
.badge::after { content: attr(data-count); }
.tools { display: flex; gap: 2px; align-items: center; height: 29px; padding: 0 6px; }
[role=tablist] + .tools { margin-left: auto; }
.tools.end { border-left: 1px solid var(--line); }
.clock { min-width: 58px; padding-right: 4px; text-align: right; color: var(--muted); }
.notice { display: flex; flex: none; gap: 8px; align-items: center; justify-content: space-between; padding: 1px 6px 1px 10px; background: var(--chosen); border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
.notice.error { background: var(--bad-back); }
[role=tabpanel] { display: flex; flex: 1; min-height: 0; }
.pane { flex: 1 1 0; min-width: 0; overflow: auto; overscroll-behavior: contain; }
.pane + .pane { border-left: 1px solid var(--line); }
.pane.fit { flex: 0 1 auto; max-width: 48%; }
.pane.narrow { flex: 0 0 min(270px, 24%); }
.pane.listing { display: flex; flex: 0 0 min(360px, 36%); flex-direction: column; overflow: hidden; }
.section-head { position: sticky; left: 0; display: flex; gap: 12px; align-items: center; justify-content: space-between; min-height: 26px; padding: 0 10px; background: var(--head); border-block: 1px solid var(--faint); margin-top: -1px; }
.section-head h2 { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.section-body { padding: 6px 10px 8px; }
`

const PARTS = `
.icon { display: block; flex: none; width: 16px; height: 16px; fill: none; stroke: currentColor; stroke-width: 1.4; stroke-linecap: round; stroke-linejoin: round; }
.play-icon, .step-icon { fill: currentColor; }
.pause-icon { stroke-width: 2.2; }
.icon-button { display: grid; flex: none; place-items: center; width: 24px; height: 24px; border-radius: 4px; color: var(--muted); }
.icon-button:enabled:hover { background: var(--line); color: var(--text); }
.icon-button:is([aria-pressed=true], [data-on=true]) { background: var(--chosen); color: var(--accent); }
.button { min-height: 22px; padding: 0 9px; border: 1px solid var(--edge); border-radius: 4px; background: var(--back); }
.button:hover { background: var(--hover); }
.button[data-primary] { border-color: transparent; background: var(--accent); color: var(--on-accent); font-weight: 600; }
.link { max-width: 220px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; color: var(--accent); }
.link:hover { text-decoration: underline; }
.link + .link::before { content: '·'; display: inline-block; margin-right: 8px; color: var(--muted); }
.hint, .muted, .unit, .count, .legend, .scale, del { color: var(--muted); }
.hint { padding: 4px 0; }
.pane > .hint { padding: 12px; }
.error { color: var(--bad); overflow-wrap: anywhere; }
.name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.swatch { display: inline-block; flex: none; width: 8px; height: 8px; border-radius: 2px; }
.check { display: inline-flex; gap: 5px; align-items: center; min-height: 22px; white-space: nowrap; cursor: pointer; }
.stack { display: grid; grid-template-columns: repeat(auto-fill, minmax(170px, 1fr)); gap: 2px 12px; }
.item { display: flex; flex-wrap: wrap; gap: 2px 8px; align-items: center; min-height: 24px; }
.item > .fact { margin-left: auto; }
.search { position: sticky; top: 0; display: flex; flex: none; flex-wrap: wrap; gap: 2px 10px; align-items: center; padding: 4px 10px; background: var(--head); border-bottom: 1px solid var(--faint); }
.search > input { flex: 1 1 140px; }
.row { position: relative; display: grid; grid-template-columns: 118px minmax(0, 1fr) auto; align-items: center; min-height: 24px; }
.row > .label { align-self: start; padding-top: 3px; }
.row > .error { grid-column: 1 / -1; padding: 2px 0 4px; }
.unit { font-size: 10px; }
.value { display: flex; flex-wrap: wrap; gap: 2px 4px; align-items: center; }
.box { display: flex; flex: 1 1 0; align-items: center; min-width: 0; max-width: 150px; height: 22px; border: 1px solid var(--line); border-radius: 4px; }
.box[data-name]::before { content: attr(data-name); padding-left: 4px; font-size: 10px; color: var(--muted); }
.box[data-name]:not([data-name=x], [data-name=y], [data-name=z], [data-name=w]) { flex-basis: 104px; }
.box > input[type=text] { width: 100%; height: 20px; padding: 0 3px 0 4px; border: 0; outline: 0; background: none; font: 11px var(--mono); text-overflow: ellipsis; }
.box:focus-within { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); }
.box:has([aria-invalid=true]) { border-color: var(--bad); box-shadow: 0 0 0 1px var(--bad); background: var(--bad-back); }
.row[data-edited=true] > .label, [role=option][data-edited=true] > .name { color: var(--edit); font-weight: 600; }
.row[data-edited=true]::before { content: ''; position: absolute; inset: 2px auto 2px -8px; width: 3px; border-radius: 2px; background: var(--edit); }
.chips { display: flex; flex-wrap: wrap; gap: 0 10px; padding-bottom: 4px; }
.row:has(.chips) { grid-template-columns: 50px minmax(0, 1fr) auto; }
`

const PANELS = `
.legend { display: flex; gap: 10px; font-size: 11px; white-space: nowrap; }
.key { display: inline-block; width: 8px; height: 8px; }
.key.overridden, td[data-overridden=true]::after { background: light-dark(#e08a00, #f5c451); clip-path: polygon(0 0, 100% 0, 100% 100%); }
.key.edited { box-shadow: inset 0 0 0 2px var(--edit); }
.matrix { font: inherit; color: inherit; border-collapse: collapse; margin-right: 18px; }
.matrix :is(th, td) { padding: 0; font-weight: 400; }
.matrix th[data-unused=true] { color: var(--muted); }
.matrix th[scope=col] { position: relative; height: 46px; }
.matrix th[scope=col] > span { position: absolute; bottom: 0; left: 14px; max-width: 64px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; transform: rotate(-38deg); transform-origin: 0 50%; }
.matrix .corner { padding-right: 8px; text-align: right; vertical-align: bottom; font-size: 10px; color: var(--muted); }
.matrix th[scope=row] > div { display: flex; gap: 6px; align-items: center; max-width: 150px; padding-right: 8px; }
.matrix th .count { margin-left: auto; padding-left: 6px; }
.matrix td[data-off] { position: relative; border: 1px solid var(--line); }
.matrix td[data-off=true] { background: var(--bad-back); }
.matrix td[data-unused=true] input:not(:focus-visible, :hover) { opacity: .35; }
.matrix td[data-edited=true] { box-shadow: inset 0 0 0 2px var(--edit); }
.matrix td[data-overridden=true]::after { content: ''; position: absolute; top: 0; right: 0; width: 9px; height: 9px; }
.matrix label { display: flex; gap: 2px; align-items: center; width: 40px; height: 23px; padding-left: 5px; cursor: pointer; }
.matrix label:hover, .matrix tbody tr:hover > th { background: var(--chosen); }
.matrix label .count { font-size: 10px; }
.matrix input { flex: none; }
.pairs { margin: -6px -10px 0; }
.pairs button { display: grid; width: 100%; padding: 4px 10px; border-bottom: 1px solid var(--faint); text-align: left; overflow-wrap: anywhere; }
.pairs button:hover { background: var(--hover); }
.pairs span { font-size: 11px; color: var(--muted); }
.pickers { display: flex; flex-wrap: wrap; gap: 2px 14px; margin-bottom: 4px; }
.picker { display: flex; flex: 1 1 150px; gap: 5px; align-items: center; min-width: 0; }
.picker > :is(select, input) { flex: 1; width: 0; }
.verdict { display: flex; flex-wrap: wrap; gap: 0 12px; justify-content: space-between; margin: 6px 0 4px; padding: 3px 8px; border-radius: 4px; background: var(--good-back); color: var(--good); }
.verdict.blocked { background: var(--bad-back); color: var(--bad); }
.rules li { display: flex; flex-wrap: wrap; gap: 2px 6px; align-items: center; padding: 1px 0; }
.rules .text { flex: 1 1 170px; min-width: 0; overflow-wrap: anywhere; }
.rules [data-passes=true] { color: var(--muted); }
.rules [data-passes=false] { padding-bottom: 4px; font-weight: 600; }
.pass-icon { color: var(--good); }
.block-icon { color: var(--bad); }
.list { flex: 1; overflow: auto; overscroll-behavior: contain; }
.list > div { position: relative; }
[role=option] { position: absolute; inset-inline: 0; display: grid; grid-template-columns: minmax(0, 1fr) 62px 84px; gap: 6px; align-items: center; padding: 0 10px; cursor: default; }
[role=option]:hover { background: var(--hover); }
[role=option][aria-selected=true] { background: var(--chosen); }
[role=option] > :is(.state, .group) { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-size: 11px; color: var(--muted); }
[role=option] .swatch { margin-right: 5px; }
[role=option] > [data-state=awake] { color: var(--good); }
[role=option] > [data-state=broken] { color: var(--bad); }
.subject { position: sticky; top: 0; z-index: 1; display: flex; gap: 6px; align-items: center; height: 31px; padding: 0 10px; background: var(--back); border-bottom: 1px solid var(--faint); }
.subject > .name { font-size: 13px; }
.subject > .muted { margin-right: auto; }
.subject > .button { flex: none; }
.columns { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(400px, 100%), 1fr)); }
.columns > .section { min-width: 0; box-shadow: -1px 0 var(--faint); }
summary { cursor: pointer; }
details > :not(summary) { margin-left: 16px; }
.scale { display: flex; justify-content: space-between; margin-bottom: 6px; }
.scale strong { color: var(--text); }
.log li { display: flex; gap: 8px; align-items: center; min-height: 24px; padding: 0 10px; border-bottom: 1px solid var(--faint); }
.log .time { flex: 0 0 42px; text-align: right; color: var(--muted); }
.log .event { flex: 0 0 104px; font: 11px var(--mono); }
.log [data-kind=sensors] { color: var(--edit); }
.log [data-kind=breaks] { color: var(--bad); }
.log .muted { margin-left: auto; text-align: right; }
.chart { position: relative; height: clamp(80px, 100cqh - 112px, 300px); border-bottom: 1px solid var(--edge); background: linear-gradient(var(--faint) 1px, transparent 0) 0 0 / 100% 25%; }
.chart svg { display: block; width: 100%; height: 100%; }
.chart span { position: absolute; top: 2px; padding: 0 4px; font-size: 10px; color: var(--muted); background: var(--back); }
.stages { display: flex; flex-wrap: wrap; gap: 2px 16px; padding-top: 8px; }
.stages li { display: flex; gap: 5px; align-items: center; }
.advice { display: flex; gap: 8px; padding: 8px 12px; border-bottom: 1px solid var(--faint); }
.advice > .icon { color: var(--warn); }
.advice ul { display: flex; flex-wrap: wrap; gap: 0 20px; }
.advice li { display: flex; gap: 8px; align-items: center; min-height: 24px; }
.edits li { display: flex; gap: 10px; align-items: center; overflow-wrap: anywhere; }
.edits .fact { margin-left: auto; text-align: right; }
`

const NARROW = `
@container frame (width < 760px) {
  [role=tablist] { order: 1; width: 100%; border-top: 1px solid var(--line); }
  [role=tab] { flex-grow: 1; gap: 3px; padding: 0 5px; }
  [role=tablist] + .tools { margin: 0 auto 0 0; }
  .tools.end { border: 0; }
  [role=tabpanel] { display: block; overflow: auto; overscroll-behavior: contain; }
  .pane, .pane.fit { max-width: none; overscroll-behavior: auto; }
  .pane + .pane { border-left: 0; border-top: 1px solid var(--line); }
  .pane.listing { height: clamp(110px, 34cqh, 260px); }
  .chart { height: clamp(80px, 30cqh, 180px); }
  .matrix { margin-right: 0; }
  .matrix label { width: 33px; padding-left: 2px; gap: 0; }
  .matrix label .count { font-size: 9px; letter-spacing: -.5px; }
}
@media (pointer: coarse) {
  .tools, [role=tab] { height: 36px; }
  .tools .icon-button { width: 34px; height: 34px; }
  .check, .row, .button { min-height: 30px; }
  .matrix label { height: 30px; }
  [data-dock=bottom] > .resizer { top: -16px; height: 18px; }
}
`

export const STYLES = THEME + FRAME + PARTS + PANELS + NARROW
