import { Highlight, type PrismTheme } from 'prism-react-renderer'
import { createElement, memo } from 'react'

const theme: PrismTheme = {
  plain: {},
  styles: [
    { types: ['comment'], style: { color: '#8e98b0', fontStyle: 'italic' } },
    { types: ['keyword'], style: { color: '#c6a6f2' } },
    { types: ['string', 'attr-value'], style: { color: '#94d9b9' } },
    { types: ['number', 'boolean', 'constant'], style: { color: '#f6c469' } },
    { types: ['function'], style: { color: '#8fb9f7' } },
    { types: ['tag', 'class-name'], style: { color: '#f79a82' } },
    { types: ['attr-name'], style: { color: '#f3cf9a' } },
    { types: ['script', 'spread'], style: { color: '#e4e7ef' } },
    { types: ['punctuation', 'operator'], style: { color: '#a2abc0' } },
  ],
}

export const Source = memo(function Source({ name, code }: { name: string; code: string }) {
  return (
    <section className="source" aria-label="Source">
      <h2>{name}</h2>
      <Highlight code={code.trimEnd()} language="tsx" theme={theme}>
        {({ tokens, getTokenProps }) => {
          const lines = tokens.map((line) => {
            // A line that wraps carries on under its own indent.
            const indent =
              line
                .map((token) => token.content)
                .join('')
                .search(/\S|$/) + 2
            const style = { paddingLeft: `${indent}ch`, textIndent: `-${indent}ch` }
            return createElement(
              'div',
              { style },
              ...line.map((token) => createElement('span', getTokenProps({ token }))),
            )
          })
          return createElement('pre', null, ...lines)
        }}
      </Highlight>
    </section>
  )
})
