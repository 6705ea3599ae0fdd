import { type ChangeEvent, useRef } from 'react'
import { openScene } from '../store/scene-file'
import { attempt, configure, messageOf } from '../store/store'
import { Button, Hint, Section } from './parts'
import { useDevtoolsStore } from './use-devtools'

const FILE_NAME = 'scene.carom.json'
/** In milliseconds: long enough for the browser to have started the download. */
const LINK_LIFE = 30_000

/** `file.text()` knows only UTF-8, and some Windows tools save UTF-16. `decodeText` would bring in all the formats. */
async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer())
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8'
  return new TextDecoder(encoding).decode(bytes)
}

export function SceneFile() {
  const store = useDevtoolsStore()
  const chooser = useRef<HTMLInputElement>(null)

  function save() {
    const file = store.getState().world.toJSON()
    const href = URL.createObjectURL(new Blob([JSON.stringify(file)], { type: 'application/json' }))
    Object.assign(document.createElement('a'), { href, download: FILE_NAME }).click()
    setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE)
    store.setState({ notice: { text: [`Saved ${FILE_NAME}`, ...file.warnings].join('. '), isError: false } })
  }

  async function open({ target }: ChangeEvent<HTMLInputElement>) {
    const file = target.files?.[0]
    if (!file) return
    try {
      openScene(store, file.name, await textOf(file))
      // The app has no meshes for these bodies, so they are shown as lines.
      configure(store, { layers: [...new Set([...store.getState().settings.layers, 'shapes' as const])] })
      store.setState({ notice: { text: `Opened ${file.name}. Undo brings back the app’s own scene.`, isError: false } })
    } catch (error) {
      store.setState({ notice: { text: `Cannot open ${file.name}. ${messageOf(error)}`, isError: true } })
    }
    target.value = ''
  }

  return (
    <Section title="Scene file">
      <div className="item">
        <Button onClick={() => attempt(store, save)}>Save scene</Button>
        <Button onClick={() => chooser.current?.click()}>Open scene…</Button>
        <input
          ref={chooser}
          type="file"
          accept=".json,application/json"
          aria-label="Scene file"
          hidden
          onChange={open}
        />
      </div>
      <Hint>A file holds no callbacks, listeners or meshes.</Hint>
    </Section>
  )
}
