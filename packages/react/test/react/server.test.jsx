import { Canvas } from '@react-three/fiber'
import { Physics } from 'carom/react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { Crate } from './kit'

test('R12: a page with physics renders on a server that has no DOM', () => {
  expect([typeof window, typeof document]).toEqual(['undefined', 'undefined'])
  const page = (
    <Canvas>
      <Physics debug>
        <Crate />
      </Physics>
    </Canvas>
  )
  expect(renderToString(page)).toContain('<canvas')
})
