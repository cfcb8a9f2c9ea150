import { gathered, run, type Stride, strided } from '../gathers.js';
import type { Graph } from '../graph.js';
import type { Node } from '../node.js';
import { type Call, isValue } from './call.js';
import { blockOf, wholeNumber } from './indexing.js';
import { diagonalMatrix, entriesOf, heldMatrix, isMatrix, type MatrixValue, shapeOf, type Value } from './matrices.js';
import { binary } from './operators.js';
import { Mistake } from './source.js';

/** Takes the sizes as a tuple or one by one. One of them may be −1, for whatever is left. */
export function reshape(graph: Graph, call: Call): Value {
  const [value, shape, cols] = [call.value('v'), call.get('shape'), call.get('cols')];
  const given = Array.isArray(shape) && !cols ? shape : cols ? [shape, cols] : [shape];
  if (!given.every(isValue) || given.length > 2)
    throw new Mistake('reshape is written reshape(v, (rows, cols)) or reshape(M, -1).');
  const [sizes, node] = [given.map((size: Value): number => wholeNumber('a size', size)), entriesOf(value)];
  const known = sizes.reduce((total: number, size: number): number => (size === -1 ? total : total * size), 1);
  const [rows, width = 1] = sizes.map((size: number): number => (size === -1 ? node.length / known : size));
  if (!(rows > 0 && width > 0 && Number.isInteger(rows) && Number.isInteger(width) && rows * width === node.length))
    throw new Mistake(`${shapeOf(value)} cannot take the shape (${sizes.join(', ')}). The entries must be as many.`);
  return sizes.length === 1 ? node : heldMatrix(graph, node, rows);
}

/** The n-th differences of neighbours, by default along the last axis. */
export function diff(graph: Graph, call: Call): Value {
  let value = call.value('v');
  const [axis, n] = [call.axisOf(value) ?? 1, call.whole('n') ?? 1];
  const length = !isMatrix(value) ? value.length : axis === 0 ? value.rows : value.cols;
  if (n < 0 || n >= length)
    throw new Mistake(`there are ${length} entries along this axis, too few for ${n} differences.`);
  const part = (whole: Value, stride: Stride): Value => {
    if (!isMatrix(whole)) return gathered(graph, strided(whole.length, stride), whole);
    return blockOf(graph, whole, axis === 0 ? stride : run(0, whole.rows), axis === 1 ? stride : run(0, whole.cols));
  };
  for (let count = length - 1; count >= length - n; count--)
    value = binary(graph, '-', part(value, run(1, count)), part(value, run(0, count)));
  return value;
}

/** A vector's diagonal matrix, or a matrix's diagonal. */
export function diag(graph: Graph, call: Call): Value {
  const value = call.value('v');
  return isMatrix(value) ? diagonalOf(graph, value) : diagonalMatrix(graph, value);
}

export function trace(graph: Graph, call: Call): Value {
  const value = call.value('v');
  if (!isMatrix(value)) throw new Mistake(`trace takes a matrix, but this is ${shapeOf(value)}.`);
  return (value.rows === value.cols && value.trace?.()) || graph.sum(diagonalOf(graph, value));
}

function diagonalOf(graph: Graph, matrix: MatrixValue): Node {
  const { rows, cols } = matrix;
  return gathered(graph, strided(rows * cols, run(0, Math.min(rows, cols), cols + 1)), entriesOf(matrix));
}
