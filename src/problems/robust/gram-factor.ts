import { combine, dot } from '../../backend/cpu/vectors.js';
import type { Task } from '../../base/task.js';
import { gram } from '../../linalg/gram.js';
import type { Columns, Elimination } from './columns.js';

/** A column is too nearly dependent to whiten in f32 if its pivot is below this share of its diagonal entry. */
const LEAST_PIVOT = 1e-6;

/** The Cholesky factor R of the columns' mean Gram matrix plus the ridge. It skips nearly dependent columns. */
export interface GramFactor {
  /** The columns of R and of its inverse, down to the diagonal. */
  readonly factor: readonly Float64Array[];
  readonly inverse: readonly Float64Array[];
  readonly trace: number;
  /** The least share of a column's square that the columns before it do not explain. */
  readonly leastShare: number;
  /** For each column that earlier ones nearly explain, the elimination that leaves only its residual. */
  readonly tangled: readonly Elimination[];
  /** The columns that earlier ones explain, up to rounding. */
  readonly dependent: readonly number[];
}

export function* gramFactor(columns: Columns): Task<GramFactor> {
  const [{ features, ridge, change }, rounding] = [columns, columns.rounding()];
  const { rows, cols } = features;
  const sums = yield* gram(features, (): number => 1 / rows);
  if (!change) for (let j = 0; j < cols; j++) sums[j * cols + j] += ridge;
  else if (ridge > 0) combine(sums, 1, sums, 1, yield* gram(change.toPosed, (): number => ridge));
  const [factor, inverse]: Float64Array[][] = [[], []];
  const [pivots, dependent]: number[][] = [[], []];
  const tangled: Elimination[] = [];
  let [trace, leastShare] = [0, 1];
  for (let j = 0; j < cols; j++) {
    const [own, rest] = [new Float64Array(j + 1), new Float64Array(j + 1)];
    for (const i of pivots) own[i] = (sums[j * cols + i] - dot(factor[i], own)) / factor[i][i];
    for (const i of pivots) combine(rest.subarray(0, i + 1), 1, rest, -own[i], inverse[i]);
    const diagonal = sums[j * cols + j] || 1;
    const pivot = diagonal - dot(own, own);
    trace += diagonal;
    leastShare = Math.min(leastShare, pivot / diagonal);
    if (pivot < LEAST_PIVOT * diagonal)
      tangled.push({ column: j, multiples: pivots.map((i: number): [number, number] => [i, rest[i]]) });
    else (Math.sqrt(pivot) < rounding[j] ? dependent : pivots).push(j);
    [own[j], rest[j]] = [Math.sqrt(pivot), 1];
    factor.push(own);
    inverse.push(rest.map((entry: number): number => entry / own[j]));
    if (j >= 64) yield;
  }
  return { factor, inverse, trace, leastShare, tangled, dependent };
}
