import type { ConstraintSolver, FrictionModel } from 'carom'
import { RigidBody } from 'carom/react'
import { Vector3 } from 'three'
import { Block, blend, choice, defineDemo, Ground, Label, palette, range, slider, useDrops } from '../kit'

/** Sequential impulses, about as small as they come. */
const smallSolver = (passes: number): ConstraintSolver => ({
  solve({ dt, contacts }) {
    const rows = contacts.map((contact) => ({
      contact,
      normal: new Vector3().copy(contact.normal),
      push: 0,
      grip: new Vector3(),
    }))
    for (let pass = 0; pass < passes; pass++) {
      for (const row of rows) {
        const { contact, normal } = row
        // Close a gap at once, but undo an overlap gently.
        const wanted = (contact.depth < 0 ? contact.depth : 0.2 * contact.depth) / dt
        const push = Math.max(
          0,
          row.push + (wanted - normal.dot(contact.getRelativeVelocity())) * contact.getEffectiveMass(normal),
        )
        contact.applyImpulse(normal.clone().multiplyScalar(push - row.push))

        const slip = new Vector3().copy(contact.getRelativeVelocity()).projectOnPlane(normal)
        const mass = slip.length() > 1e-6 ? contact.getEffectiveMass(slip.clone().normalize()) : 0
        const grip = row.grip
          .clone()
          .addScaledVector(slip, -mass)
          .clampLength(0, contact.friction * push)
        contact.applyImpulse(grip.clone().sub(row.grip))
        Object.assign(row, { push, grip })
      }
    }
  },
})

/** Friction that grows with speed, so that a box slides down at a steady pace. */
const syrup: FrictionModel = ({ slipVelocity: { x, y, z } }) => 0.3 * Math.hypot(x, y, z)

function Slide({ z, name, color, model }: { z: number; name: string; color: string; model?: FrictionModel }) {
  return (
    <group position={[-2, 1.3, z]} rotation={[0, 0, -0.35]}>
      <RigidBody type="static" friction={0.05} frictionModel={model}>
        <Block size={[7.5, 0.2, 1.4]} color={color} />
        <Label position={[-3.6, 1, 0]}>{name}</Label>
      </RigidBody>
      {useDrops(2, 3).map((index) => (
        <RigidBody key={index} name={name} position={[-3, 0.4, 0]}>
          <Block size={[0.8, 0.5, 0.8]} color={palette.coral} />
        </RigidBody>
      ))}
    </group>
  )
}

export default defineDemo({
  title: 'Custom solver and friction',
  group: 'Extending',
  order: 1,
  blurb: 'A contact solver written in this file, and a friction model for one slide. Fewer passes let the stack sag.',
  camera: { position: [3.2, 10, 16], target: [-1.1, 1, 0] },
  controls: {
    solver: choice('Solver', ['This file', 'Built in']),
    passes: slider('Passes', 10, { min: 1, max: 20, step: 1 }),
  },
  physics: ({ solver, passes }) => ({ solver: solver === 'This file' ? smallSolver(passes) : undefined }),

  Scene() {
    return (
      <>
        <Ground />
        <Slide z={2.2} name="Syrup" color={palette.amber} model={syrup} />
        <Slide z={-0.2} name="Plain" color={palette.ice} />
        {range(3).flatMap((row) =>
          range(3 - row).map((column) => (
            <RigidBody
              key={`${row} ${column}`}
              name="stack"
              position={[1.5 + 1.1 * column + 0.55 * row, 0.5 + row, -3]}
            >
              <Block color={blend([palette.blue, palette.teal, palette.mint], row / 2)} />
            </RigidBody>
          )),
        )}
      </>
    )
  },
})
