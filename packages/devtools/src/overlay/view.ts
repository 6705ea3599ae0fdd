// Ties the panel to a three.js scene: lines in it, and clicks on it.
import { type Camera, type Object3D, Raycaster, Vector2 } from 'three'
import { inspect, putInPair, type Store } from '../store/store'
import { drawOverlay } from './draw'
import { Lines } from './lines'

/** In pixels. A pointer that moves farther is orbiting or dragging, not picking. */
const CLICK_REACH = 4
/** In metres. */
const PICK_REACH = 1e4

/** Where the world is shown. */
export interface DevtoolsView {
  scene: Object3D
  /** Read at each click, so it may be a getter. */
  readonly camera: Camera
  /** The element that the scene fills. */
  canvas: HTMLElement
  /** Asks for a render, in an app that does not render every frame. */
  invalidate?(): void
}

/** A second click on the same spot reaches the body behind. */
function pick(store: Store, view: DevtoolsView, { clientX, clientY }: PointerEvent): void {
  const { world, selected, settings, pair, slot } = store.getState()
  const { left, top, width, height } = view.canvas.getBoundingClientRect()
  const caster = new Raycaster()
  caster.setFromCamera(new Vector2(((clientX - left) / width) * 2 - 1, 1 - ((clientY - top) / height) * 2), view.camera)
  const { origin, direction } = caster.ray
  const bodies = world
    .raycastAll(origin, origin.clone().addScaledVector(direction, PICK_REACH), { sensors: true })
    .map((hit) => hit.body)
  const last = settings.tab === 'Filters' ? pair[1 - slot] : selected
  const body = bodies[bodies[0] === last ? 1 % bodies.length : 0]
  if (!body) return
  if (settings.tab === 'Filters') putInPair(store, body)
  if (settings.tab === 'Filters' || settings.tab === 'Time') store.setState({ selected: body })
  else inspect(store, body)
}

/** Returns the functions that undo it. */
export function attachView(store: Store, view: DevtoolsView): (() => void)[] {
  const lines = new Lines((drawer) => drawOverlay(store.getState(), drawer))
  view.scene.add(lines)
  const listening = new AbortController()
  let down: PointerEvent | undefined
  const onDown = (event: PointerEvent) => {
    down = event.button === 0 ? event : undefined
  }
  const onUp = (event: PointerEvent) => {
    if (down && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) <= CLICK_REACH)
      pick(store, view, event)
    down = undefined
  }
  // Controls capture the pointer on other elements, so its release is heard on the document.
  view.canvas.addEventListener('pointerdown', onDown, { signal: listening.signal })
  view.canvas.ownerDocument.addEventListener('pointerup', onUp, { signal: listening.signal, capture: true })
  let step = store.getState().world.stepCount
  const unsubscribe = store.subscribe((state, last) => {
    const shown = ['settings', 'selected', 'pair', 'highlight', 'edits', 'appClock'] as const
    if (shown.some((key) => state[key] !== last[key]) || step !== state.world.stepCount) view.invalidate?.()
    step = state.world.stepCount
  })
  view.invalidate?.()
  return [unsubscribe, () => listening.abort(), () => lines.discard(), () => view.invalidate?.()]
}
