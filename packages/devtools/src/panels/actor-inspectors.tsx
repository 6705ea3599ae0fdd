import type { CharacterController, RaycastVehicle, Wheel } from 'carom'
import { namingOf, optionField, stateField } from '../store/fields'
import { short } from '../store/subjects'
import { Links, Section } from './parts'
import { Fact, NumberRow, NumbersRow, Row } from './rows'
import { useLiveWorld } from './use-devtools'

type Options<Of> = readonly (readonly [label: string, key: keyof Of & string, unit?: string])[]

const WHEEL_OPTIONS: Options<Wheel> = [
  ['Engine force', 'engineForce', 'N'],
  ['Brake', 'brake', 'N'],
  ['Steering', 'steering', 'rad'],
  ['Radius', 'radius', 'm'],
  ['Rest length', 'suspensionRestLength', 'm'],
  ['Stiffness', 'suspensionStiffness', 'N/m'],
  ['Bump', 'compressionDamping', 'N·s/m'],
  ['Rebound', 'reboundDamping', 'N·s/m'],
  ['Friction', 'friction'],
  ['Side friction', 'sideFriction'],
]

const CHARACTER_OPTIONS: Options<CharacterController> = [
  ['Radius', 'radius', 'm'],
  ['Half height', 'halfHeight', 'm'],
  ['Step height', 'stepHeight', 'm'],
  ['Max slope', 'maxSlope', 'rad'],
  ['Mass', 'mass', 'kg'],
  ['Push force', 'pushForce', 'N'],
  ['Gravity scale', 'gravityScale'],
]

function Ground({ of: { groundBody } }: { of: Wheel | CharacterController }) {
  return (
    <Row label="Stands on">{groundBody ? <Links to={[groundBody]} /> : <span className="muted">nothing</span>}</Row>
  )
}

export function VehicleInspector({ vehicle }: { vehicle: RaycastVehicle }) {
  const { label, code } = namingOf(useLiveWorld(), vehicle)
  return (
    <>
      <Section title="Vehicle">
        <Row label="Chassis">
          <Links to={[vehicle.chassis]} />
        </Row>
        <Fact label="Speed" unit="m/s" value={vehicle.speed} />
      </Section>
      {[...vehicle.wheels.entries()].map(([place, wheel]) => {
        const naming = { label: `${label}, wheel ${place}`, code: () => `${code()}.wheels[${place}]` }
        return (
          <Section key={place} title={`Wheel ${place}`}>
            <Ground of={wheel} />
            <Fact
              label="Suspension"
              value={`${short(wheel.suspensionLength, 3)} m, ${short(wheel.suspensionForce, 3)} N`}
            />
            <Fact label="Slip" value={`${wheel.slip.toFixed(2)} m/s${wheel.skidding ? ', skidding' : ''}`} />
            {WHEEL_OPTIONS.map(([title, key, unit]) => (
              <NumberRow
                key={key}
                label={title}
                unit={unit}
                field={optionField(wheel, naming, key)}
                value={Number(wheel[key])}
              />
            ))}
          </Section>
        )
      })}
    </>
  )
}

export function CharacterInspector({ character }: { character: CharacterController }) {
  const naming = namingOf(useLiveWorld(), character)
  return (
    <>
      <Section title="Motion">
        <NumbersRow
          label="Position"
          unit="m"
          field={stateField(character, naming, 'position')}
          values={{ ...character.getPosition() }}
        />
        <NumbersRow
          label="Walk"
          unit="m/s"
          field={stateField(character, naming, 'walkVelocity')}
          values={{ ...character.getWalkVelocity() }}
        />
        <Fact label="Velocity" unit="m/s" value={character.getLinearVelocity()} />
        <Ground of={character} />
        <Row label="Body">
          <Links to={[character.body]} />
        </Row>
      </Section>
      <Section title="Character">
        {CHARACTER_OPTIONS.map(([label, key, unit]) => (
          <NumberRow
            key={key}
            label={label}
            unit={unit}
            field={optionField(character, naming, key)}
            value={Number(character[key])}
          />
        ))}
      </Section>
    </>
  )
}
