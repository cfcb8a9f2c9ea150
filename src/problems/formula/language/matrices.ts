import { MAX_DIMENSION } from '../../../backend/limits.js';
import { denseRow, type StoredMatrix } from '../../../backend/matrix.js';
import { complete } from '../../../base/task.js';
import { assemble, type Visit } from '../../../linalg/assemble.js';
import { type Gather, gathered, groupSums, run, scattered, stretched, strided, transposed } from '../gathers.js';
import type { Graph } from '../graph.js';
import type { Node } from '../node.js';
import { Mistake } from './source.js';

/**
 * A matrix in a formula. Most are only ever applied to something, so sums and products of them are formed only if
 * their entries are asked for. Every node that stands for a matrix holds it row by row.
 */
export interface MatrixValue {
  readonly rows: number;
  readonly cols: number;
  /** The number of matrices that a product with this one goes through. */
  readonly factors: number;
  /** The matrix is built from stored ones and numbers, and depends on no variable. */
  readonly isData: boolean;
  /** The entries are at hand, as those of a variable are. */
  readonly isHeld: boolean;
  /** Multiplies by a vector, or by a matrix of as many rows as this has columns. */
  readonly apply: (v: Node) => Node;
  readonly applyTransposed: (v: Node) => Node;
  readonly entries: () => Node;
  readonly transposedEntries: () => Node;
  /** A product has a way to its trace that does not form it. */
  readonly trace?: () => Node;
}

export type Value = Node | MatrixValue;

export function isMatrix(value: Value): value is MatrixValue {
  return 'rows' in value;
}

export function shapeOf(value: Value): string {
  if (isMatrix(value)) return `a ${value.rows}×${value.cols} matrix`;
  return value.length === 1 ? 'one number' : `a vector of ${value.length}`;
}

export function entriesOf(value: Value): Node {
  if (!isMatrix(value)) return value;
  checkSize(value.rows * value.cols);
  return value.entries();
}

export function checkSize(entries: number): void {
  if (entries > MAX_DIMENSION)
    throw new Mistake(
      `this needs ${entries} entries, past the limit of ${MAX_DIMENSION}. Multiply by a vector first, with @.`,
    );
}

export function storedMatrix(graph: Graph, matrix: StoredMatrix): MatrixValue {
  const { rows, cols } = matrix;
  const entries = once((): Node => {
    checkSize(rows * cols);
    const [values, line] = [new Float64Array(rows * cols), new Float64Array(cols)];
    for (let i = 0; i < rows; i++) values.set(denseRow(matrix, i, line), i * cols);
    return graph.constant(values);
  });
  const product =
    (isTransposed: boolean) =>
    (v: Node): Node => {
      const columns = v.length / (isTransposed ? rows : cols);
      checkSize(columns * (isTransposed ? cols : rows));
      return graph.linear({ matrix, transposed: isTransposed, columns }, v);
    };
  return {
    rows,
    cols,
    factors: 1,
    isData: true,
    isHeld: false,
    apply: product(false),
    applyTransposed: product(true),
    entries,
    transposedEntries: once((): Node => transposed(graph, entries(), rows)),
  };
}

/** The matrix whose entries a node holds. */
export function heldMatrix(graph: Graph, node: Node, rows: number): MatrixValue {
  const [{ values }, cols] = [node, node.length / rows];
  const turned = once((): Node => transposed(graph, node, rows));
  const asStored = once((): MatrixValue => storedMatrix(graph, storedFrom(values as Float64Array, rows, cols)));
  return {
    rows,
    cols,
    factors: 1,
    isData: values !== undefined,
    isHeld: true,
    apply: (v: Node): Node => (values ? asStored().apply(v) : bilinear(graph, node, rows, v)),
    applyTransposed: (v: Node): Node => (values ? asStored().applyTransposed(v) : bilinear(graph, turned(), cols, v)),
    entries: (): Node => node,
    transposedEntries: turned,
  };
}

export function diagonalMatrix(graph: Graph, diagonal: Node): MatrixValue {
  const n = diagonal.length;
  const apply = (v: Node): Node => graph.times(stretched(graph, diagonal, v.length / n), v);
  const entries = (): Node => {
    checkSize(n * n);
    return scattered(graph, strided(n * n, run(0, n, n + 1)), diagonal);
  };
  const shape = { rows: n, cols: n, factors: 1, isData: diagonal.values !== undefined, isHeld: false };
  const trace = (): Node => graph.sum(diagonal);
  return { ...shape, apply, applyTransposed: apply, entries, transposedEntries: entries, trace };
}

export function transposeOf(a: MatrixValue): MatrixValue {
  const { rows, cols, apply, applyTransposed, entries, transposedEntries } = a;
  return {
    ...a,
    rows: cols,
    cols: rows,
    apply: applyTransposed,
    applyTransposed: apply,
    entries: transposedEntries,
    transposedEntries: entries,
  };
}

export function productOfMatrices(graph: Graph, a: MatrixValue, b: MatrixValue): MatrixValue {
  // A stored factor is applied to the other's entries, so that it is never multiplied out.
  const fromRight = b.isData && (!a.isData || a.rows < b.cols);
  const formed = once((): Node => (fromRight ? b.applyTransposed(entriesOf(transposeOf(a))) : a.apply(entriesOf(b))));
  const turned = once((): Node => transposed(graph, formed(), fromRight ? b.cols : a.rows));
  return {
    rows: a.rows,
    cols: b.cols,
    factors: a.factors + b.factors,
    isData: a.isData && b.isData,
    isHeld: false,
    apply: (v: Node): Node => a.apply(b.apply(v)),
    applyTransposed: (v: Node): Node => b.applyTransposed(a.applyTransposed(v)),
    entries: fromRight ? turned : formed,
    transposedEntries: fromRight ? formed : turned,
    trace: (): Node => graph.sum(graph.times(entriesOf(transposeOf(a)), entriesOf(b))),
  };
}

export function sumOfMatrices(graph: Graph, a: MatrixValue, b: MatrixValue): MatrixValue {
  return {
    ...partByPart(a, (part: (matrix: MatrixValue) => Node): Node => graph.plus(part(a), part(b))),
    factors: a.factors + b.factors,
    isData: a.isData && b.isData,
  };
}

export function scaledMatrix(graph: Graph, factor: Node, a: MatrixValue): MatrixValue {
  return {
    ...partByPart(a, (part: (matrix: MatrixValue) => Node): Node => graph.times(factor, part(a))),
    factors: a.factors + 1,
    isData: a.isData && factor.values !== undefined,
  };
}

/** A linear combination of matrices, whose products and entries are that combination of theirs. */
function partByPart(
  { rows, cols }: MatrixValue,
  combined: (part: (matrix: MatrixValue) => Node) => Node,
): Omit<MatrixValue, 'factors' | 'isData'> {
  return {
    rows,
    cols,
    isHeld: false,
    apply: (v: Node): Node => combined((matrix: MatrixValue): Node => matrix.apply(v)),
    applyTransposed: (v: Node): Node => combined((matrix: MatrixValue): Node => matrix.applyTransposed(v)),
    entries: once((): Node => combined(entriesOf)),
    transposedEntries: once((): Node => combined((matrix: MatrixValue): Node => entriesOf(transposeOf(matrix)))),
  };
}

/** The product of two matrices that are given by their entries: term k of entry (i, j) is aᵢₖ·bₖⱼ. */
function bilinear(graph: Graph, a: Node, rows: number, b: Node): Node {
  const depth = a.length / rows;
  const columns = b.length / depth;
  const count = rows * columns * depth;
  checkSize(count);
  const terms = (name: string, { length }: Node, indexOf: Gather['indexOf']): Gather => ({
    name: `${name} ${depth} ${columns}`,
    length,
    count,
    indexOf,
  });
  const left = terms('left', a, (t: number): number => Math.floor(t / (columns * depth)) * depth + (t % depth));
  const right = terms('right', b, (t: number): number => (t % depth) * columns + (Math.floor(t / depth) % columns));
  return groupSums(graph, graph.times(gathered(graph, left, a), gathered(graph, right, b)), rows * columns);
}

function storedFrom(values: Float64Array, rows: number, cols: number): StoredMatrix {
  return complete(
    assemble(rows, cols, (visit: Visit): undefined => {
      for (let k = 0; k < values.length; k++) if (values[k] !== 0) visit(Math.floor(k / cols), k % cols, values[k]);
    }),
  );
}

function once<Result>(make: () => Result): () => Result {
  let made: Result | undefined;
  return (): Result => {
    made ??= make();
    return made;
  };
}
