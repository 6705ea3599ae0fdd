// A small Quake 3 map: a walled yard with pillars, stairs and a ramp up to a terrace, a curved bank and an arch.
import { range } from '../kit'
import { boxBrush, writeBsp } from './bsp-writer'

const HALF = 448
const WALL = 160
const TERRACE = 72

function pillar(x: number, y: number) {
  const corners = [-1, 1].flatMap((dx) => [-1, 1].map((dy) => [dx, dy, 0, dx * x + dy * y + 28]))
  return [
    boxBrush([x - 20, y - 20, 0], [x + 20, y + 20, 150], ...corners),
    boxBrush([x - 26, y - 26, 150], [x + 26, y + 26, 162]),
  ]
}

const walls = [-HALF - 16, HALF].flatMap((at) => [
  boxBrush([at, -HALF, 0], [at + 16, HALF, WALL]),
  boxBrush([-HALF, at, 0], [HALF, at + 16, WALL]),
])
const stairs = range(6).map((step) => boxBrush([80 + 24 * step, -64, 0], [224, 64, 12 * (step + 1)]))
const ramp = boxBrush([8, -HALF, 0], [224, -288, TERRACE], [-1, 0, 3, -8])
const bank = [-HALF, 0, 224].map((x) => [
  [x, 288, 0],
  [x, HALF, 0],
  [x, HALF, WALL],
])
const arch = [300, 324, 348].map((x) =>
  [
    [-80, 0],
    [-80, 130],
    [0, 130],
    [80, 130],
    [80, 0],
  ].map(([y, z]) => [x, y, TERRACE + z]),
)

export const courtyard = () =>
  writeBsp(
    [
      {
        brushes: [
          boxBrush([-HALF, -HALF, -16], [HALF, HALF, 0]),
          boxBrush([224, -HALF, 0], [HALF, HALF, TERRACE]),
          ramp,
          ...walls,
          ...stairs,
          ...[-120, 40].flatMap((x) => [-170, 170].flatMap((y) => pillar(x, y))),
        ],
        patches: [bank, arch],
      },
    ],
    [{ classname: 'worldspawn' }, { classname: 'info_player_start', origin: '-330 0 25', angle: '0' }],
  )
