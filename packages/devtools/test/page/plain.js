// What a page without React or three has. Tests step the world themselves.
import * as carom from 'carom'
import { mountDevtools } from 'carom/devtools'
import { box, makeYard, run } from './yard'

const yard = makeYard()
Object.assign(window, { carom, mountDevtools, box, yard, run: (steps) => run(yard.world, steps) })
