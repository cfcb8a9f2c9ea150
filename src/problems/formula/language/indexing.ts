import { gathered, matrixOf, run, type Stride, strided } from '../gathers.js';
import type { Graph } from '../graph.js';
import { numberOf } from '../node.js';
import {
  entriesOf,
  heldMatrix,
  isMatrix,
  type MatrixValue,
  productOfMatrices,
  shapeOf,
  storedMatrix,
  transposeOf,
  type Value,
} from './matrices.js';
import { Mistake } from './source.js';

/** An index, or the start, stop and step of a slice. `None` adds an axis. */
export type Subscript = readonly (Value | undefined)[] | 'None';

type Picking = Exclude<Subscript, 'None'>;

const ALL: Picking = [undefined, undefined];

export function subscripted(graph: Graph, whole: Value, subscripts: readonly Subscript[]): Value {
  const pickings = subscripts.filter((subscript: Subscript): subscript is Picking => subscript !== 'None');
  if (pickings.length > (isMatrix(whole) ? 2 : 1)) throw new Mistake(`${shapeOf(whole)} takes fewer subscripts.`);
  const [first = ALL, second = ALL] = pickings;
  const part = isMatrix(whole)
    ? ofMatrix(graph, whole, first, second)
    : gathered(graph, strided(whole.length, strideOf(first, whole.length)), whole);
  // An index on every axis leaves a number, so the first `None` makes only a vector of it.
  const isNumber = first.length === 1 && (!isMatrix(whole) || second.length === 1);
  const added = subscripts.length - pickings.length - Number(isNumber);
  if (added <= 0) return part;
  if (added > 1 || isMatrix(part))
    throw new Mistake('this has three axes, and a formula holds only vectors and matrices.');
  const before = subscripts.slice(0, subscripts.indexOf('None'));
  return heldMatrix(graph, part, before.some(({ length }: Subscript): boolean => length > 1) ? part.length : 1);
}

function ofMatrix(graph: Graph, whole: MatrixValue, first: Picking, second: Picking): Value {
  const [rows, cols] = [strideOf(first, whole.rows), strideOf(second, whole.cols)];
  const part = blockOf(graph, whole, rows, cols);
  if (first.length > 1 && second.length > 1) return part;
  if (part.isHeld) return entriesOf(part);
  return first.length === 1 ? part.applyTransposed(graph.number(1)) : part.apply(graph.number(1));
}

/** Some rows and columns of a matrix. Those of a stored one are picked in its products, so that it stays sparse. */
export function blockOf(graph: Graph, whole: MatrixValue, rows: Stride, cols: Stride): MatrixValue {
  if (whole.isHeld || !whole.isData) {
    const lines = run(rows.start * whole.cols, rows.count, rows.step * whole.cols);
    return heldMatrix(
      graph,
      gathered(graph, strided(whole.rows * whole.cols, lines, cols), entriesOf(whole)),
      rows.count,
    );
  }
  const withRows = (matrix: MatrixValue, stride: Stride): MatrixValue => {
    const picker = matrixOf(graph, strided(matrix.rows, stride));
    return picker ? productOfMatrices(graph, storedMatrix(graph, picker), matrix) : matrix;
  };
  return transposeOf(withRows(transposeOf(withRows(whole, rows)), cols));
}

/** The entries that a subscript picks, as NumPy counts. */
function strideOf(subscript: Picking, length: number): Stride {
  const [from, to, step = 1] = subscript.map(
    (part: Value | undefined): number | undefined => part && wholeNumber('a subscript', part),
  );
  const position = (index: number): number => (index < 0 ? index + length : index);
  const within = (index: number): number =>
    Math.min(Math.max(position(index), step < 0 ? -1 : 0), step < 0 ? length - 1 : length);
  const isIndex = subscript.length === 1;
  if (isIndex && (from === undefined || position(from) < 0 || position(from) >= length))
    throw new Mistake(`there are ${length} entries here, so give an index from 0 to ${length - 1}.`);
  const start = within(from ?? (step < 0 ? Infinity : 0));
  const count = isIndex ? 1 : Math.ceil((within(to ?? step * Infinity) - start) / step);
  if (count > 0 && step !== 0) return run(start, count, step);
  throw new Mistake(`this slice of ${length} entries is empty. Its stop is not included.`);
}

export function wholeNumber(role: string, value: Value): number {
  const number = isMatrix(value) ? undefined : numberOf(value);
  if (Number.isInteger(number)) return number as number;
  throw new Mistake(`${role} must be a whole number that depends on no variable.`);
}
