import { useEffect } from 'react'
import { useStore } from 'zustand'
import { type Session, useSession } from '../kit/session'

const ARROWS: Record<string, string> = { ArrowUp: '↑', ArrowDown: '↓', ArrowLeft: '←', ArrowRight: '→' }

const capOf = (code: string) => ARROWS[code] ?? code.replace(/^(Key|Digit)|(Left|Right)$/, '')

/** Text fields keep their keys. So does any control that was reached by keyboard, for the keys that work it. */
function isMeantForPage({ target, code, ctrlKey, metaKey, altKey }: KeyboardEvent, cameByTab: boolean): boolean {
  if (ctrlKey || metaKey || altKey) return true
  if (!(target instanceof Element)) return false
  if (target.matches('textarea, select, input:not([type=range], [type=checkbox], [type=radio], [type=file])'))
    return true
  return cameByTab && target.matches('button, input') && /^(Space|Enter|Arrow)/.test(code)
}

function listenToKeyboard({ demo, hold }: Session): () => void {
  const keys = Object.entries(demo.keys ?? {})
  const listening = new AbortController()
  const { signal } = listening
  let cameByTab = false
  const onKey = (event: KeyboardEvent) => {
    cameByTab ||= event.code === 'Tab'
    const isDown = event.type === 'keydown'
    if (isDown && isMeantForPage(event, cameByTab)) return
    for (const [name] of keys.filter(([, key]) => key.codes.includes(event.code))) {
      if (isDown) event.preventDefault()
      hold(name, isDown)
    }
  }
  const onPointer = () => {
    cameByTab = false
  }
  const releaseAll = () => {
    for (const [name] of keys) hold(name, false)
  }
  addEventListener('keydown', onKey, { signal })
  addEventListener('keyup', onKey, { signal })
  addEventListener('pointerdown', onPointer, { signal })
  addEventListener('blur', releaseAll, { signal })
  return () => listening.abort()
}

/** The demo's keys, which are also buttons to hold down. */
export function KeyButtons() {
  const session = useSession()
  const held = useStore(session.store, (state) => state.held)
  useEffect(() => listenToKeyboard(session), [session])

  return (
    <div className="keys">
      {Object.entries(session.demo.keys ?? {}).map(([name, { label, codes }]) => (
        <button
          key={name}
          type="button"
          tabIndex={-1}
          data-held={held[name]}
          onPointerDown={(event) => {
            event.currentTarget.setPointerCapture(event.pointerId)
            session.hold(name, true)
          }}
          onPointerUp={() => session.hold(name, false)}
          onPointerCancel={() => session.hold(name, false)}
          onContextMenu={(event) => event.preventDefault()}
        >
          <kbd>{capOf(codes[0])}</kbd>
          {label}
        </button>
      ))}
    </div>
  )
}
