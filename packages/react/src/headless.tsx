import { advance, createRoot, extend, flushSync, type RootStore } from '@react-three/fiber'
import { CaromError } from 'carom'
import { Component, type ReactNode, Suspense } from 'react'
import * as THREE from 'three'
import { settleAll } from './reconciler/host'
import { reject } from './transforms/read'

export interface HeadlessRoot {
  /** Commits the element before it returns. An error that no boundary catches is thrown from here, or from `advance`. */
  render(element: ReactNode): void
  /** Runs one frame of `dt` seconds, and commits the state that was set in it. */
  advance(dt: number): void
  unmount(): void
}

interface CatcherProps {
  children: ReactNode
  onError(error: unknown): void
}

/** Shows nothing after an error, until it is rendered again. */
class Catcher extends Component<CatcherProps, { hasFailed: boolean; props?: CatcherProps }> {
  override state = { hasFailed: false }

  static getDerivedStateFromError() {
    return { hasFailed: true }
  }

  static getDerivedStateFromProps(props: CatcherProps, state: { props?: CatcherProps }) {
    return props === state.props ? null : { props, hasFailed: false }
  }

  override componentDidCatch(error: unknown): void {
    this.props.onError(error)
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children
  }
}

/** Runs the JSX of a `<Canvas>` with no canvas and no DOM, for tests and servers. */
export function createHeadlessRoot(): HeadlessRoot {
  extend(THREE as unknown as Parameters<typeof extend>[0])
  const canvas = new EventTarget() as HTMLCanvasElement
  const nothing = () => {}
  const root = createRoot(canvas)
  const gl = { domElement: canvas, render: nothing, setSize: nothing, setPixelRatio: nothing }
  root.configure({
    gl,
    size: { width: 1280, height: 720, top: 0, left: 0 },
    dpr: 1,
    frameloop: 'never',
  })
  const errors: unknown[] = []
  const onError = (error: unknown) => void errors.push(error)
  let store: RootStore | undefined
  let isUnmounted = false

  function commit(change: () => void): void {
    flushSync(change)
    flushSync(settleAll)
    if (errors.length > 0) throw errors.splice(0)[0]
  }

  function render(element: ReactNode): void {
    if (isUnmounted) throw new CaromError('This root has been unmounted. Make a new one with createHeadlessRoot()')
    commit(() => {
      store = root.render(
        <Catcher onError={onError}>
          <Suspense>{element}</Suspense>
        </Catcher>,
      )
    })
  }

  // Mounting after the first commit is what has StrictMode run effects twice, as it does under a <Canvas>.
  render(null)
  return {
    render,
    advance(dt) {
      if (!(Number.isFinite(dt) && dt >= 0)) reject('dt', 'a finite number of seconds, 0 or more', dt)
      const state = store?.getState()
      if (state && !isUnmounted) commit(() => advance(state.clock.elapsedTime + dt, false, state))
    },
    unmount() {
      if (isUnmounted) return
      render(null)
      isUnmounted = true
      root.unmount()
    },
  }
}
