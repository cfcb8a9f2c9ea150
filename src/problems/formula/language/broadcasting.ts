import { gathered, run, strided } from '../gathers.js';
import type { Graph } from '../graph.js';
import type { Node } from '../node.js';
import { checkSize, entriesOf, heldMatrix, isMatrix, shapeOf, type Value } from './matrices.js';
import { Mistake } from './source.js';

/** Applies an entrywise operation to one value, which keeps its shape. */
export function entrywiseOf(graph: Graph, a: Value, apply: (a: Node) => Node): Value {
  return isMatrix(a) ? heldMatrix(graph, apply(entriesOf(a)), a.rows) : apply(a);
}

/** Applies an entrywise operation to two values, by NumPy's rules: a vector is a row, and a size of 1 is repeated. */
export function broadcast(graph: Graph, a: Value, b: Value, apply: (a: Node, b: Node) => Node): Value {
  const [left, right] = [sizesOf(a), sizesOf(b)];
  const [rows, cols] = [Math.max(left[0], right[0]), Math.max(left[1], right[1])];
  const fits = ([height, width]: readonly number[]): boolean => [1, rows].includes(height) && [1, cols].includes(width);
  if (!fits(left) || !fits(right))
    throw new Mistake(`this joins ${shapeOf(a)} and ${shapeOf(b)} entry by entry. ${mendFor(a, b)}`);
  checkSize(rows * cols);
  const widened = (value: Value, [height, width]: readonly number[]): Node => {
    const node = entriesOf(value);
    if (node.length === 1) return node;
    const [down, across] = [run(0, rows, height > 1 ? width : 0), run(0, cols, width > 1 ? 1 : 0)];
    return node.length === rows * cols ? node : gathered(graph, strided(node.length, down, across), node);
  };
  const node = apply(widened(a, left), widened(b, right));
  return isMatrix(a) || isMatrix(b) ? heldMatrix(graph, graph.repeated(node, rows * cols), rows) : node;
}

function sizesOf(value: Value): readonly [rows: number, cols: number] {
  return isMatrix(value) ? [value.rows, value.cols] : [1, value.length];
}

function mendFor(a: Value, b: Value): string {
  if (!isMatrix(a) && !isMatrix(b)) return 'Give them one length, or map one by a matrix with @.';
  const isColumn = (v: Value, matrix: Value): boolean => !isMatrix(v) && isMatrix(matrix) && v.length === matrix.rows;
  return isColumn(a, b) || isColumn(b, a)
    ? 'A vector counts as a row. For a column, write v[:, None].'
    : 'Each size must be the same in both, or 1. Matrices are multiplied with @.';
}
