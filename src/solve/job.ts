import { InputError } from '../errors.js';
import { readVector } from '../input/checks.js';
import { type Model, modelOf, type Point, type Side } from '../problems/problem.js';
import { Rescaled, rescaled } from '../problems/rescaled.js';
import { chooseMethod } from './choose-method.js';
import { certificateKind } from './judge.js';
import type { Settings } from './options.js';
import type { Certificate, MethodName } from './types.js';

/** A problem with everything about it checked and decided, before any work. */
export interface Job {
  /** The form of the problem that the method runs on. Points are in its coordinates until they are reported. */
  readonly model: Model;
  readonly settings: Settings;
  readonly method: MethodName;
  readonly kind: Certificate['kind'];
  /** Not yet projected. */
  readonly start: Point;
  /** Its place in the batch. */
  readonly index: number;
}

export function runsOnGpu(model: Model): boolean {
  return model.family !== 'smooth' || model.shader !== undefined;
}

export function prepareJob(problem: unknown, settings: Settings, index: number): Job {
  const posed = modelOf('problem', problem);
  const model = settings.schedule === 'adaptive' ? rescaled(posed) : posed;
  if (settings.backend === 'webgpu' && !runsOnGpu(model)) {
    throw new InputError("backend 'webgpu' needs this smoothGame's gradients as shader code. Give wgsl, or use 'cpu'.");
  }
  const startOf = (side: Side, given: ArrayLike<number> | undefined): Float64Array => {
    const length = model.sets[side].dimension;
    if (given === undefined) return new Float64Array(length);
    return readVector(`${side}0`, given, { length, because: `${side.toUpperCase()} has dimension ${length}` });
  };
  const start = { x: startOf('x', settings.x0), y: startOf('y', settings.y0) };
  return {
    model,
    settings,
    index,
    method: chooseMethod(posed, settings),
    kind: certificateKind(posed, settings.measure),
    start: model instanceof Rescaled ? model.enter(start) : start,
  };
}
