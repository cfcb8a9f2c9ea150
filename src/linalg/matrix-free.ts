// What can be learnt of a linear map, and built from it, with its two products alone.
import { imageOf, multiply } from '../backend/cpu/products.js';
import { absolute, largest, norm, scaled } from '../backend/cpu/vectors.js';
import type { StoredSparse } from '../backend/matrix.js';
import type { MatrixFree } from '../backend/operator.js';
import { randomStream, randomVector } from '../base/random.js';
import type { Task } from '../base/task.js';

/** After k products from a random start, the power method is typically within n^(1/2k) of the norm: 2 at the longest n. */
const POWER_METHOD = { products: 12, margin: 2 };
const PROBES = { magnitudes: 3, squares: 8 };
/** The median is taken of about this many entries. */
const SAMPLED = 1000;

/** The map with a rough bound on its norm. Step sizes have an estimate of their own, and a gap uses this one only for rounding. */
export function* withNormBound(map: Omit<MatrixFree, 'largest'>): Task<MatrixFree> {
  const unmeasured = { ...map, largest: 1 };
  let [v, stretch] = [randomVector(map.cols, randomStream(7)), 0];
  for (let k = 0; k < POWER_METHOD.products; k++) {
    v = imageOf(unmeasured, scaled(1 / (norm(v) || 1), v), k % 2 === 1);
    stretch = Math.max(stretch, norm(v));
    yield;
  }
  return { ...map, largest: POWER_METHOD.margin * stretch };
}

/** Estimates |A|·|v|, or the same with the transpose, from below: the most that a few choices of signs give. */
export function magnitudeImage(map: MatrixFree, v: Float64Array, transposed: boolean): Float64Array {
  if (largest(v) === 0) return new Float64Array(transposed ? map.cols : map.rows);
  const [random, probe] = [randomStream(8), absolute(v)];
  const most = absolute(imageOf(map, probe, transposed));
  for (let k = 0; k < PROBES.magnitudes; k++) {
    for (let j = 0; j < v.length; j++) {
      // The sizes vary too, so that equal entries of opposite signs never cancel exactly.
      const draw = random() - 1 / 2;
      probe[j] = v[j] * (draw + (draw < 0 ? -1 / 2 : 1 / 2));
    }
    const image = imageOf(map, probe, transposed);
    for (let i = 0; i < most.length; i++) most[i] = Math.max(most[i], Math.abs(image[i]));
  }
  return most;
}

/** Estimates Σⱼ (aᵢⱼ/largest)²·weightsⱼ for each row, or the same for each column, as the variance of random products. */
export function squareImage(map: MatrixFree, weights: Float64Array, transposed: boolean): Float64Array {
  const [random, roots] = [randomStream(9), weights.map(Math.sqrt)];
  const [probe, sums] = [new Float64Array(roots.length), new Float64Array(transposed ? map.cols : map.rows)];
  const image = new Float64Array(sums.length);
  for (let k = 0; k < PROBES.squares; k++) {
    for (let j = 0; j < probe.length; j++) probe[j] = roots[j] * (2 * random() - 1);
    multiply(image, 1 / (map.largest || 1), map, transposed, probe);
    for (let i = 0; i < sums.length; i++) sums[i] += (3 / PROBES.squares) * image[i] * image[i];
  }
  return withoutChance(sums);
}

/**
 * Gives their mean to all the estimates that differ from the median by no more than chance, in place. Otherwise the probes'
 * noise would scale an even map unevenly. The band is the χ² quantile that all of n equal lines pass 99 times in 100.
 */
function withoutChance(sums: Float64Array): Float64Array {
  const band = (PROBES.squares / 2) * (4 * sums.length) ** (2 / PROBES.squares);
  const stride = Math.floor(sums.length / SAMPLED) | 1;
  const sample = sums.filter((sum: number, i: number): boolean => sum > 0 && i % stride === 0).sort();
  const median = sample[sample.length >> 1];
  // Chance makes a variance far too small much more often than far too large.
  const isUsual = (sum: number): boolean => sum * band > median && sum < median * Math.sqrt(band);
  let [total, count] = [0, 0];
  for (const sum of sums) if (isUsual(sum)) [total, count] = [total + sum, count + 1];
  for (let i = 0; i < sums.length; i++) if (isUsual(sums[i])) sums[i] = total / count;
  return sums;
}

/** The matrix whose row k has factors[k] in the column indices[k]. By default it is diagonal. */
export function picking(length: number, factors: Float64Array, indices?: Uint32Array): StoredSparse {
  const rows = factors.length;
  const indptr = new Uint32Array(rows + 1).map((_: number, k: number): number => k);
  const columns = indices ?? indptr.subarray(0, rows);
  return { kind: 'sparse', rows, cols: length, largest: largest(factors), indptr, indices: columns, data: factors };
}

/** left·inner·rightᵀ, which scales a map or keeps some of its rows and columns. */
export function sandwiched(left: StoredSparse, inner: MatrixFree, right: StoredSparse): Task<MatrixFree> {
  const [byRow, byColumn] = [new Float64Array(inner.rows), new Float64Array(inner.cols)];
  return withNormBound({
    ...inner,
    rows: left.rows,
    cols: right.rows,
    factors: { left, inner, right },
    multiply(v: Float64Array, out: Float64Array): void {
      multiply(byColumn, 1, right, true, v);
      inner.multiply(byColumn, byRow.fill(0));
      multiply(out, 1, left, false, byRow);
    },
    multiplyTransposed(v: Float64Array, out: Float64Array): void {
      multiply(byRow, 1, left, true, v);
      inner.multiplyTransposed(byRow, byColumn.fill(0));
      multiply(out, 1, right, false, byColumn);
    },
  });
}
