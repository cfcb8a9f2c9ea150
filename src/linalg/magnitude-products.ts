import type { StoredMatrix } from '../backend/matrix.js';

/** With M the magnitudes of scale·matrix's nonzero entries, each to the given power: M·right and Mᵀ·left, in one pass. */
export function magnitudeProducts(
  matrix: StoredMatrix,
  scale: number,
  power: 0 | 1 | 2,
  left: Float64Array,
  right: Float64Array,
): readonly [byRow: Float64Array, byColumn: Float64Array] {
  const { rows, cols, data } = matrix;
  const [byRow, byColumn] = [new Float64Array(rows), new Float64Array(cols)];
  const sparse = matrix.kind === 'sparse' ? matrix : undefined;
  for (let i = 0, k = 0; i < rows; i++) {
    const [weight, first, end] = [left[i], k, sparse ? sparse.indptr[i + 1] : k + cols];
    let sum = 0;
    for (; k < end; k++) {
      const j = sparse ? sparse.indices[k] : k - first;
      const size = Math.abs(scale * data[k]);
      const entry = power === 2 ? size * size : power === 1 || size === 0 ? size : 1;
      sum += entry * right[j];
      byColumn[j] += entry * weight;
    }
    byRow[i] = sum;
  }
  return [byRow, byColumn];
}
