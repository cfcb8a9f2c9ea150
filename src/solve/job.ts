import { type Certificate, certificateKind } from '../certificates/measure.js';
import { InputError } from '../errors.js';
import { readVector } from '../input/checks.js';
import { mention, message } from '../message.js';
import type { ChangeOfVariables, MethodName, Model } from '../problems/model.js';
import type { Point, Side } from '../problems/point.js';
import { unchanged } from '../problems/wrappers/rescaled.js';
import { chooseMethod } from './choose-method.js';
import type { Settings } from './options.js';

/** A problem with everything about it checked and decided, before any work. */
export interface Job {
  readonly model: Model;
  readonly variables: ChangeOfVariables;
  readonly settings: Settings;
  readonly method: MethodName;
  readonly kind: Certificate['kind'];
  /** In the user's units, and not yet projected. */
  readonly start: Point;
  /** Its place in the batch. */
  readonly index: number;
}

export function runsOnGpu(model: Model): boolean {
  return !model.blackBox || model.blackBox.shader !== undefined;
}

export function prepareJob(model: Model, settings: Settings, index: number): Job {
  if (settings.backend === 'webgpu' && !runsOnGpu(model)) {
    throw new InputError(message`${mention('backend', 'webgpu')} needs this smoothGame's gradients as shader code. Give
      wgsl, or use 'cpu'.`);
  }
  const startOf = (side: Side, given: ArrayLike<number> | undefined): Float64Array => {
    const length = (model.constraints ?? model).sets[side].dimension;
    const start = new Float64Array(model.sets[side].dimension);
    if (given !== undefined)
      start.set(readVector(`${side}0`, given, { length, because: `${side.toUpperCase()} has dimension ${length}` }));
    return start;
  };
  const start = { x: startOf('x', settings.x0), y: startOf('y', settings.y0) };
  const [method, kind] = [chooseMethod(model, settings), certificateKind(model, settings.measure)];
  const variables = (settings.schedule === 'adaptive' && model.rescaled?.(start)) || unchanged(model);
  return { model, variables, settings, method, kind, start, index };
}
