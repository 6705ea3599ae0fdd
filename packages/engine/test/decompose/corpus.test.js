import { existsSync } from 'node:fs'
import { decomposeConvex } from 'carom'
import { describe, expect, test } from 'vitest'
import { dropBallInto, measure } from './measure.js'
import { CORPUS, readObj } from './obj.js'

const isPresent = existsSync(CORPUS)
if (!isPresent) console.warn('Skipping the decomposition of real meshes: ../shared/corpus/mesh is absent.')

describe.skipIf(!isPresent)('real meshes', () => {
  test.each(['bullet_file', 'cube-notch', 'mug', 'teddy', 'torus'])(
    '%s is covered, and its dents stay',
    async (name) => {
      const mesh = readObj(new URL(`${name}.obj`, CORPUS))
      const compound = await decomposeConvex(mesh)
      const { uncovered, filled, hollow } = measure(mesh, compound)
      expect(compound.children.length).toBeLessThanOrEqual(32)
      expect(uncovered).toBeLessThan(1e-3)
      expect(filled).toBeLessThan(0.15)
      expect(hollow).toBeLessThan(0.01)
    },
  )

  test('a small ball dropped into the mug comes to rest on its bottom', async () => {
    // This mug is 10 cm tall, with Z up.
    const ball = dropBallInto(
      await decomposeConvex(readObj(new URL('mug.obj', CORPUS))),
      0.01,
      [0, 0, 0.2],
      [0, 0, -9.81],
    )
    const { x, y, z } = ball.getPosition()
    expect(ball.sleeping).toBe(true)
    expect(Math.hypot(x, y)).toBeLessThan(0.03)
    expect(z).toBeGreaterThan(0.01)
    expect(z).toBeLessThan(0.025)
  })
})
