import { difference, largest } from '../backend/cpu/vectors.js';
import { MAX_ENTRIES } from '../backend/limits.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { complete } from '../base/task.js';
import { Judge } from '../certificates/judge.js';
import { type Certificate, certificateKind, measure } from '../certificates/measure.js';
import { SecantEstimates } from '../constants/secant-estimates.js';
import { isArrayLike } from '../input/array-like.js';
import { checkKeys, quoted, readVector } from '../input/checks.js';
import { fromForeign } from '../input/foreign.js';
import { countPlayed, MOST_STRATEGIES, projectedOn, supportOf } from '../methods/double-oracle.js';
import { Evaluator } from '../model/evaluator.js';
import { type Model, matrixFreeOf, shownSets } from '../model/model.js';
import { OTHER, type Pair, type Point, type Side } from '../model/point.js';
import { modelOf, type Problem } from '../model/problem.js';
import { entered } from '../model/wrappers/rescaled.js';
import { project } from '../sets/set.js';
import { drive } from './driver.js';
import { readMeasure, readOptions } from './options.js';
import { createJob } from './set-up/job.js';
import { withMultipliers } from './set-up/multipliers.js';
import { Clock } from './state/clock.js';
import { performSync } from './state/process.js';
import type { SolveOptions } from './types.js';

/** How far, relative to its largest entry, a point may lie outside its set. Its projection is then graded. */
const FEASIBLE = 1e-9;
/** The solve that finds the weights of a formula's corners may take this many gradients. */
const MOST_GRADIENTS = 2e4;

/** A point by the names that a solution gives it, so that a solution serves too. */
export type NamedPoint =
  | { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> }
  | { readonly row: ArrayLike<number>; readonly column: ArrayLike<number> }
  | { readonly variables: Readonly<Record<string, number | ArrayLike<number> | readonly ArrayLike<number>[]>> }
  | { readonly strategies: readonly Readonly<Record<string, Readonly<Record<string, number>>>>[] };

export type CertifyOptions = Pick<SolveOptions, 'measure'>;

/**
 * Grades any feasible point in Float64, whoever found it.
 * @throws InputError if the point is not feasible.
 */
export function certify(problem: Problem, point: NamedPoint, options?: CertifyOptions): Certificate;
/** The same for a point given as x, the minimiser's, and y. In a matrix game x is the column player's. */
export function certify(
  problem: Problem,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  options?: CertifyOptions,
): Certificate;
export function certify(problem: Problem, first: unknown, second?: unknown, third?: unknown): Certificate {
  const posed = modelOf('problem', problem);
  const options = ((isNamed(first) ? second : third) ?? {}) as CertifyOptions;
  const chosen = (options.measure === 'moreau' && posed.setUp.unsplit?.now()) || posed;
  const model = chosen.setUp.prepared?.now() ?? chosen;
  checkKeys('certify', options, ['measure']);
  const kind = certificateKind(model, readMeasure(options.measure));
  if (kind !== 'gap' && model.quadratic) complete(model.quadratic.smoothness());
  const own = feasiblePoint(model, first, second);
  const values = completions(model, own).map((point: Point): number => certificateAt(model, kind, point));
  return { kind, value: Math.min(...values) };
}

/**
 * The model's points that begin with the user's. Any weights give a true certificate. Those of a subgradient give a good
 * one far from the solution, and those of a solve give one near it.
 */
function completions(model: Model, own: Point): Point[] {
  const { shown } = model.result;
  if (!shown?.hasDuals) return [shown?.complete(own) ?? own];
  const settings = readOptions('certify', { x0: own.x, y0: own.y, backend: 'cpu', maxGradients: MOST_GRADIENTS });
  const solved = performSync(
    drive({ ...createJob(model, settings, 0), showsAll: true }, undefined, new Clock(settings)),
  );
  return [shown.complete(own), shown.complete(own, solved)];
}

function certificateAt(model: Model, kind: Certificate['kind'], own: Point): number {
  const evaluator = new Evaluator(model);
  const at = evaluator.evaluate(withMultipliers(evaluator, own));
  if (matrixFreeOf(model)) model.result.remarks(at, 0);
  if (model.proof.bounds || model.scanner) return measure(evaluator, kind, at).value;
  const [unlimited, silent] = [(): boolean => true, (): void => {}];
  const rescaled = model.source.blackBox ? undefined : complete(model.setUp.rescaled(at))?.judged;
  const [probed, near] = rescaled ? [new Evaluator(rescaled.model), entered(rescaled, at)] : [evaluator, at];
  const secants = new SecantEstimates(probed, near, unlimited, silent);
  if (!secants.declared) complete(secants.measure(near));
  complete(secants.challenge(near));
  model.result.remarks(at, 0);
  return new Judge(evaluator, kind, rescaled).measure(at, secants.smoothness).certificate;
}

/** Reads a feasible point that is given by named fields, or as x and y. */
export function feasiblePoint(model: Model, first: unknown, second: unknown): Point {
  const { x, y } = isNamed(first) ? namedPoint(model, first) : { x: first, y: second };
  return { x: feasible(model, 'x', x), y: feasible(model, 'y', y) };
}

function isNamed(point: unknown): boolean {
  return typeof point === 'object' && point !== null && !isArrayLike(fromForeign('x', point, 1));
}

function namedPoint(model: Model, point: unknown): Pair<unknown> {
  const fields = point as Readonly<Record<string, unknown>>;
  const found =
    model.result.pointFromFields(fields) ?? ('x' in fields && 'y' in fields ? { x: fields.x, y: fields.y } : undefined);
  if (found) return found;
  throw new InputError(
    message`The point has the keys ${quoted(Object.keys(fields))}. Give a solution, or the fields in which one of this problem has its point: { x, y }, { row, column }, { strategies } or { variables }.`,
  );
}

function feasible(model: Model, side: Side, input: unknown): Float64Array {
  const within = shownSets(model)[side];
  const set = side.toUpperCase();
  const length = within.dimension;
  const point = readVector(side, input ?? (length === 0 ? [] : undefined), {
    length,
    because: `${set} has dimension ${length}`,
  });
  const projected = (model.scanner && forScanning(model, side, point)) ?? project(within, point.slice());
  const errors = difference(point, projected);
  const worst = largest(errors);
  if (worst <= FEASIBLE * largest(projected)) return projected;
  const i = errors.findIndex((error: number): boolean => Math.abs(error) === worst);
  throw new InputError(message`${side} is not in ${set}: ${side}[${i}] is ${point[i]}, where the nearest feasible point
    has ${projected[i]}. Give a feasible point; a mixed strategy is nonnegative and sums to 1.`);
}

/** The nearest mixed strategy that plays no more than the given one, which must be cheap enough to scan. */
function forScanning({ sets }: Model, side: Side, weights: Float64Array): Float64Array | undefined {
  const played = countPlayed(weights);
  const entries = played * sets[OTHER[side]].dimension;
  if (played <= MOST_STRATEGIES || entries <= MAX_ENTRIES)
    return played > 0 ? projectedOn(weights, supportOf(weights)) : undefined;
  throw new InputError(message`${side} plays ${played} strategies, so its certificate would take ${entries} calls of
    entry. Give a strategy that plays at most ${MOST_STRATEGIES}.`);
}
