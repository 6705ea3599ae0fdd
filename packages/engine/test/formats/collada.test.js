import { detectFormat, importCollada } from 'carom/formats'
import { describe, expect, test } from 'vitest'
import { collada, expectNear, expectRefusal, geometry, gltf, run, UNIT_BOX, worldOf } from './kit'

const shape = (content) => `<shape>${content}</shape>`
const BOX = shape(UNIT_BOX)
const read = (parts, options) => importCollada(collada(parts), options)
const bodyOf = (common, rest) => read({ bodies: [{ common }], ...rest }).bodies[0]
const tool = (name) => `<contributor><authoring_tool>${name}</authoring_tool></contributor>`
const VERTEX = '<input semantic="VERTEX" offset="0"/>'
const CUBE = '-1 -1 -1 1 -1 -1 -1 1 -1 1 1 -1 -1 -1 1 1 -1 1 -1 1 1 1 1 1'

describe('shapes', () => {
  const round = (name, height, ...radii) =>
    `<${name}><height>${height}</height>${radii.map((value, at) => `<radius${radii.length > 1 ? at + 1 : ''}>${value}</radius${radii.length > 1 ? at + 1 : ''}>`).join('')}</${name}>`

  test.each([
    [round('cylinder', 4, '1 1'), 4 * Math.PI, [1, 2, 1]],
    [round('cylinder', 4, '1 3'), 12 * Math.PI, [1, 2, 3]],
    [round('capsule', 2, '1 1'), (10 / 3) * Math.PI, [1, 2, 1]],
    [round('capsule', 2, '1 2 3'), 14 * Math.PI, [1, 3, 3]],
    [round('tapered_cylinder', 3, '1 1', '2 2'), 7 * Math.PI, [2, 1.5, 2]],
    [round('tapered_cylinder', 3, '2 2', '0 0'), 4 * Math.PI, [2, 1.5, 2]],
    [round('tapered_capsule', 0, '2 2', '1 1'), (32 / 3) * Math.PI, [2, 2, 2]],
  ])('%s', (content, volume, max) => {
    const body = bodyOf(shape(content))
    expect(body.mass / volume).toBeCloseTo(1, 2)
    expectNear(body.shape.bounds.max, max, 0.01)
  })

  test('radius1 is at the top', () => {
    expect(bodyOf(shape(round('tapered_cylinder', 4, '1 1', '0 0'))).getCenterOfMass().y).toBeCloseTo(1)
  })

  test('a plane lies at -D along its normal, and cannot move', () => {
    const scene = read({ bodies: [{ common: shape('<plane><equation>0 2 0 -6</equation></plane>') }] })
    expect(worldOf(scene).raycast([0, 9, 0], [0, -9, 0]).point.y).toBeCloseTo(3)
    expect(scene.warnings).toEqual([expect.stringMatching(/<rigid_body> "b0".*static/)])
  })

  test.each([
    `<polylist>${VERTEX}<vcount>6</vcount><p>1 2 3 4 5 0</p></polylist>`,
    '<polygons><input semantic="NORMAL" offset="0"/><input semantic="VERTEX" offset="1"/><p>9 1 9 2 9 3 9 4 9 5 9 0</p></polygons>',
    `<trifans>${VERTEX}<p>3 4 5 0 1 2</p></trifans>`,
    `<tristrips>${VERTEX}<p>2 1 3 0 4 5</p></tristrips>`,
  ])('an L keeps its notch: %s', (primitives) => {
    const libraries = geometry('g', '0 0 0 2 0 0 2 0 1 1 0 1 1 0 2 0 0 2', primitives)
    const world = worldOf(
      read({ libraries, bodies: [{ common: `<dynamic>0</dynamic>${shape('<instance_geometry url="#g"/>')}` }] }),
    )
    const hits = (x, z) => Boolean(world.raycast([x, 1, z], [x, -1, z]))
    expect([hits(1.8, 0.6), hits(0.6, 1.8), hits(1.2, 1.2)]).toEqual([true, true, false])
  })

  test('convex_hull_of, with no #', () => {
    const hull =
      '<library_geometries><geometry id="h"><convex_mesh convex_hull_of="g"/></geometry></library_geometries>'
    expect(
      bodyOf(shape('<instance_geometry url="#h"/>'), { libraries: hull + geometry('g', CUBE, '') }).mass,
    ).toBeCloseTo(8)
  })
})

describe('bodies', () => {
  test("the body's mass is shared out as the shapes' masses are", () => {
    const body = bodyOf(
      `<mass>6</mass>${shape(`<mass>1</mass>${UNIT_BOX}`)}${shape(`<mass>2</mass><density>9</density>${UNIT_BOX}<translate>3 0 0</translate>`)}`,
    )
    expect(body.mass).toBe(6)
    expectNear(body.getCenterOfMass(), [2, 0, 0])
  })

  test('an instance overrides its definition and gives velocities', () => {
    const instance =
      '<mass>4</mass><velocity>1 2 3</velocity><angular_velocity>0 0 180</angular_velocity><physics_material><technique_common><dynamic_friction>0.1</dynamic_friction></technique_common></physics_material>'
    const [body] = read({
      asset: '<up_axis>Z_UP</up_axis>',
      bodies: [{ common: `<mass>1</mass>${BOX}`, instance }],
    }).bodies
    expect(body).toMatchObject({ mass: 4, friction: 0.1 })
    expectNear(body.getLinearVelocity(), [1, 3, -2])
    expectNear(body.getAngularVelocity(), [0, Math.PI, 0])
  })

  test('nested nodes move, turn, scale and mirror a shape', () => {
    const nodes =
      '<node><matrix>2 0 0 10 0 2 0 0 0 0 2 0 0 0 0 1</matrix><node id="n0"><translate>0 1 0</translate><rotate>0 0 1 90</rotate><scale>-3 1 1</scale></node></node>'
    const world = worldOf(read({ nodes, bodies: [{ common: shape(`${UNIT_BOX}<translate>1 0 0</translate>`) }] }))
    expect(world.bodies[0].mass).toBeCloseTo(24)
    expect(world.raycast([10, 9, 0], [10, -9, 0]).point.y).toBeCloseTo(-1)
  })

  test('a model is placed under each parent that instances it', () => {
    const nodes =
      '<node id="n0"><translate>0 1 0</translate></node><node id="left"><translate>-5 0 0</translate></node>'
    const again =
      '<instance_physics_model url="#model" parent="#left"><instance_rigid_body body="./b0" target="#n0"/></instance_physics_model>'
    const { bodies } = importCollada(
      collada({ nodes, bodies: [{ common: BOX }] }).replace('</physics_scene>', `${again}$&`),
    )
    expect(bodies.map((body) => body.getPosition())).toEqual([
      { x: 0, y: 1, z: 0 },
      { x: -5, y: 1, z: 0 },
    ])
    expect(bodies[0].shape).toBe(bodies[1].shape)
  })

  test.each([
    ['0 -981 0', 'auto', 0.01, 0],
    ['0 -9.81 0', 'auto', 1, 1],
    ['0 -9.81 0', 'convert', 0.01, 0],
    ['0 -981 0', 'keep', 1, 0],
    [undefined, 'auto', 0.01, 0],
  ])('centimetres with gravity %s and units %s scale by %d', (gravity, units, factor, warnings) => {
    const common = `<inertia>1 1 1</inertia>${shape(`<density>3</density>${UNIT_BOX}`)}`
    const scene = read(
      { asset: '<unit meter="0.01"/>', gravity, bodies: [{ common, node: '<translate>100 0 0</translate>' }] },
      { units },
    )
    expectNear(scene.bodies[0].getPosition(), [100 * factor, 0, 0])
    expect(scene.bodies[0].shape.halfExtents.x).toBeCloseTo(factor / 2, 6)
    expect(scene.bodies[0].mass).toBeCloseTo(3)
    expect(scene.bodies[0].getInertia().x / factor ** 2).toBeCloseTo(1)
    if (gravity) expect(scene.gravity.y).toBeCloseTo(gravity.split(' ')[1] * factor)
    expect(scene.warnings).toHaveLength(warnings)
  })

  test.each([
    ['X_UP', '-9 0 0'],
    ['Z_UP', '0 0 -9'],
    ['Z_UP', '0 -9 0'],
  ])('%s with gravity %s falls along -Y', (axis, gravity) => {
    expectNear(read({ asset: `<up_axis>${axis}</up_axis>`, gravity, bodies: [{ common: BOX }] }).gravity, [0, -9, 0])
  })
})

describe('joints', () => {
  const limits = (min, max) =>
    `<limits><swing_cone_and_twist><min>${min}</min><max>${max}</max></swing_cone_and_twist></limits>`
  const onBody = (side) => `<${side} rigid_body="b0"><translate>-1 0 0</translate></${side}>`
  const swing = (sides, common, asset) => {
    const bodies = [{ common: `<mass>1</mass>${BOX}`, node: '<translate>1 0 0</translate>' }]
    return run(worldOf(read({ asset, bodies, joints: [`${sides}<technique_common>${common}</technique_common>`] })), 6)
  }
  const degreesOf = ({ bodies }) => (Math.atan2(bodies[0].getPosition().y, bodies[0].getPosition().x) * 180) / Math.PI

  test('limits are in degrees, of the attachment seen from the reference', () => {
    expect(degreesOf(swing(onBody('attachment'), limits('0 0 -30', '0 0 60')))).toBeCloseTo(-30, 0)
    expect(degreesOf(swing(onBody('ref_attachment'), limits('0 0 -30', '0 0 60')))).toBeCloseTo(-60, 0)
  })

  test.each([
    ['', 'fixed'],
    [limits('-INF -INF -INF', 'INF INF INF'), 'point2Point'],
    [limits('0 1 0', '0 -1 0'), 'hinge'],
    ['<limits><linear><max>0 1 0</max></linear></limits>', 'slider'],
    [limits('-9 -9 0', '9 9 0'), 'generic6Dof'],
  ])('%s is a %s joint', (common, type) => expect(swing(onBody('attachment'), common).constraints[0].type).toBe(type))

  test('an angular spring is stiff by the degree', () => {
    const spring = '<spring><angular><stiffness>1</stiffness><damping>0.1</damping></angular></spring>'
    expect(degreesOf(swing(onBody('attachment'), limits('0 0 -INF', '0 0 INF') + spring))).toBeCloseTo(-9.67, 0)
  })

  test('bodies collide unless they may interpenetrate or their pair is disabled', () => {
    const collide = (rest) => {
      const world = worldOf(read({ bodies: [{ common: BOX }, { common: BOX }], ...rest }))
      return world.explainCollision(...world.bodies).canCollide
    }
    const sides = '<ref_attachment rigid_body="model/b0"/><attachment rigid_body="#b1"/>'
    expect(collide({ joints: [sides] })).toBe(true)
    expect(
      collide({ joints: [`${sides}<technique_common><interpenetrate>1</interpenetrate></technique_common>`] }),
    ).toBe(false)
    expect(collide({ model: '<disable_collision body1="b0" body2="b1"/>' })).toBe(false)
  })
})

describe("exporters' habits", () => {
  test('Illusoft lists transforms backwards, and its cylinders follow the mesh along Z', () => {
    const node = '<rotate>0 0 1 90</rotate><translate>5 0 0</translate><instance_geometry url="#g"/>'
    const common = shape('<cylinder><radius>7 7</radius><height>1</height></cylinder>')
    const world = worldOf(
      read({ asset: tool('Illusoft'), libraries: geometry('g', CUBE, ''), bodies: [{ common, node }] }),
    )
    expect(world.raycast([5.9, 0, 9], [5.9, 0, 0]).point.z).toBeCloseTo(1)
    expect(world.raycast([5.9, 0.9, 9], [5.9, 0.9, -9])).toBeNull()
  })

  test("OpenRAVE gives shapes in the model's frame", () => {
    const move = '<translate>1 2 3</translate>'
    const [body] = read({ asset: tool('OpenRAVE'), bodies: [{ common: shape(UNIT_BOX + move), node: move }] }).bodies
    expect(body.shape.type).toBe('box')
    expectNear(body.getPosition(), [1, 2, 3])
  })
})

describe('a file saved another way', () => {
  const text = collada({
    bodies: [{ common: `<mass>2.5</mass>${BOX}`, node: '<translate>1 2 3</translate>' }],
  }).replace('sid="b0"', '$& name="Größe"')
  const wide = Buffer.from(`\uFEFF${text.replace('utf-8', 'utf-16')}`, 'utf16le')

  test.each(
    Object.entries({
      'a byte-order mark': Buffer.from(`\uFEFF${text}`),
      'UTF-16': wide,
      'UTF-16, big-endian': Buffer.from(wide).swap16(),
      'UTF-16 with no mark': wide.subarray(2),
      'Latin-1': Buffer.from(text.replace('utf-8', 'ISO-8859-1'), 'latin1'),
      'Latin-1 that claims to be UTF-8': Buffer.from(text, 'latin1'),
      'CRLF, tabs and a blank first line': `\n${text}`.replaceAll('\n', '\r\n').replace('1 2 3', '\t1\t2\r\n3 '),
      'comments and CDATA': text.replace('2.5', '2<!-- kg -->.<![CDATA[5]]>'),
      prefixes: text.replace(/<(\/?)(?=\w)/g, '<$1c:').replace('xmlns=', 'xmlns:c='),
      'another order': text.replace(/(<mass>.*?<\/mass>)(<shape>.*?<\/shape>)/, '$2$1'),
      exponents: text.replace('2.5', '+25E-001'),
    }),
  )('%s', (_name, data) => {
    const [body] = importCollada(data).bodies
    expect([detectFormat(data), body.name, body.mass, body.getPosition()]).toEqual([
      'collada',
      'Größe',
      2.5,
      { x: 1, y: 2, z: 3 },
    ])
  })
})

describe('a bad file', () => {
  const good = collada({ bodies: [{ common: `<mass>2.5</mass>${BOX}` }] })
  const chainOf = (count, copies) => {
    const next = (at) =>
      `<instance_physics_model url="#m${at + 1}"><instance_rigid_body body="b" target="#n0"/></instance_physics_model>`
    const body = `<rigid_body sid="b"><technique_common>${BOX}</technique_common></rigid_body>`
    const models = Array.from(
      { length: count + 1 },
      (_, at) => `<physics_model id="m${at}">${body}${at < count ? next(at).repeat(copies) : ''}</physics_model>`,
    )
    return collada({
      libraries: `<library_physics_models>${models.join('')}</library_physics_models>`,
      model: next(-1),
    })
  }

  test.each(
    [
      ['a decimal comma', good.replace('2.5', '2,5'), /Line 8, <mass>.*"2,5".*comma/],
      ['NaN', good.replace('2.5', 'NaN'), /Line 8.*not a number/],
      ['a negative size', good.replace('0.5 0.5 0.5', '1 -1 1'), /half_extents.*negative/],
      ['cut off', good.slice(0, -200), /Line \d+.*cut off/],
      ['a missing model', good.replace('url="#model"', 'url="#gone"'), /Line 11.*"#gone"/],
      ['a model in itself', collada({ model: '<instance_physics_model url="#model"/>' }), /Line \d+.*cycle/],
      ['a node in itself', good.replace('<node id="n0">', '$&<instance_node url="#n0"/>'), /Line 5.*cycle/],
      ['an entity', good.replace('<COLLADA', '<!DOCTYPE COLLADA [<!ENTITY a "b">]>$&'), /Line 2.*entit/],
      ['deep elements', collada({ nodes: '<node>'.repeat(300) + '</node>'.repeat(300) }), /256 deep/],
      ['deep models', chainOf(5000, 1), /256 deep/],
      ['a billion bodies', chainOf(9, 10), /1,000,000 bodies/],
      ['too large', new Uint8Array(2 ** 28 + 1), /256 MiB/],
      ['glTF', gltf({ nodes: [] }), /not a COLLADA.*importGltf/],
      ['a page', '<html></html>', /not a COLLADA.*<html>/],
      ['empty', '', /empty/],
    ].map(([name, data, message]) => [name, () => data, message]),
  )('%s', (_name, data, message) => expectRefusal(() => importCollada(data()), message))

  test.each([
    [collada({}), /no physics/],
    [good.replace(UNIT_BOX, '<instance_geometry url="other.dae#g"/>'), /<instance_geometry>.*another file/],
    [good.replace('<shape>', '$&<hollow>true</hollow>'), /<shape>.*hollow/],
    [good.replace('</physics_scene>', '<instance_force_field url="#f"/>$&'), /<instance_force_field>/],
  ])('what is left out is named: %#', (text, message) =>
    expect(importCollada(text).warnings).toContainEqual(expect.stringMatching(message)),
  )
})
