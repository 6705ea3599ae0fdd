// Draws the comparison with the peers as an SVG bar chart.

const COLOURS = { carom: '#e8590c', havok: '#495057', jolt: '#868e96', rapier: '#c1c7cd' }
const [LEFT, SCALE, BAR, GAP, TOP] = [110, 130, 9, 12, 50]
/** In multiples of Carom's time. Longer bars are cut off here. */
const LONGEST = 4

const text = (x, y, words, rest = '') => `<text x="${x}" y="${y}" ${rest}>${words}</text>`

/** Takes, for each scene, each engine's `{ ms, isSound }`. */
export function drawChart(results) {
  const engines = Object.keys(COLOURS)
  const rowHeight = engines.length * BAR + GAP
  const [width, height] = [LEFT + LONGEST * SCALE + 110, TOP + Object.keys(results).length * rowHeight]
  const legend = engines.map((engine, at) => {
    const x = LEFT + at * 80
    return `<rect x="${x}" y="27" width="10" height="10" fill="${COLOURS[engine]}"/>${text(x + 14, 36, engine)}`
  })
  const rows = Object.entries(results).flatMap(([scene, byEngine], row) => {
    const top = TOP + row * rowHeight
    const bars = engines.map((engine, at) => {
      const { ms, isSound } = byEngine[engine]
      const share = ms / byEngine.carom.ms
      const [y, length] = [top + at * BAR, Math.round(Math.min(share, LONGEST) * SCALE)]
      const label = text(
        LEFT + length + 4,
        y + 7.5,
        `${share.toFixed(1)}×${isSound ? '' : ', failed'}`,
        'font-size="9"',
      )
      return `<rect x="${LEFT}" y="${y}" width="${length}" height="${BAR - 1}" fill="${COLOURS[engine]}"/>${label}`
    })
    return [text(LEFT - 8, top + 22, scene, 'text-anchor="end"'), ...bars]
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="12">`,
    '<title>Time a step, against other engines</title>',
    `<rect width="${width}" height="${height}" fill="white"/>`,
    text(LEFT, 17, "Time a step, as a multiple of Carom's. Shorter is better.", 'font-weight="bold"'),
    ...legend,
    ...rows,
    '</svg>\n',
  ].join('\n')
}
