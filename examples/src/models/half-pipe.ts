import { range } from '../kit'

const [LENGTH, HEIGHT, ALONG, ACROSS] = [12, 3, 36, 6]
export const LANE_WIDTH = 2.2

/** A half-pipe along X of several shallow troughs side by side, and the lane that each triangle lies in. */
export function halfPipe(laneCount: number) {
  const rows = laneCount * ACROSS
  const width = laneCount * LANE_WIDTH
  const point = (column: number, row: number, isFoot = false) => {
    const along = (2 * column) / ALONG - 1
    const trough = 0.3 * ((2 * (row % ACROSS)) / ACROSS - 1) ** 2
    return [(along * LENGTH) / 2, isFoot ? 0 : 0.15 + HEIGHT * along ** 2 + trough, (row / rows - 0.5) * width]
  }
  const [positions, lanes]: number[][] = [[], []]
  const addQuad = (row: number, [a, b, c, d]: number[][]) => {
    positions.push(...a, ...b, ...c, ...a, ...c, ...d)
    lanes.push(Math.floor(row / ACROSS), Math.floor(row / ACROSS))
  }
  const addWall = (row: number, [x0, z0]: number[], [x1, z1]: number[]) =>
    addQuad(row, [point(x0, z0), point(x0, z0, true), point(x1, z1, true), point(x1, z1)])

  for (const x of range(ALONG)) {
    for (const z of range(rows)) addQuad(z, [point(x, z), point(x, z + 1), point(x + 1, z + 1), point(x + 1, z)])
    addWall(0, [x + 1, 0], [x, 0])
    addWall(rows - 1, [x, rows], [x + 1, rows])
  }
  for (const z of range(rows)) {
    addWall(z, [0, z], [0, z + 1])
    addWall(z, [ALONG, z + 1], [ALONG, z])
  }
  return { positions, lanes }
}
