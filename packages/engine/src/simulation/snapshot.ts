// Exact copies of a world's state, in memory. The kernel's is copied whole; the objects' settings are shared by reference.
import { BodyRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import type { Space } from '../collision/space'
import { RigidBody } from '../dynamics/rigid-body'
import { imageBytes, loadImage, saveImage } from '../kernel/image'
import { CaromError } from '../math/errors'
import type { Stepper } from './stepper'

/** What each object costs a snapshot outside the kernel, roughly. */
const OBJECT_BYTES = 64

/** A world's state at one moment. It can be restored any number of times, into that world alone. */
export class WorldSnapshot {
  /** The world's `time` and `stepCount` when it was taken. */
  readonly time: number
  readonly stepCount: number
  /** About how much memory it holds. */
  readonly byteLength: number
  /** @internal */
  readonly space: Space<CollisionObject>
  /** @internal */
  readonly restore: () => void

  /** @internal */
  constructor(space: Space<CollisionObject>, stepper: Stepper, byteLength: number, restore: () => void) {
    this.space = space
    this.time = stepper.time
    this.stepCount = stepper.stepCount
    this.byteLength = byteLength
    this.restore = restore
  }
}

/** @internal What else a world has to save: a check that may throw, and a function for each part. */
export interface WorldParts {
  check(): void
  readonly restorers: readonly (() => void)[]
}

/** @internal */
export function takeSnapshot(space: Space<CollisionObject>, stepper: Stepper, parts: WorldParts): WorldSnapshot {
  const image = saveImage(space.kernel)
  const objects = space.objects.list
  const saved = objects.map(({ settings, id, at }) => ({ settings, id, at }))
  const restoreRegistry = space.objects.save()
  const restoreStepper = stepper.save()
  const { barred } = space.groups

  function restore(): void {
    const elsewhere = objects.find((object) => object.space && object.space !== space)
    if (elsewhere) throw new CaromError(`Cannot restore: ${elsewhere.label} is now in another world`)
    parts.check()
    // Shapes are loaded first, because that alone can fail.
    const changed = objects.filter((object, index) => !object.space || object.settings !== saved[index].settings)
    const held = space.shapes.holdAll(
      saved.flatMap(({ settings }, index) =>
        settings.shape && settings.shape !== objects[index].loadedShape ? [settings.shape] : [],
      ),
    )
    const current = space.objects.list
    const kept = current === objects ? undefined : new Set(objects)
    const dropped = kept ? current.filter((object) => !kept.has(object)) : []
    for (const object of dropped) object.detach()
    loadImage(space.kernel, image)
    restoreRegistry()
    space.groups.barred = barred
    for (let index = 0; index < objects.length; index++) rebind(objects[index], saved[index], space, stepper)
    held()
    for (const object of [...dropped, ...changed]) if (object instanceof RigidBody) stepper.review(object)
    restoreStepper()
    for (const restorePart of parts.restorers) restorePart()
    stepper.motionStates.write(stepper.progress)
  }

  return new WorldSnapshot(space, stepper, imageBytes(image) + objects.length * OBJECT_BYTES, restore)
}

function rebind(
  object: CollisionObject,
  saved: Pick<CollisionObject, 'settings' | 'id' | 'at'>,
  space: Space<CollisionObject>,
  stepper: Stepper,
): void {
  object.settings = saved.settings
  object.id = saved.id
  object.at = saved.at
  object.space = space
  // The shape may have been unloaded and loaded again, somewhere else.
  if (object.loadedShape !== saved.settings.shape) object.loadShape(space)
  else if (object.loadedShape)
    space.kernel.point(object.at + BodyRecord.shape, space.shapes.addressOf(object.loadedShape))
  if (!(object instanceof RigidBody)) return
  object.host = stepper
  stepper.motionStates.include(object)
}
