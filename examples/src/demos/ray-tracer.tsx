import * as carom from 'carom'
import { useMemo } from 'react'
import { Color, type Ray, Vector3 } from 'three'
import { defineDemo, palette, slider, TracedView, turned } from '../kit'

const sun = new Vector3(-0.5, 1, 0.55).normalize()
const sky = new Color(palette.sky)

function createWorld(margin: number) {
  const box = new carom.BoxShape({ halfExtents: [0.7, 0.7, 0.7], margin })
  const disc = new carom.CylinderShape({ radius: 0.45, halfHeight: 0.05, axis: 'z' })
  const spheres = [0.65, 0.25].map((radius, y) => ({ radius, center: { x: y / 2, y, z: 0 } }))
  const shapes = {
    coral: box,
    amber: new carom.ConeShape({ radius: 0.85, halfHeight: 0.95, margin }),
    blue: new carom.CylinderShape({ radius: 0.7, halfHeight: 0.85, margin }),
    teal: new carom.MinkowskiSumShape({ a: new carom.ConeShape({ radius: 0.5, halfHeight: 0.35 }), b: disc }),
    plum: new carom.MultiSphereShape({ spheres }),
    rose: box.scaled([1.2, 0.5, 0.9]),
  }
  const world = new carom.CollisionWorld()
  world.addCollisionObject(new carom.CollisionObject({ shape: new carom.PlaneShape({}), name: palette.ground }))
  for (const [index, [color, shape]] of Object.entries(shapes).entries()) {
    const position = { x: (index % 3) * 2.5 - 2.5, y: -shape.bounds.min.y, z: index < 3 ? -1.5 : 1.5 }
    const name = palette[color as keyof typeof shapes]
    world.addCollisionObject(new carom.CollisionObject({ shape, position, quaternion: turned(0, 0.5, 0), name }))
  }
  return world
}

/** One ray finds the surface, and a second one its shadow. */
function shade(world: carom.CollisionWorld, ray: Ray) {
  const hit = world.raycast(ray.origin, ray.at(60, new Vector3()))
  if (!hit) return sky
  const start = new Vector3().copy(hit.point).addScaledVector(hit.normal as Vector3, 0.01)
  const facing = sun.dot(hit.normal)
  const isLit = facing > 0 && !world.raycast(start, start.clone().addScaledVector(sun, 10))
  const gloss = isLit ? 0.5 * Math.max(0, sun.clone().sub(ray.direction).normalize().dot(hit.normal)) ** 60 : 0
  const light = 0.5 + 0.1 * hit.normal.y + (isLit ? 0.5 * facing : 0)
  return new Color(hit.body.name)
    .multiplyScalar(light)
    .addScalar(gloss)
    .lerp(sky, hit.fraction ** 2)
}

export default defineDemo({
  title: 'Ray tracer',
  group: 'Queries',
  order: 5,
  blurb: 'No triangles here: every pixel is a raycast at implicit shapes, their margins and a Minkowski sum.',
  camera: { position: [2.5, 6.5, 10.5], target: [0, 0.6, 0] },
  controls: { margin: slider('Margin', 0.2, { min: 0, max: 0.5, step: 0.01, unit: 'm' }) },

  Scene({ margin }) {
    const shadeRay = useMemo(() => shade.bind(null, createWorld(margin)), [margin])
    return <TracedView shade={shadeRay} />
  },
})
