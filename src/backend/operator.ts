import type { UserShader } from './custom.js';
import { entryCount, type StoredMatrix, type StoredSparse } from './matrix.js';

/** A linear map that is known only by its two products. */
export interface MatrixFree {
  readonly kind: 'matrix-free';
  readonly rows: number;
  readonly cols: number;
  /** An estimate from above of the spectral norm, and so of the magnitude of every entry. */
  readonly largest: number;
  /** The cost of one product, in multiply-adds. */
  readonly work: number;
  /** Without this shader for the user's products, the map runs on the CPU only. */
  readonly shader?: UserShader;
  /** If these are given, the map is left·inner·rightᵀ, and the shader is that of the innermost map. */
  readonly factors?: { readonly left: StoredSparse; readonly inner: MatrixFree; readonly right: StoredSparse };
  /** Writes A·v to `out`, which starts as zeros. */
  multiply(v: Float64Array, out: Float64Array): void;
  /** Writes Aᵀ·v to `out`, which starts as zeros. */
  multiplyTransposed(v: Float64Array, out: Float64Array): void;
}

/**
 * A linear map. Every operator has a shape, a bound `largest` on its entries, a `productWork`, and the two products of
 * `Operations`. Code that needs more than that asks `hasEntries`.
 */
export type Operator = StoredMatrix | MatrixFree;

export function hasEntries(operator: Operator): operator is StoredMatrix {
  return operator.kind !== 'matrix-free';
}

/** The multiply-adds of one product. For a stored matrix this is the number of stored entries. */
export function productWork(operator: Operator): number {
  return hasEntries(operator) ? entryCount(operator) : operator.work;
}

/** The multiply-adds of one product with each of the operators. */
export function totalWork(operators: readonly Operator[]): number {
  return operators.reduce((sum: number, operator: Operator): number => sum + productWork(operator), 0);
}

/** A crude upper bound on the spectral norm, which takes no product. */
export function normBound(operator: Operator): number {
  return operator.largest * (hasEntries(operator) ? Math.sqrt(entryCount(operator)) : 1);
}

/** Estimates the 2-norm of a row or column, by which a product magnifies rounding errors. */
export function lineLength(operator: Operator): number {
  const entriesPerLine = hasEntries(operator) ? entryCount(operator) / Math.min(operator.rows, operator.cols) : 1;
  return operator.largest * Math.sqrt(Math.max(entriesPerLine, 1));
}
