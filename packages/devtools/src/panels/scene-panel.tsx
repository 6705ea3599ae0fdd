import { gravityField } from '../store/fields'
import { COLORINGS, LAYERS, type Layer } from '../store/settings'
import { configure } from '../store/store'
import { Check, Hint, Pane, Section, toggled } from './parts'
import { NumbersRow } from './rows'
import { SceneFile } from './scene-file'
import { useDevtools, useDevtoolsStore, useLiveWorld } from './use-devtools'

const LAYER_NAMES: Record<Layer, string> = {
  shapes: 'Shapes',
  aabbs: 'AABBs',
  contacts: 'Contacts and normals',
  joints: 'Joint frames and limits',
  centersOfMass: 'Centres of mass',
  velocities: 'Velocities',
  wheels: 'Wheel rays',
}

export function ScenePanel() {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  const { layers, coloring } = useDevtools((state) => state.settings)
  const { hasView } = store.getState()
  return (
    <>
      <Pane label="Overlay">
        <Section title="Draw over the scene">
          {!hasView && (
            <Hint>
              Give mountDevtools a <code>view</code> to see these in a three.js scene.
            </Hint>
          )}
          <div className="stack">
            {LAYERS.map((layer) => (
              <Check
                key={layer}
                checked={layers.includes(layer)}
                onChange={() => configure(store, { layers: toggled(layers, layer) })}
              >
                {LAYER_NAMES[layer]}
              </Check>
            ))}
          </div>
        </Section>
        <Section title="Colour shapes by">
          <div className="item" role="radiogroup" aria-label="Colour by">
            {COLORINGS.map((choice) => (
              <Check
                key={choice}
                type="radio"
                name="coloring"
                checked={choice === coloring}
                onChange={() =>
                  configure(store, { coloring: choice, layers: [...new Set<Layer>([...layers, 'shapes'])] })
                }
              >
                {choice}
              </Check>
            ))}
          </div>
        </Section>
      </Pane>
      <Pane label="World">
        <Section title="World">
          <NumbersRow label="Gravity" unit="m/s²" field={gravityField(world)} values={{ ...world.gravity }} />
        </Section>
        <SceneFile />
      </Pane>
    </>
  )
}
