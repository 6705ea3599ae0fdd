// A TypeDoc plugin: names each module as it is imported, and not by its folder.
import { Converter } from 'typedoc'

const NAMES = {
  'engine/src': 'carom',
  'engine/src/formats': 'carom/formats',
  'react/src': 'carom/react',
  'devtools/src': 'carom/devtools',
}

export function load({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) module.name = NAMES[module.name]
  })
}
