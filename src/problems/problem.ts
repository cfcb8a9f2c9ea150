import { InputError } from '../errors.js';
import { describe } from '../input/checks.js';
import { message } from '../message.js';
import type { ConvexSet } from '../sets/set.js';
import type { Model } from './model.js';

/**
 * min over x in X, max over y in Y of f(x, y), from one of the problem constructors.
 * @typeParam Fields What its solution has beside the fields of every `Solution`.
 */
export interface Problem<Fields = unknown> {
  /** The minimiser's set. */
  readonly X: ConvexSet;
  /** The maximiser's set. */
  readonly Y: ConvexSet;
  /** @hidden It only carries the type. */
  readonly solutionFields?: Fields;
  /** @internal */
  readonly model: Model;
}

export function problemOf<Fields>(model: Model): Problem<Fields> {
  const { sets } = model.constraints ?? model;
  return { X: sets.x, Y: sets.y, model };
}

export function modelOf(name: string, problem: unknown): Model {
  const model = (problem as Problem | undefined)?.model;
  if (typeof model?.field === 'function') return model;
  throw new InputError(message`${name} is ${describe(problem)}. Build it with matrixGame, quadraticGame, robustLearning
    or smoothGame.`);
}
