import { largest } from '../../backend/cpu/vectors.js';
import { InputError } from '../../base/errors.js';
import { complete, type Task } from '../../base/task.js';
import { describe } from '../../input/checks.js';
import { assembleSparse, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { bothOf, filledPoint, type Pair, type Point, type Side } from '../../model/point.js';
import type { ConvexSet, Rows } from '../../sets/set.js';
import type { Graph } from './graph.js';
import { jacobianOf } from './jacobian.js';
import type { Named } from './language/names.js';
import { type Comparison, parseComparisons } from './language/parser.js';
import { errorAt } from './language/source.js';
import { valueAt } from './program.js';

/** @internal One text of `subjectTo`, as rows of its player's polyhedron. A chain such as 0 <= v <= 1 has a block for each sign. */
export interface Constraint {
  readonly text: string;
  readonly side: Side;
  readonly blocks: readonly Rows[];
}

/** A constraint of `subjectTo` at the solution. */
export interface SolvedConstraint {
  readonly text: string;
  /**
   * For each entry, row by row, what the constraint's player gains by a unit rise of its right side: ≥ 0 for `<=`, and ≤ 0 for
   * `>=`. A chain has those of its first comparison, and then those of the next.
   */
  readonly multipliers: Float64Array;
}

/** @internal */
export function readConstraints(given: unknown, graph: Graph, named: Named, sets: Pair<ConvexSet>): Constraint[] {
  const texts = typeof given === 'string' ? [given] : (given ?? []);
  if (!Array.isArray(texts))
    throw new InputError(`subjectTo is ${describe(given)}. Give a list of texts, such as ['sum(x) <= 1'].`);
  return texts.map((text: unknown, k: number): Constraint => {
    const owner = `subjectTo[${k}]`;
    if (typeof text !== 'string')
      throw new InputError(`${owner} is ${describe(text)}. Give a text, such as 'sum(x) <= 1'.`);
    const comparisons = parseComparisons(owner, text, graph, named);
    const side = comparisons[0].difference.depends.x ? 'x' : 'y';

    function rowsOf({ difference, relation, span }: Comparison): Rows {
      const { depends, degree, length } = difference;
      const refusal = (fault: string): InputError => errorAt(text as string, span, fault, owner);
      if (!depends.x && !depends.y) throw refusal('this holds no variable.');
      if (depends[side === 'x' ? 'y' : 'x'])
        throw refusal("this ties the two players' variables together. A constraint may hold one player's only.");
      if (degree > 1)
        throw refusal('this is not linear. Write a bound on abs(v) as two, and use a ball or an l1Ball for a norm.');
      const n = sets[side].dimension;
      const [jacobian, offsets] = [jacobianOf(difference, side, n), valueAt(difference, filledPoint(sets))];
      if (jacobian === undefined) throw refusal('the matrix of this constraint is too large to form.');
      const entries = (visit: Visit): Task<void> => forEachNonzero(jacobian, n, visit);
      const matrix = typeof jacobian === 'number' ? complete(assembleSparse(length, n, entries)) : jacobian;
      if (!Number.isFinite(matrix.largest + largest(offsets)))
        throw refusal('its coefficients overflow. Rescale its numbers.');
      const bound = (open: string, infinity: number): Float64Array =>
        offsets.map((offset: number): number => (relation === open ? infinity : 0 - offset));
      return { start: 0, matrix, lower: bound('<=', -Infinity), upper: bound('>=', Infinity) };
    }
    return { text, side, blocks: comparisons.map(rowsOf) };
  });
}

/** @internal The constraints' rows follow those that the sets have themselves. */
export function constrained(sets: Pair<ConvexSet>, constraints: readonly Constraint[]): Pair<ConvexSet> {
  return bothOf((side: Side): ConvexSet => {
    const added = constraints.flatMap((constraint: Constraint) => (constraint.side === side ? constraint.blocks : []));
    return added.length > 0 ? { ...sets[side], rows: [...(sets[side].rows ?? []), ...added] } : sets[side];
  });
}

/** @internal Shares the last of each player's multipliers out among its constraints. */
export function solvedConstraints(constraints: readonly Constraint[], multipliers: Partial<Point>): SolvedConstraint[] {
  const ends = { x: multipliers.x?.length ?? 0, y: multipliers.y?.length ?? 0 };
  const solved: SolvedConstraint[] = [];
  for (const { text, side, blocks } of [...constraints].reverse()) {
    const end = ends[side];
    for (const { matrix } of blocks) ends[side] -= matrix.rows;
    solved.push({ text, multipliers: (multipliers[side] as Float64Array).slice(ends[side], end) });
  }
  return solved.reverse();
}
