import { Hint, Icon, Links, Pane } from './parts'
import { useDevtools } from './use-devtools'

export function AdvicePanel() {
  const advice = useDevtools((state) => state.advice)
  const isSurveyed = useDevtools((state) => state.isSurveyed)
  return (
    <Pane label="Findings">
      {!isSurveyed && <Hint>Looking…</Hint>}
      {isSurveyed && advice.length === 0 && (
        <Hint>Nothing to advise. Sizes, masses, meshes and timing are all within what the engine handles well.</Hint>
      )}
      {advice.map(({ title, cure, count, cases }) => (
        <div key={title} className="advice">
          <Icon name="warn" />
          <div>
            <h2>{title}</h2>
            <p>{cure}</p>
            <ul>
              {[...cases.entries()].map(([place, { bodies, detail }]) => (
                <li key={place}>
                  <Links to={bodies} />
                  <span className="muted">{detail}</span>
                </li>
              ))}
              {count > cases.length && <li className="muted">and {count - cases.length} more</li>}
            </ul>
          </div>
        </div>
      ))}
    </Pane>
  )
}
