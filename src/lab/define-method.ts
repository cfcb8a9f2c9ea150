import { largest } from '../backend/cpu/vectors.js';
import { InputError } from '../base/errors.js';
import { PrecisionExhausted } from '../constants/device-lipschitz-test.js';
import { checkFunction, describe } from '../input/checks.js';
import type { PlannedStep } from '../methods/method.js';
import { type Launch, METHOD_NAMES, type OwnMethod, type Started } from '../methods/table.js';
import { type Frame, fixedFrame } from '../model/frame.js';
import type { Gradient, Smoothness } from '../model/model.js';
import { bothOf, type Side } from '../model/point.js';
import { StepRecorder } from './step-recorder.js';
import type { MethodSetUp } from './tools.js';

/** A size beyond this, or below its reciprocal, has a square that f32 cannot hold. */
const F32_REACH = 1e18;
/** A method whose first steps all take no gradient has left `field` out. */
const MOST_IDLE_STEPS = 16;

/**
 * Makes a method of your own, for the option `method`. It runs on the CPU or on WebGPU, and its iterate `z` is certified
 * like any other.
 * @param name The result's `method`.
 * @param setUp Gets the iterate and the operations on it, and returns the step. The step gets its number, from 0.
 */
export function defineMethod(name: string, setUp: MethodSetUp): OwnMethod {
  if (typeof name !== 'string' || name.trim() === '')
    throw new InputError(`defineMethod: name is ${describe(name)}. Give the method a name, then its set-up function.`);
  if (['auto', ...METHOD_NAMES].includes(name))
    throw new InputError(`defineMethod: '${name}' is the name of a built-in method. Choose another.`);
  checkFunction('defineMethod: setUp', setUp, 'that returns the step');
  const start = (launch: Launch): Started => startOwn(name, setUp, launch);
  return Object.freeze({ name, entry: { start, needs: [], setsOwnSteps: true } });
}

function startOwn(name: string, setUp: MethodSetUp, launch: Launch): Started {
  const { model, backend, from, instrument, noteTold } = launch;
  const { joint } = launch.smoothness as Smoothness;
  const sizes = [joint, largest(from.x), largest(from.y), largest(from.field.x), largest(from.field.y)];
  const isBeyondF32 = sizes.some((size: number): boolean => size > F32_REACH) || (joint > 0 && joint < 1 / F32_REACH);
  if (backend.name === 'webgpu' && isBeyondF32) throw new PrecisionExhausted();
  const frames = bothOf((side: Side): Frame => fixedFrame(backend, model.sets[side], from[side]));
  const field = model.field(backend);
  const recorder = new StepRecorder(
    name,
    backend,
    frames,
    bothOf((side: Side): Gradient => instrument(side, field[side])),
  );
  const step = recorder.during('setUp', () =>
    setUp({
      ...recorder.tools,
      muX: model.muX,
      muY: model.muY,
      get smoothness(): number {
        noteTold(joint);
        // Any positive number bounds the Lipschitz constant of a constant field.
        return Math.max(joint, model.muX ?? 0, model.muY) || 1;
      },
    }),
  );
  if (typeof step !== 'function')
    throw new InputError(`The setUp of '${name}' returned ${describe(step)}. Return the step: (k) => { … }.`);
  let [k, gradients] = [0, 0];
  function plan(): PlannedStep {
    recorder.during('step', (): unknown => step(k++));
    const planned = recorder.take();
    gradients += planned.gradients;
    if (gradients === 0 && k === MOST_IDLE_STEPS)
      throw new InputError(`The first ${k} steps of '${name}' took no gradient. Call field(out, z) in the step.`);
    return planned;
  }
  return { method: { x: frames.x.start, y: frames.y.start, plan }, frames };
}
