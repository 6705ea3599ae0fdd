// Two small changes to three's shaders. Both are only drawn: the geometry, and so the collider, stays a plain box.
import type { Material } from 'three'

type Patch = Material['onBeforeCompile']

const after = (source: string, chunk: string, code: string) => source.replace(`#include <${chunk}>`, `$&\n${code}`)

/** Shades the edges of a box geometry as if they were rounded, so that touching boxes stay distinct. */
export const bevelEdges: Patch = (shader) => {
  const shared = 'varying vec3 vInBox; varying vec3 vHalfSize; varying mat3 vBoxToView;\n'
  shader.vertexShader = after(
    shared + shader.vertexShader,
    'begin_vertex',
    `vInBox = position;
    vHalfSize = abs(position);
    vBoxToView = normalMatrix;
    #ifdef USE_INSTANCING
      vBoxToView *= mat3(instanceMatrix);
    #endif`,
  )
  shader.fragmentShader = after(
    shared + shader.fragmentShader,
    'normal_fragment_begin',
    `float bevel = min(0.05, 0.2 * min(vHalfSize.x, min(vHalfSize.y, vHalfSize.z)));
    vec3 past = clamp((abs(vInBox) - vHalfSize) / bevel + 1.0, 0.0, 1.0);
    normal = normalize(normal * 1e-3 + vBoxToView * (sign(vInBox) * past));
    diffuseColor.rgb *= 1.0 - 0.3 * max(dot(past, past) - 1.0, 0.0);`,
  )
}

/** Rules faint lines two metres apart, which fade where they would crowd. */
export const ruleGrid: Patch = (shader) => {
  const shared = 'varying vec2 vCell;\n'
  shader.vertexShader = after(shared + shader.vertexShader, 'begin_vertex', 'vCell = position.xz / 2.0;')
  shader.fragmentShader = after(
    shared + shader.fragmentShader,
    'color_fragment',
    `vec2 pixel = fwidth(vCell);
    vec2 line = max(1.0 - abs(fract(vCell + 0.5) - 0.5) / (1.2 * pixel), 0.0) * max(1.0 - 14.0 * pixel, 0.0);
    diffuseColor.rgb *= 1.0 - 0.13 * max(line.x, line.y);`,
  )
}
