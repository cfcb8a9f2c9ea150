import type { StoredDense, StoredMatrix, StoredSparse } from '../matrix.js';
import { multiplyOperand, type Operand, type Product, unitNear } from './operand.js';
import { placeDense, placeSparse } from './placement.js';
import { runChunks } from './threads/chunks.js';
import { largest } from './vectors.js';

/** Stands for the matrix that holds the magnitudes of scale·matrix's nonzero entries, each to the given power. */
export interface Powers {
  readonly scale: number;
  readonly power: 0 | 1 | 2;
}

export const MAGNITUDES: Powers = { scale: 1, power: 1 };

export type BothProducts = readonly [byRow: Float64Array, byColumn: Float64Array];

/**
 * Returns matrix·right and matrixᵀ·left in Float64, from one pass over the entries. Only a tiled matrix takes two,
 * since its time goes to scattering sums and not to reading entries, and threads can share only one direction at a time.
 */
export function bothProducts(
  matrix: StoredMatrix,
  left: Float64Array,
  right: Float64Array,
  powers?: Powers,
): BothProducts {
  const products = [new Float64Array(matrix.rows), new Float64Array(matrix.cols)] as const;
  if (largest(left) === 0 && largest(right) === 0) return products;
  const tiled = matrix.kind === 'sparse' && placeSparse(matrix)?.now();
  if (tiled) addTiles(products, tiled, left, right, powers);
  else if (matrix.kind === 'dense' && matrix.heap?.simd) addBands(products, matrix, left, right, powers);
  else addRows(products, matrix, left, right, powers);
  return products;
}

/** A kernel's arguments are integers, so it gets a power of two's exponent, and the rest of the scale applies to its sums. */
function splitScale(powers: Powers | undefined): [reading: [exponent: number, power: number], rest: number] {
  if (!powers) return [[0, -1], 1];
  const unit = unitNear(powers.scale);
  return [[Math.round(Math.log2(unit)), powers.power], (powers.scale / unit) ** powers.power];
}

function addTiles(
  [byRow, byColumn]: BothProducts,
  tiled: Operand,
  left: Float64Array,
  right: Float64Array,
  powers: Powers | undefined,
): void {
  const [reading, rest] = splitScale(powers);
  const read = (product: Product): Product =>
    powers ? { ...product, kernel: 'magnitudeTiles', args: [...product.args, ...reading] } : product;
  const operand = { ...tiled, forward: read(tiled.forward), transposed: read(tiled.transposed) };
  multiplyOperand(byRow, rest, operand, false, right);
  multiplyOperand(byColumn, rest, operand, true, left);
}

function addBands(
  [byRow, byColumn]: BothProducts,
  matrix: StoredDense,
  left: Float64Array,
  right: Float64Array,
  powers: Powers | undefined,
): void {
  const { rows, cols } = matrix;
  const { heap, input, results, area, forward } = placeDense(matrix);
  const { chunks, length: height } = forward;
  const [reading, rest] = splitScale(powers);
  const args = [...forward.args, ...reading];
  const { floats } = heap;
  floats.set(left, input);
  floats.set(right, input + rows);
  const outputs = { own: 8 * results, others: 8 * (results + area), area: 8 * area };
  const owners = runChunks(heap, { kernel: 'bothProducts', chunks, args }, outputs);
  for (let chunk = 0; chunk < chunks; chunk++) {
    const [first, start] = [chunk * height, results + owners[chunk] * area + chunk * (height + cols)];
    const count = Math.min(height, rows - first);
    for (let i = 0; i < count; i++) byRow[first + i] = rest * floats[start + i];
    for (let j = 0; j < cols; j++) byColumn[j] += rest * floats[start + count + j];
  }
}

function addRows(
  [byRow, byColumn]: BothProducts,
  matrix: StoredMatrix,
  left: Float64Array,
  right: Float64Array,
  powers: Powers | undefined,
): void {
  const { rows, cols, data } = matrix;
  const { indptr, indices }: Partial<StoredSparse> = matrix.kind === 'sparse' ? matrix : {};
  const [scale, power] = [powers?.scale ?? 1, powers?.power ?? -1];
  for (let i = 0, k = 0; i < rows; i++) {
    const weight = left[i];
    const first = k;
    let sum = 0;
    for (const end = indptr ? indptr[i + 1] : k + cols; k < end; k++) {
      const j = indices ? indices[k] : k - first;
      const value = scale * data[k];
      const entry = power < 0 ? value : power === 2 ? value * value : power === 1 || value === 0 ? Math.abs(value) : 1;
      sum += entry * right[j];
      byColumn[j] += entry * weight;
    }
    byRow[i] = sum;
  }
}
