import type { UserShader } from '../backend/custom.js';
import type { ForeignMatrix } from './foreign.js';

/** A dense matrix in one array, row after row. */
export interface DenseMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: ArrayLike<number>;
}

/** Compressed sparse rows, as in SciPy. Indices may be unsorted; repeated ones add up. */
export interface CsrMatrix extends DenseMatrix {
  /** Row i is stored from `indptr[i]` up to `indptr[i + 1]`. */
  readonly indptr: ArrayLike<number>;
  /** The column of each entry of `data`, from 0. */
  readonly indices: ArrayLike<number>;
}

/** A square matrix that is zero off its diagonal. */
export interface DiagonalMatrix {
  readonly diagonal: ArrayLike<number>;
}

/** A matrix whose entries are computed on demand. A `matrixGame` of it may be far too large to store. */
export interface EntryMatrix {
  readonly rows: number;
  readonly cols: number;
  /** The entry in row i and column j, counted from 0. It must be the same at every call. */
  entry(i: number, j: number): number;
}

/** A linear map that is given by its two products. It serves as the coupling of a `matrixGame` or `quadraticGame`. */
export interface LinearOperator {
  readonly rows: number;
  readonly cols: number;
  /** Writes A·v into `out`, which starts as zeros. It must not change or keep either array. */
  multiply(v: Float64Array, out: Float64Array): void;
  /** Writes Aᵀ·v into `out`. */
  multiplyTransposed(v: Float64Array, out: Float64Array): void;
  /** The same products as shader code, to run on the GPU. A string is the code alone. */
  readonly wgsl?: UserShader | string;
}

/** Any accepted form of a matrix. The first is an array of rows, and the last another library's. */
export type Matrix =
  readonly ArrayLike<number>[] | DenseMatrix | CsrMatrix | DiagonalMatrix | EntryMatrix | ForeignMatrix;
