import type { DebugModes, World } from 'carom'
import { type ReactNode, type Ref, useEffect, useLayoutEffect, useState } from 'react'
import { Loop } from '../loop/loop'
import { LoopContext, useFrameLoop } from '../loop/use-frame-loop'
import { Host } from '../reconciler/host'
import { blame } from '../reconciler/mistakes'
import { HostContext, OwnerContext, useNode } from '../reconciler/use-element'
import { PHYSICS, type WorldProps } from '../reconciler/world'
import { DebugLines } from './debug-lines'

export interface PhysicsProps extends WorldProps {
  /** Draws shapes and joints as lines, in one draw call. An object chooses what to draw. Default false. */
  debug?: boolean | DebugModes
  ref?: Ref<World>
  children?: ReactNode
}

/** The first child, so that the world has its groups and settings before any body's effects run. */
function WorldSettings(props: WorldProps & { loop: Loop }): null {
  useNode(PHYSICS, props)
  return null
}

function start(memoryLimit: number | undefined): [Host, Loop] {
  try {
    const host = new Host({ memoryLimit })
    return [host, new Loop(host.world)]
  } catch (error) {
    throw blame('<Physics>', error)
  }
}

/** A world, stepped in each frame. It has no Suspense boundary, so it waits for whatever suspends inside it. */
export function Physics({ children, ...props }: PhysicsProps): ReactNode {
  const [[host, loop]] = useState(() => start(props.memoryLimit))
  useFrameLoop(host, loop)
  useLayoutEffect(() => host.settle())
  useEffect(() => () => host.reviewHidden(), [host])
  return (
    <HostContext value={host}>
      <LoopContext value={loop}>
        <OwnerContext value={undefined}>
          <WorldSettings {...props} loop={loop} />
          {children}
          {props.debug && <DebugLines modes={props.debug === true ? undefined : props.debug} />}
        </OwnerContext>
      </LoopContext>
    </HostContext>
  )
}
