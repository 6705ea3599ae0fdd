import { readFileSync } from 'node:fs'

export const CORPUS = new URL('../../../../../shared/corpus/mesh/', import.meta.url)

/** The positions and faces of a Wavefront file, each face as a fan of triangles. */
export function readObj(url) {
  const positions = []
  const indices = []
  for (const line of readFileSync(url, 'utf8').split('\n')) {
    const [kind, ...fields] = line.trim().split(/\s+/)
    if (kind === 'v') positions.push(...fields.slice(0, 3).map(Number))
    if (kind !== 'f') continue
    const corners = fields.map((field) => Number.parseInt(field, 10) - 1)
    for (let last = 2; last < corners.length; last++) indices.push(corners[0], corners[last - 1], corners[last])
  }
  return { positions, indices }
}
