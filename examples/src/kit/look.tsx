// What makes the demos look like one family.
import type { ThreeElements } from '@react-three/fiber'
import { RigidBody } from 'carom/react'
import { useMemo } from 'react'
import { Color } from 'three'
import type { Triple } from './demo'
import { blend, range } from './numbers'
import { bevelEdges, ruleGrid } from './shading'

export const palette = {
  coral: '#ee6c4d',
  amber: '#f4b13e',
  mint: '#7ac9a7',
  teal: '#2fa8a5',
  blue: '#5488dd',
  plum: '#8f6bc2',
  rose: '#ee91a8',
  ice: '#bfe4f5',
  wood: '#cf9f6e',
  stone: '#d3d0cb',
  ink: '#3f4962',
  white: '#fbfaf7',
  ground: '#f1ebe2',
  sky: '#f7f5ef',
} as const

const ACCENTS = [palette.coral, palette.amber, palette.mint, palette.teal, palette.blue, palette.plum, palette.rose]

/** The bright colours, in turn. */
export const accent = (index: number): string => ACCENTS[index % ACCENTS.length]

export function Paint({ opacity = 1, ...props }: ThreeElements['meshStandardMaterial']) {
  return (
    <meshStandardMaterial
      roughness={0.55}
      opacity={opacity}
      transparent={opacity < 1}
      depthWrite={opacity === 1}
      {...props}
    />
  )
}

type Painted = Omit<ThreeElements['mesh'], 'args'> & { color?: string; opacity?: number }

/** A painted box mesh. It is no body until it is put in one. */
export function Block({ size = [1, 1, 1], color = palette.stone, opacity, ...mesh }: Painted & { size?: Triple }) {
  return (
    <mesh {...mesh}>
      <boxGeometry args={size} />
      <Paint color={color} opacity={opacity} onBeforeCompile={bevelEdges} />
    </mesh>
  )
}

/** An instanced mesh of cubes, whose colours run through the palette. */
export function Cubes({ count, size }: { count: number; size: number }) {
  const colors = useMemo(
    () => new Float32Array(range(count).flatMap((index) => new Color(blend(ACCENTS, index / count)).toArray())),
    [count],
  )
  return (
    <instancedMesh args={[undefined, undefined, count]}>
      <instancedBufferAttribute attach="instanceColor" args={[colors, 3]} />
      <boxGeometry args={[size, size, size]} />
      <Paint onBeforeCompile={bevelEdges} />
    </instancedMesh>
  )
}

/** A painted sphere mesh. */
export function Ball({ radius = 0.5, color = palette.coral, opacity, ...mesh }: Painted & { radius?: number }) {
  return (
    <mesh {...mesh}>
      <sphereGeometry args={[radius, 32, 20]} />
      <Paint color={color} opacity={opacity} roughness={0.35} />
    </mesh>
  )
}

/** A static floor at y = 0 that reaches into the haze. */
export function Ground({ size = 1000, friction = 0.6 }: { size?: number; friction?: number }) {
  return (
    <RigidBody type="static" name="ground" position={[0, -1, 0]} friction={friction}>
      <mesh userData={{ castShadow: false }}>
        <boxGeometry args={[size, 2, size]} />
        <meshLambertMaterial color={palette.ground} onBeforeCompile={ruleGrid} />
      </mesh>
    </RigidBody>
  )
}
