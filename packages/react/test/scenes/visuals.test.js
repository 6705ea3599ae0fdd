// three's COLLADA loader needs a DOM.
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { expect, onTestFinished, test } from 'vitest'
import { describeInBrowser, launchBrowser, openPage } from '../../../../scripts/browser.js'
import { collada, expectNear, geometry, UNIT_BOX, vector } from '../../../engine/test/formats/kit'

const ACCESSOR = '<technique_common><accessor source="#g-a" count="3" stride="3"/></technique_common>'
const POLYGONS =
  '<polygons count="2"><input semantic="VERTEX" source="#g-v" offset="0"/><p>0 1 2</p><p>0 1 1</p></polygons>'

describeInBrowser('COLLADA visuals', () => {
  test('move with their bodies, through units, the up axis, scale and instanced nodes', async () => {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL('visuals-page.jsx', import.meta.url))],
      bundle: true,
      write: false,
      jsx: 'automatic',
      external: ['node:*'],
    })
    const browser = await launchBrowser()
    onTestFinished(() => browser.close())
    const { page, errors } = await openPage(browser)
    await page.addScriptTag({ content: outputFiles[0].text })
    const mesh = geometry('g', '0 0 0 4 0 0 0 0 6', POLYGONS).replace('</float_array>', `$&${ACCESSOR}`)
    const part = '<node id="n0" name="twin"><scale>2 2 2</scale><instance_geometry url="#g"/></node>'
    const text = collada({
      asset: '<unit meter="0.5"/><up_axis>Z_UP</up_axis>',
      gravity: '0 0 -20',
      libraries: `${mesh}<library_nodes>${part}</library_nodes>`,
      nodes: '<node id="top"><translate>20 0 0</translate><instance_node url="#n0"/></node><node id="n1" name="twin"/>',
      bodies: [0, 1].map(() => ({ common: `<shape>${UNIT_BOX}</shape>` })),
    })
    const { drawn, warnings } = await page.evaluate((file) => window.show(file), text)
    const [shown, bare] = drawn
    expectNear(shown.position, [10, -5, 0], 0.1)
    // What is drawn is up to a step behind.
    expectNear(shown.min, shown.position, 0.2)
    expectNear(vector(shown.max).sub(shown.min), [4, 6, 0])
    expectNear(vector(bare.max).sub(bare.min), [0.5, 0.5, 0.5])
    expect([errors, warnings]).toEqual([[], []])
  })
})
