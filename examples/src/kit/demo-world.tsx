import { Physics } from 'carom/react'
import { type ReactNode, Suspense } from 'react'
import { useStore } from 'zustand'
import { resolve } from './demo'
import { type Session, SessionContext } from './session'

/** A demo's scene in its world, the same on the page and in a test. */
export function DemoWorld({ session, children }: { session: Session; children?: ReactNode }) {
  const values = useStore(session.store, (state) => state.values)
  const run = useStore(session.store, (state) => state.run)
  const { Scene, physics } = session.demo
  return (
    <SessionContext value={session}>
      <Physics key={run} ref={session.attach} {...resolve(physics, values)}>
        <Suspense>
          <Scene {...values} />
        </Suspense>
        {children}
      </Physics>
    </SessionContext>
  )
}
