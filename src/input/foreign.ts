// Matrices and vectors of other libraries, known by their shape, so that none is a dependency.
import { InputError } from '../base/errors.js';
import { isArrayLike } from './array-like.js';

/** A matrix of ml-matrix, mathjs, ndarray, TensorFlow.js or jax-js. */
export type ForeignMatrix =
  | { to2DArray(): unknown }
  | { toArray(): unknown }
  | { readonly shape: readonly number[]; get(...indices: number[]): unknown }
  | { readonly shape: readonly number[]; dataSync(): unknown };

interface Probed {
  readonly shape?: readonly number[];
  /** Reading a jax-js array consumes it, unless it is read through this reference. */
  readonly ref?: Probed;
  /** A sparse matrix of mathjs, by columns. */
  readonly _ptr?: readonly number[];
  readonly _index?: readonly number[];
  readonly _values?: readonly number[];
  readonly _size?: readonly number[];
  dataSync?(): ArrayLike<unknown>;
  get?(...indices: number[]): unknown;
  to2DArray?(): unknown;
  toArray?(): unknown;
}

/** Converts another library's matrix or vector to one of our forms. Anything else comes back as it is. */
export function fromForeign(name: string, input: unknown, rank: 1 | 2): unknown {
  if (typeof input !== 'object' || input === null || Array.isArray(input) || ArrayBuffer.isView(input)) return input;
  const given = input as Probed;
  const { shape } = given;
  if (isArrayLike(shape) && (given.dataSync || given.get)) {
    if (shape.length !== rank) {
      throw new InputError(
        `${name} has the shape [${shape.join(', ')}], but needs ${rank === 1 ? 'one axis' : 'two axes'}. Reshape it.`,
      );
    }
    const [rows, cols = 1] = shape;
    const at = (_: unknown, k: number): unknown =>
      rank === 1 ? given.get?.(k) : given.get?.(Math.floor(k / cols), k % cols);
    const data = given.dataSync ? (given.ref ?? given).dataSync?.() : Array.from({ length: rows * cols }, at);
    return rank === 1 ? data : { rows, cols, data };
  }
  if (rank === 2 && given._ptr && given._values) return byRows(given as Required<Probed>);
  const nested = isArrayLike(input) ? input : (given.to2DArray?.() ?? given.toArray?.() ?? input);
  // ml-matrix holds a vector as one row or column.
  const isLine =
    rank === 1 && Array.isArray(nested) && Array.isArray(nested[0]) && Math.min(nested.length, nested[0].length) === 1;
  return isLine ? nested.flat() : nested;
}

function byRows({ _size: [rows, cols], _ptr: starts, _index: rowOf, _values: values }: Required<Probed>): object {
  const columnOf = new Uint32Array(values.length);
  for (let j = 0; j < cols; j++) columnOf.fill(j, starts[j], starts[j + 1]);
  const order = [...values.keys()].sort((a: number, b: number): number => rowOf[a] - rowOf[b]);
  const indptr = new Uint32Array(rows + 1);
  for (const i of rowOf) indptr[i + 1]++;
  for (let i = 0; i < rows; i++) indptr[i + 1] += indptr[i];
  return {
    rows,
    cols,
    indptr,
    indices: order.map((k: number): number => columnOf[k]),
    data: order.map((k: number): number => values[k]),
  };
}
