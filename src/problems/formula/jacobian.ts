import { imageOf } from '../../backend/cpu/products.js';
import { difference, largest } from '../../backend/cpu/vectors.js';
import { columnSizes, type StoredMatrix } from '../../backend/matrix.js';
import { randomStream, randomVector } from '../../base/random.js';
import { complete, type Task } from '../../base/task.js';
import { assemble, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { matrixProduct } from '../../linalg/matrix-product.js';
import { symmetricPart } from '../../linalg/symmetric.js';
import type { Side } from '../../model/point.js';
import { entryOf, forEachEntry, inOrder, isEntrywise, type LinearMap, lengthsOf, type Node } from './node.js';

/** Forming one product may take this much beyond a pass over its factors: about a second, and 400 MB. */
const MOST_WORK = 2 ** 27;
const MOST_ENTRIES = 2 ** 24;
/** The Jacobian of a product with a matrix variable repeats its matrix for each column, so it is formed only if small or sparse. */
const REPEATED = { always: 2 ** 18, perEntry: 4 };
/** A row of a Hessian must be right to about three digits of its largest entry. */
const MOST_ASYMMETRY = 2 ** -10;

/** A number stands for that multiple of the identity, and 0 for a zero matrix of any shape. */
export type Jacobian = StoredMatrix | number;

/**
 * The matrix of an affine node in a variable of length n. Undefined if it is too costly to form.
 * `valuesOf` gives the factors that depend on the opponent, if there are any.
 */
export function jacobianOf(
  root: Node,
  side: Side,
  n: number,
  valuesOf?: (factor: Node) => Float64Array,
): Jacobian | undefined {
  const nodes = inOrder(root).filter(({ depends }: Node): boolean => depends[side]);
  const found = new Map<Node, Jacobian>();
  const lastUse = new Map(nodes.flatMap((node: Node) => node.args.map((arg: Node): [Node, Node] => [arg, node])));
  for (const node of nodes) {
    const factor =
      node.operator === 'times' ? (node.args.find((arg: Node): boolean => !arg.depends[side]) as Node) : undefined;
    const factors = factor && (factor.values ?? valuesOf?.(factor));
    const jacobian =
      node.operator === side ? 1 : chainRule(node, (arg: Node): Jacobian => found.get(arg) ?? 0, n, factors);
    if (jacobian === undefined) return undefined;
    found.set(node, jacobian);
    for (const arg of node.args) if (lastUse.get(arg) === node) found.delete(arg);
  }
  return found.get(root) ?? 0;
}

/** The nodes that depend on a player, and are affine in it wherever the opponent stands. */
export function affineNodes(root: Node, side: Side): Set<Node> {
  return builtFrom(
    root,
    side,
    ({ operator, map }: Node, varying: number): boolean =>
      map !== undefined || operator === 'sum' || operator === 'plus' || (operator === 'times' && varying === 1),
  );
}

/** The nodes of which each entry depends on one of the player's coordinates at most. */
export function pickingNodes(root: Node, side: Side): Set<Node> {
  return builtFrom(root, side, ({ operator, map }: Node, varying: number): boolean => {
    if (!map) return isEntrywise(operator) && varying === 1;
    const { matrix, transposed } = map;
    if (matrix.kind !== 'sparse') return false;
    if (transposed) return new Set(matrix.indices).size === matrix.indices.length;
    return matrix.indptr.every((end: number, i: number): boolean => i === 0 || end <= matrix.indptr[i - 1] + 1);
  });
}

/** The nodes that come from a player's variable by operations that `keeps` accepts, given how many of their arguments vary. */
function builtFrom(root: Node, side: Side, keeps: (node: Node, varying: number) => boolean): Set<Node> {
  const found = new Set<Node>();
  for (const node of inOrder(root).filter(({ depends }: Node): boolean => depends[side])) {
    const varying = node.args.filter(({ depends }: Node): boolean => depends[side]);
    if (
      node.operator === side ||
      (varying.every((arg: Node): boolean => found.has(arg)) && keeps(node, varying.length))
    )
      found.add(node);
  }
  return found;
}

/** The diagonal of leftᵀ·diag(weights)·right. */
export function diagonalOfProduct(left: Jacobian, weights: Float64Array, right: Jacobian, n: number): Float64Array {
  const diagonal = new Float64Array(n);
  const [visited, other] = typeof right === 'number' ? [right, left] : [left, right];
  complete(
    forEachNonzero(visited, n, (i: number, j: number, value: number): void => {
      diagonal[j] += entryOf(weights, i) * value * entryAt(other, i, j);
    }),
  );
  return diagonal;
}

function entryAt(jacobian: Jacobian, i: number, j: number): number {
  if (typeof jacobian === 'number') return i === j ? jacobian : 0;
  if (jacobian.kind === 'dense') return jacobian.data[i * jacobian.cols + j];
  const { indptr, indices, data } = jacobian;
  for (let [low, high] = [indptr[i], indptr[i + 1]]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (indices[middle] === j) return data[middle];
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** The Hessian of a quadratic in one player's variable, from its gradient. Undefined if it is too costly or inexact to form. */
export function hessianFrom(gradient: Node, side: Side, n: number): Jacobian | undefined {
  const jacobian = jacobianOf(gradient, side, n);
  const hessian = typeof jacobian === 'object' ? symmetricPart(jacobian) : jacobian;
  if (hessian !== jacobian && hasCancelled(jacobian as StoredMatrix, hessian as StoredMatrix)) return undefined;
  return hessian !== undefined && largestEntry(hessian) === 0 ? 0 : hessian;
}

/**
 * A Hessian is symmetric, so a row that differs much from its column holds only rounding errors. That happens to an
 * intercept that is centred away. Scaling would magnify such a row into curvature that f does not have.
 */
function hasCancelled(formed: StoredMatrix, symmetric: StoredMatrix): boolean {
  const [probe, sizes] = [randomVector(formed.rows, randomStream(1)), columnSizes(symmetric)];
  const asymmetry = difference(imageOf(formed, probe), imageOf(formed, probe, true));
  return asymmetry.some((entry: number, i: number): boolean => Math.abs(entry) > MOST_ASYMMETRY * sizes[i]);
}

export function largestEntry(jacobian: Jacobian): number {
  return typeof jacobian === 'number' ? Math.abs(jacobian) : jacobian.largest;
}

function chainRule(
  { operator, args, length, map }: Node,
  known: (arg: Node) => Jacobian,
  n: number,
  factors: Float64Array | undefined,
): Jacobian | undefined {
  const [a] = args;
  if (map) return product(map, known(a), n);
  if (operator === 'sum') return product({ matrix: ones(a.length), transposed: true }, known(a), n);
  const [left, right] = args.map((arg: Node): Jacobian | undefined =>
    arg.length < length ? product({ matrix: ones(length), transposed: false }, known(arg), n) : known(arg),
  );
  if (left === undefined || right === undefined) return undefined;
  if (factors) return scaledRows(factors, left || right, n);
  if (left === 0 || right === 0) return left || right;
  if (typeof left === 'number' && typeof right === 'number') return left + right;
  return complete(
    assemble(length, n, function* (visit: Visit): Task<void> {
      yield* forEachNonzero(left, n, visit);
      yield* forEachNonzero(right, n, visit);
    }),
  );
}

function ones(rows: number): StoredMatrix {
  return complete(
    assemble(rows, 1, (visit: Visit): Task<void> => forEachNonzero(1, rows, (i: number): void => visit(i, 0, 1))),
  );
}

function scaledRows(factors: Float64Array, jacobian: Jacobian, n: number): Jacobian {
  if (jacobian === 0 || largest(factors) === 0) return 0;
  if (typeof jacobian === 'number' && factors.length === 1) return factors[0] * jacobian;
  const entries = (visit: Visit): Task<void> =>
    forEachNonzero(jacobian, n, (i: number, j: number, value: number): void =>
      visit(i, j, entryOf(factors, i) * value),
    );
  return complete(assemble(typeof jacobian === 'number' ? n : jacobian.rows, n, entries));
}

function product(map: LinearMap, jacobian: Jacobian, n: number): Jacobian | undefined {
  const { matrix, transposed, columns = 1 } = map;
  const [[rows, cols], isAsStored, entries] = [
    lengthsOf(map),
    !transposed && columns === 1,
    columns * matrix.data.length,
  ];
  if (jacobian === 0) return 0;
  if (jacobian === 1 && isAsStored) return matrix;
  if (columns > 1 && entries > Math.max(REPEATED.always, REPEATED.perEntry * (rows + cols))) return undefined;
  const timesNumber = (factor: number): StoredMatrix =>
    complete(
      assemble(rows, cols, (visit: Visit): undefined => {
        forEachEntry(map, (i: number, j: number, value: number): void => visit(i, j, factor * value));
      }),
    );
  if (typeof jacobian === 'number') return timesNumber(jacobian);
  let work = 0;
  forEachEntry(map, (_: number, k: number): void => {
    work += jacobian.kind === 'sparse' ? jacobian.indptr[k + 1] - jacobian.indptr[k] : n;
  });
  const extra = work - entries - jacobian.data.length;
  if (extra > MOST_WORK || Math.min(extra, rows * n) > MOST_ENTRIES) return undefined;
  return complete(matrixProduct(isAsStored ? matrix : timesNumber(1), jacobian, true));
}
