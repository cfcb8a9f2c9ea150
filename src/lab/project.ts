import { imageOf } from '../backend/cpu/products.js';
import { scaled } from '../backend/cpu/vectors.js';
import { InputError } from '../base/errors.js';
import { shownSets } from '../model/model.js';
import { bothOf, type Side } from '../model/point.js';
import { modelOf, type Problem } from '../model/problem.js';
import { SMALL_VIOLATION } from '../model/thresholds.js';
import { quadraticGame } from '../problems/quadratic/quadratic-game.js';
import { box } from '../sets/box.js';
import { type ConvexSet, project as projectOntoRegions, type Rows } from '../sets/set.js';
import type { NamedPoint } from '../solve/certify.js';
import { solveSync } from '../solve/solve.js';
import { nearestPlan } from './nearest-plan.js';
import { readPoint } from './read-point.js';

/** If no exact finish served, the projection onto a polyhedron may spend this many gradients on its last digits. */
const POLISHING_GRADIENTS = 2000;

/**
 * The nearest feasible point, in Float64. For a polyhedron this solves a quadratic program.
 * @throws InputError if a polyhedron is empty.
 */
export function project(problem: Problem, point: NamedPoint): { x: Float64Array; y: Float64Array } {
  const model = modelOf('problem', problem);
  const given = readPoint(model, point);
  return bothOf((side: Side): Float64Array => {
    const [set, v] = [shownSets(model)[side], given[side]];
    if (set.retract && model.sequenceForm) return nearestPlan(model.sequenceForm.treeplexes[side], v);
    const within = projectOntoRegions(set, v.slice());
    const isInside = (set.rows ?? []).every((rows: Rows): boolean => meets(rows, within));
    return isInside ? within : nearestInPolyhedron(side.toUpperCase(), set, v);
  });
}

function meets({ start, matrix, lower, upper }: Rows, v: Float64Array): boolean {
  const image = imageOf(matrix, v.slice(start, start + matrix.cols));
  return image.every((row: number, k: number): boolean => lower[k] <= row && row <= upper[k]);
}

/** Minimises ½‖u‖² − vᵀu over the set, as a game whose maximiser has no choice. */
function nearestInPolyhedron(name: string, set: ConvexSet, v: Float64Array): Float64Array {
  const A = { rows: v.length, cols: 1, data: new Float64Array(v.length) };
  const program = quadraticGame({ A, P: 1, b: scaled(-1, v), X: set, Y: box([0], 0) });
  const { x, status, warnings, finish } = solveSync(program);
  if (status === 'diverged') throw new InputError(`${name} has no nearest point. ${warnings.join(' ')}`);
  if (status !== 'converged') throw new Error(`The projection onto ${name} did not converge. ${warnings.join(' ')}`);
  if (finish) return x;
  const polished = solveSync(program, { x0: x, tolerance: Number.MIN_VALUE, maxGradients: POLISHING_GRADIENTS });
  return (polished.violation ?? 0) <= SMALL_VIOLATION ? polished.x : x;
}
