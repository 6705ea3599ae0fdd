import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { loadCatalog } from './shell/catalog'
import { Gallery } from './shell/gallery'
import './shell/layout.css'
import './shell/widgets.css'

const catalog = await loadCatalog()

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <Gallery catalog={catalog} />
  </StrictMode>,
)
