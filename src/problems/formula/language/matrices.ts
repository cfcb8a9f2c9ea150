import type { StoredMatrix } from '../../../backend/matrix.js';
import type { Graph } from '../graph.js';
import type { Node } from '../node.js';

/** A matrix in a formula is only ever applied to vectors, so sums and products of them are never formed. */
export interface MatrixValue {
  readonly rows: number;
  readonly cols: number;
  /** The number of stored matrices that a product with this one goes through. */
  readonly factors: number;
  readonly apply: (v: Node) => Node;
  readonly applyTransposed: (v: Node) => Node;
}

export type Value = Node | MatrixValue;

export function isMatrix(value: Value): value is MatrixValue {
  return 'rows' in value;
}

export function shapeOf(value: Value): string {
  if (isMatrix(value)) return `a ${value.rows}×${value.cols} matrix`;
  return value.length === 1 ? 'one number' : `a vector of ${value.length}`;
}

export function matrixValue(graph: Graph, matrix: StoredMatrix): MatrixValue {
  return {
    rows: matrix.rows,
    cols: matrix.cols,
    factors: 1,
    apply: (v: Node): Node => graph.linear({ matrix, transposed: false }, v),
    applyTransposed: (v: Node): Node => graph.linear({ matrix, transposed: true }, v),
  };
}

export function transposeOf({ rows, cols, factors, apply, applyTransposed }: MatrixValue): MatrixValue {
  return { rows: cols, cols: rows, factors, apply: applyTransposed, applyTransposed: apply };
}

export function productOfMatrices(a: MatrixValue, b: MatrixValue): MatrixValue {
  return {
    rows: a.rows,
    cols: b.cols,
    factors: a.factors + b.factors,
    apply: (v: Node): Node => a.apply(b.apply(v)),
    applyTransposed: (v: Node): Node => b.applyTransposed(a.applyTransposed(v)),
  };
}

export function sumOfMatrices(graph: Graph, a: MatrixValue, b: MatrixValue): MatrixValue {
  return {
    ...a,
    factors: a.factors + b.factors,
    apply: (v: Node): Node => graph.plus(a.apply(v), b.apply(v)),
    applyTransposed: (v: Node): Node => graph.plus(a.applyTransposed(v), b.applyTransposed(v)),
  };
}

export function scaledMatrix(graph: Graph, factor: Node, a: MatrixValue): MatrixValue {
  return {
    ...a,
    factors: a.factors + 1,
    apply: (v: Node): Node => graph.times(factor, a.apply(v)),
    applyTransposed: (v: Node): Node => graph.times(factor, a.applyTransposed(v)),
  };
}
