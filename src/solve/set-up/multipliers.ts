import { cpu } from '../../backend/cpu/backend.js';
import { multiply } from '../../backend/cpu/products.js';
import { combine, concatenated, entrywise, largest, norm, scaled } from '../../backend/cpu/vectors.js';
import { type StoredMatrix, storedRow } from '../../backend/matrix.js';
import { InputError } from '../../base/errors.js';
import { complete } from '../../base/task.js';
import { spectralNorm } from '../../constants/spectral-norm.js';
import { scaledMatrix } from '../../model/affine-game.js';
import type { Evaluator } from '../../model/evaluator.js';
import { bothOf, OTHER, type Pair, type Point, type Side } from '../../model/point.js';
import { violations } from '../../model/wrappers/constraints.js';
import { type Bounds, boundsOf, multiplierCone } from '../../model/wrappers/multipliers.js';
import type { ConvexSet } from '../../sets/set.js';
import { agd } from '../minimize.js';

/** `certify` accepts ten times the violation that a converged point may have. */
const FEASIBLE = 1e-7;
const MOST_ITERATIONS = 2e4;
/** The entries visited to find a warm start's multipliers. That work cannot pause, so it is kept to a fraction of a second. */
const WARM_START_WORK = 2 ** 24;

/**
 * The model's point for a point of the user's, such as one to certify or a warm start. Any multipliers give a true
 * certificate, and those of a proximal step from the point give a good one.
 * @throws InputError if the point breaks a row and is not a warm start.
 */
export function withMultipliers(evaluator: Evaluator, own: Point, isWarmStart = false): Point {
  const { user } = evaluator.model;
  if (!user.isRelaxed) return own;
  const { sets, moduli } = user;
  const mostWork = isWarmStart ? WARM_START_WORK : Infinity;
  const bounds = bothOf((side: Side): Bounds => boundsOf(sets[side].dimension, sets[side].rows));
  const joinedWith = (multipliers: Point): Point =>
    bothOf((side: Side): Float64Array => concatenated(own[side], multipliers[OTHER[side]]));
  const withoutMultipliers = joinedWith(
    bothOf((side: Side): Float64Array => new Float64Array(bounds[side].limits.length)),
  );
  if (!isWarmStart && user.violation(withoutMultipliers) > FEASIBLE) throw brokenRow(sets, bounds, own);
  const field = user.own(evaluator.evaluate(withoutMultipliers).field);
  return joinedWith(
    bothOf(
      (side: Side): Float64Array =>
        stepMultipliers(sets[side], bounds[side], own[side], field[side], moduli[side] ?? 0, mostWork),
    ),
  );
}

/** Maximises the dual of min g·(u − z) + (ρ/2)·‖u − z‖², plus any term of the set, over the polyhedron, with each row scaled to length 1. */
function stepMultipliers(
  set: ConvexSet,
  bounds: Bounds,
  point: Float64Array,
  gradient: Float64Array,
  modulus: number,
  mostWork: number,
): Float64Array {
  const { matrix, limits } = bounds;
  if (limits.length === 0 || matrix.largest === 0) return new Float64Array(limits.length);
  const reach = Math.min(set.diameter || Infinity, 1e3 * norm(point) || 1);
  const rho = modulus + (set.term?.curvatureNear(point) ?? 0) || norm(gradient) / reach || 1;
  const domain = cpu.domain(set.regions, set.term);
  const scaling = limits.map((_: number, k: number): number => 1 / (norm(storedRow(matrix, k)) || 1));
  const rows = complete(scaledMatrix(matrix, scaling, new Float64Array(matrix.cols).fill(1))) as StoredMatrix;
  const [step, negatedLimits] = [point.slice(), scaled(-1, entrywise(limits, scaling))];
  const slack = (multipliers: Float64Array, out: Float64Array): void => {
    multiply(step, 1, rows, true, multipliers, gradient);
    multiply(
      out,
      1,
      rows,
      false,
      domain.project(combine(step, 1, point, -1 / rho, step), set.term ? 1 / rho : 0),
      negatedLimits,
    );
    combine(out, -1, out, 0, out);
  };
  const smoothness = spectralNorm({ matrix: rows, rows: [], columns: [] }, true).now() ** 2 / rho;
  const tolerance = 1e-14 * norm(point) || Number.MIN_VALUE;
  const maxIterations = Math.ceil(Math.min(MOST_ITERATIONS, mostWork / (matrix.data.length + point.length)));
  const x0 = new Float64Array(limits.length);
  return entrywise(
    agd({ gradient: slack, smoothness, X: multiplierCone(bounds), x0, tolerance, maxIterations }).x,
    scaling,
  );
}

function brokenRow(sets: Pair<ConvexSet>, bounds: Pair<Bounds>, point: Point): InputError {
  const excesses = bothOf((side: Side): Float64Array => violations(sets[side], bounds[side], point[side]));
  const side = largest(excesses.x) >= largest(excesses.y) ? 'x' : 'y';
  const k = excesses[side].indexOf(largest(excesses[side]));
  const { rowOf, limits } = bounds[side];
  return new InputError(
    `${side} is not in ${side.toUpperCase()}: it breaks the bound of ${limits[k]} on row ${rowOf[k]} of the polyhedron. Give a feasible point.`,
  );
}
