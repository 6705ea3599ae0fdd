import { useEffect, useRef, useState } from 'react'

/** Rows beyond each end of the view, so that a quick scroll shows no gap. */
const SPARE = 4

/** Which rows of a scrolling list to render, where all have one height in pixels. */
export function useVisibleRows(count: number, rowHeight: number) {
  const scroller = useRef<HTMLDivElement>(null)
  const [view, setView] = useState({ top: 0, height: 0 })
  useEffect(() => {
    const element = scroller.current
    if (!element) return
    const measure = () => setView({ top: element.scrollTop, height: element.clientHeight })
    const observer = new ResizeObserver(measure)
    observer.observe(element)
    element.addEventListener('scroll', measure)
    return () => {
      observer.disconnect()
      element.removeEventListener('scroll', measure)
    }
  }, [])

  function reveal(index: number): void {
    const element = scroller.current
    if (!element) return
    const top = index * rowHeight
    element.scrollTop = Math.min(Math.max(element.scrollTop, top + rowHeight - element.clientHeight), top)
  }

  const first = Math.max(Math.floor(view.top / rowHeight) - SPARE, 0)
  const end = Math.min(Math.ceil((view.top + view.height) / rowHeight) + SPARE, count)
  return { scroller, reveal, indices: Array.from({ length: Math.max(end - first, 0) }, (_, row) => first + row) }
}
