import { cached } from '../../base/cached.js';
import type { StoredSparse } from '../matrix.js';
import type { MatrixFree, Operator } from '../operator.js';
import { multiplyOperand, type Operand } from './operand.js';
import { placeDense, placeSparse } from './placement.js';
import { combine } from './vectors.js';

/** Each matrix-free map writes its two products into the same two arrays every time. */
const results = new WeakMap<MatrixFree, Float64Array[]>();

/** Returns matrix·v, or the same with the transpose, as a new vector. */
export function imageOf(matrix: Operator, v: Float64Array, transposed = false): Float64Array {
  const image = new Float64Array(transposed ? matrix.cols : matrix.rows);
  multiply(image, 1, matrix, transposed, v);
  return image;
}

/** out = scale·matrix·v + addend, or the same with the transpose. */
export function multiply(
  out: Float64Array,
  scale: number,
  matrix: Operator,
  transposed: boolean,
  v: Float64Array,
  addend?: Float64Array,
): void {
  const operand = operandOf(matrix);
  if (operand) {
    multiplyOperand(out, scale, operand, transposed, v, addend);
    return;
  }
  if (!addend) out.fill(0);
  else if (addend !== out) out.set(addend);
  if (matrix.kind === 'matrix-free') addMatrixFree(out, scale, matrix, transposed, v);
  else (transposed ? addSparseTransposed : addSparse)(out, scale, matrix as StoredSparse, v);
}

function operandOf(matrix: Operator): Operand | undefined {
  if (matrix.kind === 'matrix-free') return undefined;
  return matrix.kind === 'dense' ? placeDense(matrix) : placeSparse(matrix)?.now();
}

function addMatrixFree(out: Float64Array, scale: number, map: MatrixFree, transposed: boolean, v: Float64Array): void {
  const both = cached(results, map, (): Float64Array[] => [new Float64Array(map.rows), new Float64Array(map.cols)]);
  const product = both[Number(transposed)].fill(0);
  map[transposed ? 'multiplyTransposed' : 'multiply'](v, product);
  combine(out, 1, out, scale, product);
}

function addSparse(out: Float64Array, scale: number, matrix: StoredSparse, v: Float64Array): void {
  const { rows, indptr, indices, data } = matrix;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = 0;
    for (const end = indptr[i + 1]; k < end; k++) sum += data[k] * v[indices[k]];
    out[i] += scale * sum;
  }
}

/** out += scale·matrixᵀ·v. The rows at which v is 0 are skipped. */
export function addSparseTransposed(out: Float64Array, scale: number, matrix: StoredSparse, v: Float64Array): void {
  const { rows, indptr, indices, data } = matrix;
  for (let i = 0; i < rows; i++) {
    const weight = scale * v[i];
    if (weight === 0) continue;
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) out[indices[k]] += weight * data[k];
  }
}
