import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { marked } from 'marked'
import { ROOT } from './project.js'

/** Every page of the manual, and those at the root: its path from the root, its text, and all its Markdown tokens. */
export const PAGES = ['', 'docs/'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => {
      const text = readFileSync(join(ROOT, folder, name), 'utf8').replaceAll('\r\n', '\n')
      const tokens = []
      marked.walkTokens(marked.lexer(text), (token) => {
        tokens.push(token)
      })
      return { path: folder + name, text, tokens }
    }),
)
