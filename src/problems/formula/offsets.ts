// This file finds the offsets that would let a formula with no gap pass the default test too early.
import { extremes } from '../../backend/cpu/vectors.js';
import { randomStream } from '../../base/random.js';
import { Lazy, type Task } from '../../base/task.js';
import { forEachNonzero } from '../../linalg/assemble.js';
import type { Stopping } from '../../model/model.js';
import { mapPoint, type Point, type Side } from '../../model/point.js';
import { GROWTH, MOST_ROUNDING, ROUNDING_LEVEL } from '../../model/thresholds.js';
import type { Formula } from './formula.js';
import { factored, inOrder, type Node } from './node.js';
import { valueFunction } from './value.js';

/** A column's size may be this many times its spread before the test tightens. The error in f is the square of what it hides. */
const HARMLESS_OFFSET = 1e3;
/** The methods can be expected to place a coordinate within this share of its size, or of its start. */
const PLACEMENT = { own: 1e-12, start: 1e-14 };

export const PARALLEL_COLUMNS =
  "Columns of the data in f are so nearly parallel, as timestamps and an intercept are, that Float64 cannot find the answer. Subtract each column's mean, or fit with robustLearning.";

export function offsetTests(formula: Formula): Stopping {
  const growth = new Lazy(growthOf(formula.f));
  return {
    growth,
    excessAt: formula.hasCorners ? cornerExcess(formula) : undefined,
    whyStalled: (): string | undefined => (growth.now() > GROWTH.usual ? PARALLEL_COLUMNS : undefined),
  };
}

/** Beside an intercept, only a column's spread decides its weight, while its whole size counts in the terms of the gradient. */
function* growthOf(f: Node): Task<number> {
  let most = 0;
  const addColumn = (least: number, greatest: number): void => {
    if (greatest - least > ROUNDING_LEVEL * greatest) most = Math.max(most, least / (greatest - least));
  };
  for (const node of inOrder(f)) {
    const [factor, rest] = factored(node);
    if (factor?.values && rest.length === 1) {
      const { least, greatest } = extremes(factor.values.map(Math.abs));
      addColumn(least, greatest);
    }
    if (!node.map) continue;
    const { matrix, transposed } = node.map;
    const [rows, cols] = transposed ? [matrix.cols, matrix.rows] : [matrix.rows, matrix.cols];
    const [least, greatest, counts] = [
      new Float64Array(cols).fill(Infinity),
      new Float64Array(cols),
      new Float64Array(cols),
    ];
    yield* forEachNonzero(matrix, 0, (i: number, j: number, value: number): void => {
      const column = transposed ? i : j;
      least[column] = Math.min(least[column], Math.abs(value));
      greatest[column] = Math.max(greatest[column], Math.abs(value));
      counts[column]++;
    });
    for (let j = 0; j < cols; j++) if (counts[j] === rows) addColumn(least[j], greatest[j]);
  }
  return (GROWTH.usual * most) / HARMLESS_OFFSET;
}

/**
 * Far from the origin a corner's argument is tiny beside its terms, so the auxiliary coordinates seem right long before they are.
 * They are right only if the smooth form has the value of f as written.
 */
function cornerExcess({ f, whole, valueAt }: Formula): (point: Point, start: Point) => number {
  const smoothValueAt = valueFunction(whole?.f ?? f);
  return (point: Point, start: Point): number => {
    const [value, random] = [valueAt(point), randomStream(5)];
    const moved = mapPoint(point, (entry: number, i: number, side: Side): number => {
      const error = Math.max(PLACEMENT.own * Math.abs(entry), PLACEMENT.start * Math.abs(start[side][i]));
      return entry + error * (1 + random());
    });
    const blur = Math.abs(valueAt(moved) - value) || 0;
    return Math.abs(smoothValueAt(point) - value) / (MOST_ROUNDING * Math.abs(value) + blur) || 0;
  };
}
