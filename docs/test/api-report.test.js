import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { describeApi, REPORT } from '../tools/api-report.js'

const current = describeApi()

test('no export or signature of the report has disappeared', () => {
  const promised = readFileSync(REPORT, 'utf8').trim().split(/\r?\n/)
  const lost = promised.filter((line) => !current.includes(line))
  expect(lost, 'If this is meant, run `npm run api-report` and commit the result').toEqual([])
})

test('the report follows members, and the classes that they are inherited from', () => {
  expect(current).toContain("'carom' exports World")
  expect(current).toContain('DynamicsWorld { addRigidBody(body: RigidBody): void }')
})

test('the kernel is out of reach of the published types', () => {
  expect(current.filter((line) => /\b(Kernel|Space|Stepper|RecordImage)\b/.test(line))).toEqual([])
})
