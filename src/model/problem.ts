import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { describe } from '../input/checks.js';
import type { ConvexSet } from '../sets/set.js';
import { type Model, shownSets } from './model.js';

/**
 * min over x in X, max over y in Y of f(x, y), from one of the problem constructors.
 * @typeParam Fields What its solution has beside the fields of every `Solution`.
 */
export interface Problem<Fields = unknown> {
  /** The minimiser's set. */
  readonly X: ConvexSet;
  /** The maximiser's set. */
  readonly Y: ConvexSet;
  /** @hidden This field only carries the type. */
  readonly solutionFields?: Fields;
  /** @internal */
  readonly model: Model;
}

/** A problem prints as one line in a log, and not as the thousands of its model. */
class NamedProblem {
  readonly X: ConvexSet;
  readonly Y: ConvexSet;
  readonly #maker: string;

  constructor(
    maker: string,
    readonly model: Model,
  ) {
    const sets = shownSets(model);
    this.X = sets.x;
    this.Y = sets.y;
    this.#maker = maker;
  }

  toString(): string {
    return `${this.#maker}(x: ${this.X.dimension} coordinates, y: ${this.Y.dimension})`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

/** `maker` is the name of the public constructor. */
export function problemOf<Fields>(maker: string, model: Model): Problem<Fields> {
  return new NamedProblem(maker, model);
}

export function modelOf(name: string, problem: unknown): Model {
  const model = (problem as Problem | undefined)?.model;
  if (typeof model?.field === 'function') return model;
  throw new InputError(message`${name} is ${describe(problem)}. Build it with matrixGame, treeGame, quadraticGame,
    robustLearning, formulaGame or smoothGame.`);
}
