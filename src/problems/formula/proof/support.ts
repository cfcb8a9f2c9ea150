import { dot, scaled } from '../../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../../backend/matrix.js';
import { complete } from '../../../base/task.js';
import { forEachNonzero } from '../../../linalg/assemble.js';
import { piecesOf } from '../../../sets/pieces.js';
import { type ConvexSet, project } from '../../../sets/set.js';

/** Rows are bounded one by one until this many entries of simplices and balls, zeros included, have been visited. */
export const MOST_SUPPORTED: number = 2 ** 22;

/** The exact range of each entry of matrix·v over a set, by the support functions of its pieces. It is undefined if that is too costly. */
export function supportRange(
  matrix: StoredMatrix,
  set: ConvexSet,
): readonly [lower: Float64Array, upper: Float64Array] | undefined {
  const pieces = piecesOf(set);
  const blockOf = new Int32Array(set.dimension).fill(-1);
  for (const [b, { region }] of pieces.blocks.entries()) blockOf.fill(b, region.start, region.start + region.length);
  const point = project(set, new Float64Array(set.dimension));
  const [lower, upper, row] = [
    new Float64Array(matrix.rows),
    new Float64Array(matrix.rows),
    new Float64Array(set.dimension),
  ];
  // The entries come row by row and in order, so those of one row in one block are neighbours.
  let [openRow, openBlock, work] = [0, -1, 0];
  function closeBlock(): void {
    if (openBlock < 0 || work > MOST_SUPPORTED) return;
    const { region, set: block } = pieces.blocks[openBlock];
    const [at, form] = [point, row].map((v: Float64Array) => v.subarray(region.start, region.start + region.length));
    const there = dot(form, at);
    lower[openRow] += there - block.descent(at, form);
    upper[openRow] += there + block.descent(at, scaled(-1, form));
    form.fill(0);
    work += region.length;
  }
  complete(
    forEachNonzero(matrix, 0, (i: number, j: number, value: number): void => {
      if (i !== openRow || blockOf[j] !== openBlock) closeBlock();
      [openRow, openBlock, row[j]] = [i, blockOf[j], value];
      if (openBlock >= 0) return;
      lower[i] += value * (value > 0 ? pieces.lower : pieces.upper)[j];
      upper[i] += value * (value > 0 ? pieces.upper : pieces.lower)[j];
    }),
  );
  closeBlock();
  return work > MOST_SUPPORTED ? undefined : [lower, upper];
}
