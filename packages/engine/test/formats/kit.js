// Small files, written by hand around what each test is about.
import { CaromError, World } from 'carom'
import { Quaternion, Vector3 } from 'three'
import { expect } from 'vitest'

export { boxBrush, writeBsp } from '../../../../examples/src/models/bsp-writer'

export const UNIT_BOX = '<box><half_extents>0.5 0.5 0.5</half_extents></box>'

/** Each body is `{ common, node?, instance? }`, named b0, b1..., on the nodes n0, n1... */
export function collada({ bodies = [], joints = [], asset = '', libraries = '', model = '', gravity, nodes }) {
  const each = (list, write) => list.map(write).join('\n')
  return `<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset>${asset}</asset>${libraries}
<library_visual_scenes><visual_scene id="visuals">
${nodes ?? each(bodies, ({ node = '' }, at) => `<node id="n${at}">${node}</node>`)}
</visual_scene></library_visual_scenes>
<library_physics_models><physics_model id="model">
${each(bodies, ({ common }, at) => `<rigid_body sid="b${at}"><technique_common>${common}</technique_common></rigid_body>`)}
${each(joints, (joint, at) => `<rigid_constraint sid="j${at}">${joint}</rigid_constraint>`)}${model}
</physics_model></library_physics_models>
<library_physics_scenes><physics_scene id="physics"><instance_physics_model url="#model">
${each(bodies, ({ instance = '' }, at) => `<instance_rigid_body body="b${at}" target="#n${at}"><technique_common>${instance}</technique_common></instance_rigid_body>`)}
${each(joints, (_, at) => `<instance_rigid_constraint constraint="j${at}"/>`)}
</instance_physics_model><technique_common>${gravity ? `<gravity>${gravity}</gravity>` : ''}</technique_common>
</physics_scene></library_physics_scenes>
<scene><instance_physics_scene url="#physics"/><instance_visual_scene url="#visuals"/></scene>
</COLLADA>`
}

export const geometry = (
  id,
  positions,
  primitives,
  kind = 'mesh',
) => `<library_geometries><geometry id="${id}"><${kind}>
<source id="${id}-p"><float_array id="${id}-a">${positions}</float_array></source>
<vertices id="${id}-v"><input semantic="POSITION" source="#${id}-p"/></vertices>${primitives}
</${kind}></geometry></library_geometries>`

/** A node's `physics` is its rigid-body extension. Shape 0 is a unit box unless others are given. */
export function gltf({ nodes, shapes = [{ type: 'box', box: {} }], library = {}, ...rest }) {
  return JSON.stringify({
    asset: { version: '2.0' },
    nodes: nodes.map(({ physics, ...node }) => ({
      ...node,
      extensions: physics && { KHR_physics_rigid_bodies: physics },
    })),
    extensions: { KHR_implicit_shapes: { shapes }, KHR_physics_rigid_bodies: library },
    ...rest,
  })
}

export function splitGlb(bytes) {
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true)
  const json = JSON.parse(new TextDecoder().decode(bytes.subarray(20, 20 + length)))
  return { json, binary: bytes.subarray(28 + length) }
}

/** A .glb as the JSON of a .gltf that holds its own buffer. */
export function embedded(bytes) {
  const { json, binary } = splitGlb(bytes)
  if (json.buffers)
    json.buffers[0].uri = `data:application/octet-stream;base64,${Buffer.from(binary).toString('base64')}`
  return json
}

export function worldOf(scene, options) {
  const world = new World(options)
  world.addScene(scene)
  return world
}

export function run(world, seconds) {
  for (let step = 0; step < seconds * 60; step++) world.stepSimulation(1 / 60)
  return world
}

export const vector = (value) => (Array.isArray(value) ? new Vector3(...value) : new Vector3().copy(value))
export const rotation = ({ x, y, z, w }) => new Quaternion(x, y, z, w)

export function expectNear(actual, expected, tolerance = 1e-4) {
  const [a, b] = [vector(actual), vector(expected)]
  expect(a.distanceTo(b), `${a.toArray()} is not ${b.toArray()}`).toBeLessThanOrEqual(tolerance)
}

export async function expectRefusal(action, message) {
  const error = await Promise.resolve()
    .then(action)
    .then(
      () => undefined,
      (thrown) => thrown,
    )
  expect(error).toBeInstanceOf(CaromError)
  expect(error.message).toMatch(message)
}
