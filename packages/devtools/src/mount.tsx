import { CaromError, World } from 'carom'
import { createRoot } from 'react-dom/client'
import { attachView, type DevtoolsView } from './overlay/view'
import { type DevtoolsInsets, Shell } from './panels/shell'
import { STYLES } from './panels/styles'
import { StoreContext } from './panels/use-devtools'
import { type Clock, createDevtoolsStore } from './store/store'
import { follow, watchWorld } from './store/watch'

export type { DevtoolsInsets }

export interface DevtoolsOptions {
  /** A three.js scene to draw the overlay in and pick bodies from. */
  view?: DevtoolsView
  /** With false, it starts as a small button that opens it. Default true. */
  defaultOpen?: boolean
  /** Hears how much of the window the panel covers, so that the page can make room. */
  onLayout?(insets: DevtoolsInsets): void
}

/** Opens the devtools on a world, and returns the function that removes them. */
export function mountDevtools(world: World, options: DevtoolsOptions = {}): () => void {
  if (!(world instanceof World)) throw new CaromError(`mountDevtools needs a World, but got ${String(world)}`)
  if (typeof document === 'undefined') throw new CaromError('mountDevtools needs a page, but there is no document')
  return mount(world, options)
}

export function mount(world: World, options: DevtoolsOptions, loop?: Clock): () => void {
  const { view, defaultOpen = true, onLayout } = options
  const store = createDevtoolsStore(world, defaultOpen, view !== undefined, loop)
  const stop = follow(
    store,
    (state) => state.open,
    (open) => (open ? [...watchWorld(store), ...(view ? attachView(store, view) : [])] : []),
  )

  const host = document.createElement('carom-devtools')
  const shadow = host.attachShadow({ mode: 'open' })
  // Unlike a style element, this is allowed by a strict content security policy.
  shadow.adoptedStyleSheets = [new CSSStyleSheet()]
  shadow.adoptedStyleSheets[0].replaceSync(STYLES)
  // Typing here must not steer the game. Releases still get through, so that no key sticks.
  host.addEventListener('keydown', (event) => event.stopPropagation())
  ;(document.body ?? document.documentElement).append(host)
  const root = createRoot(shadow)
  root.render(
    <StoreContext value={store}>
      <Shell onLayout={onLayout} />
    </StoreContext>,
  )

  return () => {
    stop()
    host.remove()
    // React forbids unmounting one root while it is rendering another, as it is in an effect's clean-up.
    queueMicrotask(() => root.unmount())
  }
}
