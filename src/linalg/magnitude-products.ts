import { multiplyOperand, type Product, unitNear } from '../backend/cpu/operand.js';
import { placeDense, placeSparse } from '../backend/cpu/placement.js';
import type { StoredMatrix } from '../backend/matrix.js';

/** Returns M·right and Mᵀ·left, where M holds the magnitudes of scale·matrix's nonzero entries to the given power. */
export function magnitudeProducts(
  matrix: StoredMatrix,
  scale: number,
  power: 0 | 1 | 2,
  left: Float64Array,
  right: Float64Array,
): readonly [byRow: Float64Array, byColumn: Float64Array] {
  const { rows, cols, data } = matrix;
  const simd = matrix.kind === 'dense' && matrix.heap?.simd;
  if (simd) {
    const { heap, input } = placeDense(matrix);
    const results = input + rows + cols;
    heap.floats.set(left, input);
    heap.floats.set(right, input + rows);
    simd.magnitudeProducts(data.byteOffset, rows, cols, scale, power, 8 * input);
    return [heap.floats.slice(results, results + rows), heap.floats.slice(results + rows, results + rows + cols)];
  }
  const [byRow, byColumn] = [new Float64Array(rows), new Float64Array(cols)];
  const tiled = matrix.kind === 'sparse' && placeSparse(matrix)?.now();
  if (tiled) {
    const unit = unitNear(scale);
    const ofMagnitudes = (product: Product): Product => ({
      ...product,
      kernel: 'magnitudeTiles',
      args: [...product.args, Math.round(Math.log2(unit)), power],
    });
    const operand = { ...tiled, forward: ofMagnitudes(tiled.forward), transposed: ofMagnitudes(tiled.transposed) };
    multiplyOperand(byRow, (scale / unit) ** power, operand, false, right);
    multiplyOperand(byColumn, (scale / unit) ** power, operand, true, left);
    return [byRow, byColumn];
  }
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

/** Returns the 2-norm of each row. A row that is 1e154 times shorter than the longest may count as 0. */
export function rowLengths(matrix: StoredMatrix): Float64Array {
  const size = unitNear(matrix.largest || 1);
  const ones = new Float64Array(matrix.cols).fill(1);
  const [squares] = magnitudeProducts(matrix, 1 / size, 2, new Float64Array(matrix.rows), ones);
  for (let i = 0; i < squares.length; i++) squares[i] = size * Math.sqrt(squares[i]);
  return squares;
}
