// This file sizes a formula's second derivatives by the chain rule, with magnitudes in place of numbers so that nothing cancels.
import { bothProducts } from '../../backend/cpu/both-products.js';
import { applyToNumbers } from '../../backend/cpu/entrywise.js';
import { absolute, entrywise, extremes, largest, scaled, sum } from '../../backend/cpu/vectors.js';
import { cached } from '../../base/cached.js';
import type { Task } from '../../base/task.js';
import type { CouplingSizes, HessianSizes } from '../../constants/units.js';
import { bothOf, OTHER, type Point, SIDES, type Side } from '../../model/point.js';
import { affineNodes, diagonalOfProduct, jacobianOf } from './jacobian.js';
import { entryOf, inOrder, type LinearMap, lengthsOf, type Node, type Operator } from './node.js';
import { valueAt } from './program.js';

/**
 * The slope and the curvature of the functions that level off, where they bend most. Their values at the start would say
 * nothing of the solution.
 */
const AT_THE_BEND: Partial<Record<Operator, readonly [slope: number, curvature: number]>> = {
  softplus: [1 / 2, 1 / 4],
  sigmoid: [1 / 4, 1 / 10],
  tanh: [1, 3 / 4],
  sin: [1, 1],
  cos: [1, 1],
};
const EXPONENTS: Partial<Record<Operator, number>> = { square: 2, sqrt: 1 / 2, reciprocal: -1 };
/** The entries in a row of a matrix variable get one size if theirs are within this factor. */
const ALIKE = 16;
const ONE = Float64Array.of(1);

/** The sizes of a node's derivatives: the first in each argument, and the second if it is not linear in them. */
interface Derivatives {
  readonly slopes: readonly Float64Array[];
  readonly curvature?: Float64Array;
}

/** A vector for each node that has been reached. */
type Sizes = Map<Node, Float64Array>;

/** What a node adds for its argument k, beside what it hands down. */
type Source = (node: Node, k: number) => Float64Array | undefined;

export function* hessianSizes(f: Node, start: Point): Task<HessianSizes> {
  const all = inOrder(f);
  const values = yield* valuesOf(all, start);
  const nodes = all.filter(({ args }: Node): boolean => args.length > 0);
  const derivatives = new Map(nodes.map((node: Node): [Node, Derivatives] => [node, derivativesOf(node, values)]));
  const slopeOf = (node: Node, k: number): Float64Array => (derivatives.get(node) as Derivatives).slopes[k];
  const atVariable = (sizes: Sizes, side: Side): Float64Array =>
    sizes.get(all.find(({ operator }: Node): boolean => operator === side) as Node) ??
    new Float64Array(start[side].length);

  /** Hands sizes down from f to the nodes that `reaches` accepts, through the slopes to this power. */
  function* pulledBack(sizes: Sizes, power: 1 | 2, reaches: (node: Node) => boolean, source?: Source): Task<Sizes> {
    for (const node of [...nodes].reverse()) {
      const [above, { map, args }] = [sizes.get(node), node];
      for (const [k, arg] of args.entries()) {
        if (!reaches(arg)) continue;
        const [own, slope] = [source?.(node, k), slopeOf(node, k)];
        if (own) add(sizes, arg, own, widthOf(node));
        if (above && map) add(sizes, arg, magnitudesTimes({ ...map, transposed: !map.transposed }, above, power));
        else if (above) add(sizes, arg, product(above, power === 1 ? slope : entrywise(slope, slope)), widthOf(node));
      }
      yield;
    }
    return sizes;
  }

  const varies = (node: Node): boolean => !node.values;
  let weights = yield* pulledBack(new Map([[f, ONE]]), 1, varies);
  const weightOf = (node: Node): Float64Array => weights.get(node) as Float64Array;
  const bendOf = (node: Node): Float64Array | undefined => {
    const { curvature } = derivatives.get(node) as Derivatives;
    return curvature && product(weightOf(node), curvature);
  };
  const curvatures = yield* pulledBack(new Map(), 2, varies, bendOf);
  const diagonal = bothOf((side: Side): Float64Array => atVariable(curvatures, side));
  // A product such as x @ P @ x has its curvature in no function, but in the Jacobians of its factors.
  for (const side of SIDES) {
    const [affine, n] = [affineNodes(f, side), start[side].length];
    for (const node of nodes) {
      if (node.operator !== 'times' || !node.args.every((arg: Node) => affine.has(arg) && arg.length === node.length))
        continue;
      const [u, v] = node.args.map((arg: Node) =>
        jacobianOf(arg, side, n, (factor: Node) => values.get(factor) as Float64Array),
      );
      if (u === undefined || v === undefined) continue;
      for (const [j, entry] of diagonalOfProduct(u, weightOf(node), v, n).entries())
        diagonal[side][j] += 2 * Math.abs(entry);
      yield;
    }
  }

  const isMixed = ({ depends }: Node): boolean => depends.x && depends.y;
  const couplers = nodes.filter(
    (node: Node): boolean =>
      isMixed(node) &&
      (derivatives.get(node)?.curvature !== undefined || (node.operator === 'times' && node.args.every(varies))),
  );
  const belowCouplers = new Set(couplers.flatMap(({ args }: Node): readonly Node[] => args));
  for (const node of belowCouplers) for (const arg of node.args) belowCouplers.add(arg);

  const coupling = all.filter((node: Node): boolean => belowCouplers.has(node));

  /** How much these nodes change when the players move by so much. */
  function* pushedForward(moves: Partial<Point>, through: readonly Node[]): Task<Sizes> {
    const changes: Sizes = new Map();
    for (const node of through) {
      const move = moves[node.operator as Side];
      if (move) changes.set(node, move);
      for (const [k, arg] of node.args.entries()) {
        const below = changes.get(arg);
        if (below && node.map) add(changes, node, magnitudesTimes(node.map, below, 1));
        else if (below) add(changes, node, product(below, slopeOf(node, k)), widthOf(node));
      }
      yield;
    }
    return changes;
  }

  function* couplingWithin(distances: Point): Task<CouplingSizes> {
    const changes = yield* pushedForward(
      distances,
      coupling.filter(({ degree }: Node): boolean => degree === 1),
    );
    const vanishing = new Set(
      [...changes.keys()].filter((node: Node): boolean => values.get(node)?.includes(0) === true),
    );
    for (const node of vanishing) {
      const change = changes.get(node) as Float64Array;
      values.set(
        node,
        (values.get(node) as Float64Array).map((entry: number, i: number): number => entry || change[i]),
      );
    }
    for (const node of nodes)
      if (node.args.some((arg: Node): boolean => vanishing.has(arg)))
        derivatives.set(node, derivativesOf(node, values));
    if (vanishing.size > 0) weights = yield* pulledBack(new Map([[f, ONE]]), 1, varies);
    return coupled;
  }

  function* coupled(side: Side, moves: Float64Array): Task<Float64Array> {
    const changes = yield* pushedForward({ [OTHER[side]]: moves }, largest(moves) === 0 ? [] : coupling);
    const source: Source = (node: Node, k: number): Float64Array | undefined => {
      const [a, b] = node.args.map((arg: Node): Float64Array | undefined => changes.get(arg));
      const [factor, change] = node.operator === 'times' ? [weightOf(node), k === 0 ? b : a] : [bendOf(node), a ?? b];
      return factor && change && product(factor, change);
    };
    return atVariable(yield* pulledBack(new Map(), 1, (node: Node): boolean => node.depends[side], source), side);
  }
  return { diagonal, couplingWithin };
}

function* valuesOf(nodes: readonly Node[], point: Point): Task<Sizes> {
  const values: Sizes = new Map();
  const asConstant = (arg: Node): Node => ({ ...arg, operator: 'constant', args: [], values: values.get(arg) });
  for (const node of nodes) {
    values.set(node, node.values ?? valueAt({ ...node, args: node.args.map(asConstant) }, point));
    yield;
  }
  return values;
}

function derivativesOf(node: Node, values: Sizes): Derivatives {
  const { operator, args, length } = node;
  const sizeOf = (arg: Node): Float64Array =>
    arg.values ? absolute(arg.values) : awayFromZero(values.get(arg) as Float64Array);
  const uniform = (slope: number, curvature: number): Derivatives => ({
    slopes: args.map((): Float64Array => Float64Array.of(slope)),
    curvature: Float64Array.of(curvature),
  });
  const known = AT_THE_BEND[operator];
  if (known) return uniform(...known);
  if (operator === 'plus' || operator === 'sum' || operator === 'linear') return { slopes: [ONE, ONE] };
  if (operator === 'times') return { slopes: [sizeOf(args[1]), sizeOf(args[0])] };
  if (operator === 'logaddexp') {
    // A logsumexp along an axis is a tree of these, in which all the exponentials are taken as equal.
    const share = exponentials(args[0]) / exponentials(node);
    return {
      slopes: [Float64Array.of(share), Float64Array.of(1 - share)],
      curvature: Float64Array.of(share * (1 - share)),
    };
  }
  if (operator === 'logsumexp') return uniform(1 / args[0].length, 1 / args[0].length);
  if (operator === 'exp') {
    // An exponent has no unit, so the entries are alike, however far apart they start.
    const mean = sum(values.get(node) as Float64Array) / length;
    return uniform(mean, mean);
  }
  const [sizes, second] = [sizeOf(args[0]), args[1]?.values];
  const each = (entry: (size: number, parameter: number) => number): Float64Array =>
    new Float64Array(length).map((_: number, i: number): number =>
      Math.abs(entry(entryOf(sizes, i), second ? entryOf(second, i) : (EXPONENTS[operator] ?? 0))),
    );
  if (operator === 'huber')
    return { slopes: [each((u: number, delta: number) => applyToNumbers('clip', u, delta))], curvature: ONE };
  // The slope of a logarithm is that of the power 0, without the factor.
  const factor = (p: number): number => (operator === 'log' ? 1 : p);
  return {
    slopes: [each((u: number, p: number): number => factor(p) * u ** (p - 1))],
    curvature: each((u: number, p: number): number => factor(p) * (p - 1) * u ** (p - 2)),
  };
}

const counts = new WeakMap<Node, number>();

/** The number of exponentials that each entry of a node is the logarithm of the sum of. */
function exponentials(node: Node): number {
  const { operator, args, map } = node;
  return cached(counts, node, (): number =>
    operator === 'logaddexp' ? exponentials(args[0]) + exponentials(args[1]) : map ? exponentials(args[0]) : 1,
  );
}

/** An entry that starts at 0 will not stay there, so it takes the mean size of its neighbours, or else 1. */
function awayFromZero(values: Float64Array): Float64Array {
  const sizes = absolute(values);
  const mean = sum(sizes) / sizes.length || 1;
  return sizes.map((size: number): number => size || mean);
}

/** The number of entries that a node's operation runs over. */
function widthOf({ length, args }: Node): number {
  return Math.max(length, args[0].length);
}

function product(a: Float64Array, b: Float64Array): Float64Array {
  if (a.length === b.length) return entrywise(a, b);
  return a.length === 1 ? scaled(a[0], b) : scaled(b[0], a);
}

/** Adds `width` terms to a node's sizes. A scalar node takes their sum. */
function add(sizes: Sizes, node: Node, terms: Float64Array, width = node.length): void {
  const total = sizes.get(node) ?? new Float64Array(node.length);
  for (let i = 0; i < width; i++) total[node.length > 1 ? i : 0] += entryOf(terms, i);
  sizes.set(node, total);
}

/** Applies a map with the magnitudes of its entries, to this power, in their place. */
function magnitudesTimes(map: LinearMap, v: Float64Array, power: 1 | 2): Float64Array {
  const { matrix, transposed, columns = 1 } = map;
  const out = new Float64Array(lengthsOf(map)[0]);
  const [left, right] = [new Float64Array(matrix.rows), new Float64Array(matrix.cols)];
  const column = transposed ? left : right;
  for (let c = 0; c < columns; c++) {
    for (let i = 0; i < column.length; i++) column[i] = v[i * columns + c];
    const image = bothProducts(matrix, left, right, { scale: 1, power })[transposed ? 1 : 0];
    for (let i = 0; i < image.length; i++) out[i * columns + c] = image[i];
  }
  // A multinomial fit is flat along equal changes of all classes, and its iterates avoid those only if the classes share a unit.
  for (let start = 0; columns > 1 && start < out.length; start += columns) {
    const row = out.subarray(start, start + columns);
    const { least, greatest } = extremes(row);
    if (greatest <= ALIKE * least) row.fill(sum(row) / columns);
  }
  return out;
}
