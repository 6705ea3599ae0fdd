import { useEffect, useState, useSyncExternalStore } from 'react'
import { GROUPS } from '../kit/demo'
import type { Entry } from './catalog'
import { DemoPage } from './demo-page'
import logo from './logo.svg'

function onHashChange(listener: () => void) {
  addEventListener('hashchange', listener)
  return () => removeEventListener('hashchange', listener)
}

function reveal(link: HTMLElement | null): void {
  link?.scrollIntoView({ block: 'nearest' })
}

export function Gallery({ catalog }: { catalog: Entry[] }) {
  const hash = useSyncExternalStore(onHashChange, () => location.hash)
  const current = catalog.find(({ id }) => hash === `#/${id}`) ?? catalog[0]
  const [isMenuOpen, setMenuOpen] = useState(false)
  const [wantsSource, setWantsSource] = useState(true)

  useEffect(() => {
    document.title = `${current.demo.title} · Carom`
  }, [current])

  return (
    <div className="gallery" data-menu={isMenuOpen}>
      <header className="brand">
        <img src={logo} alt="" />
        <strong>Carom</strong>
        <button type="button" className="button" aria-expanded={isMenuOpen} onClick={() => setMenuOpen(!isMenuOpen)}>
          Demos
        </button>
      </header>
      <nav className="menu" aria-label="Demos">
        {GROUPS.map((group) => (
          <section key={group}>
            <h2>{group}</h2>
            {catalog
              .filter(({ demo }) => demo.group === group)
              .map(({ id, demo }) => (
                <a
                  key={id}
                  href={`#/${id}`}
                  ref={id === current.id ? reveal : undefined}
                  title={demo.blurb}
                  aria-current={id === current.id ? 'page' : undefined}
                  onClick={() => setMenuOpen(false)}
                >
                  {demo.title}
                </a>
              ))}
          </section>
        ))}
      </nav>
      <DemoPage key={current.id} entry={current} wantsSource={wantsSource} onWantSource={setWantsSource} />
    </div>
  )
}
