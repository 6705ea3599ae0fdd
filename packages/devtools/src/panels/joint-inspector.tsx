import {
  ConeTwistConstraint,
  type Constraint,
  DistanceConstraint,
  Generic6DofConstraint,
  HingeConstraint,
  SliderConstraint,
} from 'carom'
import { bodyField } from '../store/fields'
import { bodiesOf } from '../store/subjects'
import { Links, Section } from './parts'
import { CheckRow, Fact, NumberRow, NumbersRow, Row } from './rows'
import { useLiveWorld } from './use-devtools'

type Numbers = Record<string, number | undefined>

const ANGULAR_MOTOR = ['velocity', 'angle', 'maxTorque']
const LINEAR_MOTOR = ['velocity', 'position', 'maxForce']
const SPRING = ['stiffness', 'damping', 'target']

/** An option such as a motor, or one axis of it. Emptying every box removes it. */
function RecordRow({
  joint,
  label,
  path: [key, axis],
  names,
}: {
  joint: Constraint
  label: string
  path: string[]
  names: string[]
}) {
  const field = bodyField(useLiveWorld(), joint, key)
  const read = () => Object(axis ? Object(field.read())[axis] : field.read())
  function combine(values: Numbers) {
    const given = Object.entries({ ...read(), ...values }).filter(([, value]) => value !== undefined)
    const next = given.length > 0 ? Object.fromEntries(given) : undefined
    return axis ? { ...Object(field.read()), [axis]: next } : next
  }
  return (
    <NumbersRow
      label={label}
      field={field}
      values={Object.fromEntries(names.map((name) => [name, read()[name]]))}
      combine={combine}
      isOptional
    />
  )
}

function OneAxis({ joint }: { joint: HingeConstraint | SliderConstraint }) {
  const world = useLiveWorld()
  const isHinge = joint instanceof HingeConstraint
  const unit = isHinge ? 'rad' : 'm'
  const [lower, upper] = (joint.limits ?? []).map((end) => (Number.isFinite(end) ? end : undefined))
  const combine = (ends: Numbers) =>
    (ends.lower ?? ends.upper) === undefined ? undefined : [ends.lower ?? -Infinity, ends.upper ?? Infinity]
  return (
    <>
      <Fact label={isHinge ? 'Angle' : 'Position'} unit={unit} value={isHinge ? joint.angle : joint.position} />
      <NumbersRow
        label="Limits"
        unit={unit}
        field={bodyField(world, joint, 'limits')}
        values={{ lower, upper }}
        combine={combine}
        isOptional
      />
      <RecordRow joint={joint} label="Motor" path={['motor']} names={isHinge ? ANGULAR_MOTOR : LINEAR_MOTOR} />
    </>
  )
}

function SixAxes({ joint }: { joint: Generic6DofConstraint }) {
  const world = useLiveWorld()
  return (['linear', 'angular'] as const).map((kind) => {
    const title = kind === 'linear' ? 'Linear' : 'Angular'
    const unit = kind === 'linear' ? 'm' : 'rad'
    const [lower, upper]: Numbers[] = [{ ...Object(joint[`${kind}Lower`]) }, { ...Object(joint[`${kind}Upper`]) }]
    return (
      <div key={kind}>
        <NumbersRow
          label={`${title} lower`}
          unit={unit}
          field={bodyField(world, joint, `${kind}Lower`)}
          values={lower}
        />
        <NumbersRow
          label={`${title} upper`}
          unit={unit}
          field={bodyField(world, joint, `${kind}Upper`)}
          values={upper}
        />
        {['x', 'y', 'z']
          .filter((axis) => lower[axis] !== upper[axis])
          .map((axis) => (
            <div key={axis}>
              <RecordRow
                joint={joint}
                label={`${title} ${axis} motor`}
                path={['motors', kind + axis.toUpperCase()]}
                names={kind === 'linear' ? LINEAR_MOTOR : ANGULAR_MOTOR}
              />
              <RecordRow
                joint={joint}
                label={`${title} ${axis} spring`}
                path={['springs', kind + axis.toUpperCase()]}
                names={SPRING}
              />
            </div>
          ))}
      </div>
    )
  })
}

export function JointInspector({ joint }: { joint: Constraint }) {
  const world = useLiveWorld()
  const field = (key: string) => bodyField(world, joint, key)
  const number = (label: string, key: string, unit: string, isOptional = false) => (
    <NumberRow label={label} unit={unit} field={field(key)} value={Reflect.get(joint, key)} isOptional={isOptional} />
  )
  const [force, torque] = [joint.getAppliedForce(), joint.getAppliedTorque()].map(({ x, y, z }) => Math.hypot(x, y, z))
  const hasOneAxis = joint instanceof HingeConstraint || joint instanceof SliderConstraint
  return (
    <>
      <Section title="Joint">
        <Row label="Joins">
          <Links to={bodiesOf(joint)} />
          {!joint.bodyB && <span className="muted">to the world</span>}
        </Row>
        <CheckRow label="Enabled" field={field('enabled')} value={joint.enabled} />
        <CheckRow label="Disable collisions" field={field('disableCollisions')} value={joint.disableCollisions} />
      </Section>
      <Section title="Limits and motors">
        {hasOneAxis ? (
          <OneAxis joint={joint} />
        ) : (
          <>
            <Fact label="Offset" unit="m" value={joint.getOffset()} />
            <Fact label="Angles" unit="rad" value={joint.getAngles()} />
          </>
        )}
        {joint instanceof Generic6DofConstraint && <SixAxes joint={joint} />}
        {joint instanceof ConeTwistConstraint && (
          <>
            {number('Swing 1', 'swingSpan1', 'rad')}
            {number('Swing 2', 'swingSpan2', 'rad')}
            {number('Twist', 'twistSpan', 'rad')}
            <RecordRow joint={joint} label="Motor" path={['motor']} names={['maxTorque']} />
          </>
        )}
        {joint instanceof DistanceConstraint && (
          <>
            <Fact label="Distance" unit="m" value={joint.distance} />
            {number('Min', 'min', 'm', true)}
            {number('Max', 'max', 'm', true)}
            <RecordRow joint={joint} label="Spring" path={['spring']} names={['stiffness', 'damping', 'length']} />
          </>
        )}
      </Section>
      <Section title="Load">
        <Fact label="Force" unit="N" value={force} />
        <Fact label="Torque" unit="N·m" value={torque} />
        {number('Break force', 'breakForce', 'N')}
        {number('Break torque', 'breakTorque', 'N·m')}
      </Section>
    </>
  )
}
