import type { EntrywiseFunction } from '../../backend/entrywise.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { complete } from '../../base/task.js';
import { forEachNonzero, type Visit } from '../../linalg/assemble.js';
import type { Pair, Side } from '../../model/point.js';

/** A stretch of the formula's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** `max` and `norm` make one number of each run of neighbouring entries. No corner is left in a formula that is solved. */
export type CornerName = 'abs' | 'maximum' | 'max' | 'norm';

export type Operator = Side | 'constant' | 'linear' | 'sum' | 'logsumexp' | CornerName | EntrywiseFunction;

/** A vector that f is computed from. A scalar is one of length 1, which entrywise operators repeat as needed. */
export interface Node {
  /** A node's id is greater than the ids of its arguments. */
  readonly id: number;
  readonly operator: Operator;
  readonly args: readonly Node[];
  readonly length: number;
  readonly depends: Pair<boolean>;
  /** The node's degree as a polynomial in x and y together, or Infinity if it is not one. */
  readonly degree: number;
  /** The text that first gave rise to the node. */
  readonly span: Span;
  /** Only a constant has values. */
  readonly values?: Float64Array;
  /** Only a 'linear' node has a map. */
  readonly map?: LinearMap;
}

export interface LinearMap {
  readonly matrix: StoredMatrix;
  readonly transposed: boolean;
  /** The matrix multiplies one of this many columns, which is held row by row. The default is 1. */
  readonly columns?: number;
}

/** Visits the nonzero entries of a map, as it is applied. */
export function forEachEntry({ matrix, transposed, columns = 1 }: LinearMap, visit: Visit): void {
  const inEachColumn: Visit = (i: number, j: number, value: number): void => {
    for (let c = 0; c < columns; c++)
      visit((transposed ? j : i) * columns + c, (transposed ? i : j) * columns + c, value);
  };
  complete(forEachNonzero(matrix, 0, transposed || columns > 1 ? inEachColumn : visit));
}

/** The lengths of a map's result and of its argument. */
export function lengthsOf({ matrix, transposed, columns = 1 }: LinearMap): [result: number, argument: number] {
  return transposed ? [columns * matrix.cols, columns * matrix.rows] : [columns * matrix.rows, columns * matrix.cols];
}

export function isCorner(operator: Operator): operator is CornerName {
  return operator === 'abs' || operator === 'maximum' || operator === 'max' || operator === 'norm';
}

const NOT_ENTRYWISE: readonly Operator[] = ['x', 'y', 'constant', 'linear', 'sum', 'logsumexp'];

export function isEntrywise(operator: Operator): operator is EntrywiseFunction {
  return !NOT_ENTRYWISE.includes(operator) && !isCorner(operator);
}

/** Whether a node's function is undefined for some arguments. */
export function hasDomain({ operator, args }: Node): boolean {
  if (operator !== 'power') return operator === 'log' || operator === 'sqrt' || operator === 'reciprocal';
  return args[1].values?.some((exponent: number): boolean => exponent < 0 || !Number.isInteger(exponent)) === true;
}

/** Splits a node into its constant factor, if it has one, and the rest. */
export function factored(node: Node): [factor: Node | undefined, rest: Node] {
  return node.operator === 'times' && node.args[0].values ? [node.args[0], node.args[1]] : [undefined, node];
}

export function isPositive({ values }: Node): boolean {
  return values?.every((entry: number): boolean => entry > 0) === true;
}

/** Whether a node is the logarithm of a positive multiple of `u`. */
export function isLogarithmOf({ operator, args }: Node, u: Node): boolean {
  if (operator !== 'log') return false;
  const [factor, rest] = factored(args[0]);
  return rest === u && (!factor || isPositive(factor));
}

/** The value of a node that is a constant scalar. */
export function numberOf({ values, length }: Node): number | undefined {
  return length === 1 ? values?.[0] : undefined;
}

/** Entry i of a vector that may be a repeated scalar. */
export function entryOf(values: Float64Array, i: number): number {
  return values[values.length > 1 ? i : 0];
}

/** A node and all that it is computed from, each after its arguments. */
export function inOrder(root: Node): Node[] {
  const found = new Set([root]);
  for (const node of found) for (const arg of node.args) found.add(arg);
  return [...found].sort((a: Node, b: Node): number => a.id - b.id);
}
