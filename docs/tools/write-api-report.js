import { writeFileSync } from 'node:fs'
import { describeApi, REPORT } from './api-report.js'

writeFileSync(REPORT, `${describeApi().join('\n')}\n`)
