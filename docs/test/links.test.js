import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import GithubSlugger from 'github-slugger'
import { expect, test } from 'vitest'
import { PAGES } from '../tools/pages.js'
import { ROOT } from '../tools/project.js'

const plainText = (token) => token.tokens?.map(plainText).join('') ?? token.text

function anchorsOf({ tokens }) {
  const slugger = new GithubSlugger()
  return tokens.filter((token) => token.type === 'heading').map((heading) => slugger.slug(plainText(heading)))
}

/** The links to files of the project, each as a path from the root and an anchor. Other sites are not visited. */
function linksOf({ path, tokens }) {
  const inHtml = (token) => [...token.raw.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, href]) => href)
  return tokens
    .flatMap((token) => (token.type === 'html' ? inHtml(token) : (token.href ?? [])))
    .filter((href) => !URL.canParse(href))
    .map((href) => {
      const [file, anchor] = decodeURI(href).split('#')
      return { href, anchor, target: file ? posix.join(posix.dirname(path), file) : path }
    })
}

function isBroken({ target, anchor }) {
  if (target.startsWith('..') || !existsSync(join(ROOT, target))) return true
  const page = PAGES.find(({ path }) => path === target)
  return Boolean(anchor && page) && !anchorsOf(page).includes(anchor)
}

test.each(PAGES)('the links in $path lead somewhere', (page) => {
  expect(
    linksOf(page)
      .filter(isBroken)
      .map((link) => link.href),
  ).toEqual([])
})

test('the index lists every page', () => {
  const listed = linksOf(PAGES.find(({ path }) => path === 'docs/README.md')).map((link) => link.target)
  const pages = PAGES.map(({ path }) => path).filter((path) => path.startsWith('docs/') && path !== 'docs/README.md')
  expect(pages.filter((path) => !listed.includes(path))).toEqual([])
})
