import type { StoredSparse } from '../../../backend/matrix.js';
import type { Graph } from '../graph.js';
import { numberOf } from '../node.js';
import {
  isMatrix,
  type MatrixValue,
  matrixValue,
  productOfMatrices,
  shapeOf,
  transposeOf,
  type Value,
} from './matrices.js';
import { Mistake } from './source.js';

/** An index, or the start, stop and step of a slice. */
export type Subscript = readonly (Value | undefined)[];

/** Each graph keeps its selection matrices, so that x[0] is one node wherever it stands. */
const selections = new WeakMap<Graph, Map<string, StoredSparse>>();

export function subscripted(graph: Graph, whole: Value, subscripts: readonly Subscript[]): Value {
  if (subscripts.length > (isMatrix(whole) ? 2 : 1)) throw new Mistake(`${shapeOf(whole)} takes fewer subscripts.`);
  const [first, second = [undefined, undefined]] = subscripts;
  if (!isMatrix(whole)) {
    const picker = selection(graph, first, whole.length);
    return whole.length === 1 ? whole : picker.apply(whole);
  }
  const [rows, cols] = [selection(graph, first, whole.rows), selection(graph, second, whole.cols)];
  const part = productOfMatrices(productOfMatrices(rows, whole), transposeOf(cols));
  if (first.length === 1) return part.applyTransposed(graph.number(1));
  return second.length === 1 ? part.apply(graph.number(1)) : part;
}

/** The rows of the identity that a subscript picks, as NumPy counts. */
function selection(graph: Graph, subscript: Subscript, length: number): MatrixValue {
  const [from, to, step = 1] = subscript.map(
    (part: Value | undefined): number | undefined => part && wholeNumber(part),
  );
  const position = (index: number): number => (index < 0 ? index + length : index);
  const within = (index: number): number =>
    Math.min(Math.max(position(index), step < 0 ? -1 : 0), step < 0 ? length - 1 : length);
  const isIndex = subscript.length === 1;
  if (isIndex && (from === undefined || position(from) < 0 || position(from) >= length))
    throw new Mistake(`there are ${length} entries here, so give an index from 0 to ${length - 1}.`);
  const start = within(from ?? (step < 0 ? Infinity : 0));
  const rows = isIndex ? 1 : Math.ceil((within(to ?? step * Infinity) - start) / step);
  if (!(rows > 0 && step !== 0))
    throw new Mistake(`this slice of ${length} entries is empty. Its stop is not included.`);
  const known = selections.get(graph) ?? new Map<string, StoredSparse>();
  const key = `${length} ${start} ${step} ${rows}`;
  const matrix: StoredSparse = known.get(key) ?? {
    kind: 'sparse',
    rows,
    cols: length,
    largest: 1,
    data: new Float64Array(rows).fill(1),
    indptr: new Uint32Array(rows + 1).map((_: number, i: number): number => i),
    indices: new Uint32Array(rows).map((_: number, i: number): number => start + i * step),
  };
  selections.set(graph, known.set(key, matrix));
  return matrixValue(graph, matrix);
}

function wholeNumber(value: Value): number {
  const number = isMatrix(value) ? undefined : numberOf(value);
  if (Number.isInteger(number)) return number as number;
  throw new Mistake('a subscript must be a whole number that depends on neither x nor y.');
}
