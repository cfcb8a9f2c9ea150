// This file finds the entropies and barriers that are added to a player's cost, and takes them out of f.
import type { Side } from '../../../model/point.js';
import { piecesOf } from '../../../sets/pieces.js';
import type { ConvexSet, Term } from '../../../sets/set.js';
import { noTerm } from '../../../sets/terms/term.js';
import type { Graph } from '../graph.js';
import { entryOf, factored, forEachEntry, inOrder, type Node } from '../node.js';
import type { Ranges } from '../proof/ranges.js';
import { impliedUpperBounds } from './reach.js';

/** f is `rest` plus the term for the minimiser, and `rest` less the term for the maximiser. */
export interface Split {
  readonly rest: Node;
  readonly term: Term;
}

/** A vector whose entry k is factors[k] times the player's coordinate indices[k]. */
interface Picked {
  readonly indices: Float64Array;
  readonly factors: Float64Array;
}

/** A node that is log(argument), or multiplier·log(argument) for the same coordinates. */
interface Logarithm {
  readonly node: Node;
  readonly argument: Picked;
  readonly multiplier?: Picked;
}

/** The result is undefined if the player's cost has no such term. */
export function splitTerm(graph: Graph, f: Node, side: Side, set: ConvexSet, ranges: Ranges): Split | undefined {
  if (!inOrder(f).some(({ operator, depends }: Node): boolean => operator === 'log' && depends[side])) return undefined;
  const coefficients = coefficientsIn(f, side === 'x' ? 1 : -1);
  const logarithms = [...coefficients.keys()].flatMap((node: Node): Logarithm | [] => logarithmOf(node, side) ?? []);
  if (logarithms.length === 0) return undefined;
  const term = noTerm(set.dimension);
  term.reach.set(impliedUpperBounds(set));
  const range = ranges.of(graph.variable(side, set.dimension));
  const { lower } = piecesOf(set);
  const isZero = (i: number): boolean => Math.min(range.upper[i], term.reach[i]) === 0;

  /** Adds a logarithm to the term, unless one of its entries is concave, may be undefined, or meets the other kind of term. */
  function takes({ node, argument: { indices, factors }, multiplier }: Logarithm): boolean {
    const weights = (coefficients.get(node) as Float64Array).map(
      (coefficient: number, k: number): number => coefficient * (multiplier ? entryOf(multiplier.factors, k) : 1),
    );
    const kind = multiplier ? 1 : -1;
    const fits = (weight: number, k: number): boolean => {
      const [i, factor] = [entryOf(indices, k), entryOf(factors, k)];
      const isDefined = lower[i] >= 0 && factor > 0 && Number.isFinite(weight * factor) && (kind > 0 || !isZero(i));
      return weight === 0 || (isDefined && kind * weight > 0 && kind * term.weights[i] >= 0);
    };
    if (!weights.every(fits)) return false;
    for (const [k, weight] of weights.entries()) {
      const i = entryOf(indices, k);
      // On a fixed coordinate the term is a constant. Left in, an entropy that rows hold at 0 would have no multipliers.
      if (weight === 0 || isZero(i) || range.lower[i] === range.upper[i]) continue;
      term.weights[i] += weight;
      if (multiplier) term.slopes[i] += weight * Math.log(entryOf(factors, k));
    }
    return true;
  }

  // A coordinate takes one kind of term, and entropy gains more from its map than a barrier does.
  logarithms.sort((a: Logarithm, b: Logarithm): number => Number(!a.multiplier) - Number(!b.multiplier));
  const taken = new Set(logarithms.filter(takes).map(({ node }: Logarithm): Node => node));
  return taken.size > 0 ? { rest: without(graph, f, taken), term } : undefined;
}

function isLinear(node: Node): boolean {
  return (
    node.map !== undefined || node.operator === 'sum' || node.operator === 'plus' || factored(node)[0] !== undefined
  );
}

/** The coefficient of each entry of the nodes that sign·f is a linear combination of. */
function coefficientsIn(f: Node, sign: number): Map<Node, Float64Array> {
  const coefficients = new Map<Node, Float64Array>([[f, Float64Array.of(sign)]]);
  for (const node of inOrder(f).reverse()) {
    const outer = coefficients.get(node);
    if (!outer || !isLinear(node)) continue;
    const factor = factored(node)[0]?.values;
    for (const arg of node.args.filter(({ degree }: Node): boolean => degree > 2)) {
      const inner = coefficients.get(arg) ?? new Float64Array(arg.length);
      coefficients.set(arg, inner);
      if (node.map) {
        forEachEntry(node.map, (i: number, j: number, value: number): void => {
          inner[j] += value * outer[i];
        });
        continue;
      }
      for (let k = 0; k < Math.max(node.length, arg.length); k++)
        inner[arg.length > 1 ? k : 0] += entryOf(outer, k) * (factor ? entryOf(factor, k) : 1);
    }
  }
  return coefficients;
}

function logarithmOf(node: Node, side: Side): Logarithm | undefined {
  const { operator, args, length } = node;
  const argumentOf = (log: Node): Picked | undefined =>
    log.operator === 'log' ? picked(log.args[0], side) : undefined;
  if (operator !== 'times') {
    const argument = argumentOf(node);
    return argument && { node, argument };
  }
  const [first, second] = args[0].operator === 'log' ? [args[1], args[0]] : args;
  const argument = argumentOf(second);
  const multiplier = argument && picked(first, side);
  if (!argument || !multiplier) return undefined;
  for (let k = 0; k < length; k++)
    if (entryOf(argument.indices, k) !== entryOf(multiplier.indices, k)) return undefined;
  return { node, argument, multiplier };
}

/** Sees through constant factors, slices, transposes and broadcasting. The result is undefined for any other node. */
function picked(node: Node, side: Side): Picked | undefined {
  const { operator, length, map, args } = node;
  const filled = (entry: (k: number) => number): Float64Array =>
    new Float64Array(length).map((_: number, k: number): number => entry(k));
  if (operator === side) return { indices: filled((k: number): number => k), factors: filled((): number => 1) };
  const factor = factored(node)[0]?.values;
  const inner = factor || map ? picked(args[args.length - 1], side) : undefined;
  if (!inner) return undefined;
  if (!map) {
    return {
      indices: filled((k: number): number => entryOf(inner.indices, k)),
      factors: filled((k: number): number => entryOf(inner.factors, k) * entryOf(factor as Float64Array, k)),
    };
  }
  const [indices, factors, counts] = [0, 0, 0].map((): Float64Array => new Float64Array(length));
  forEachEntry(map, (i: number, j: number, value: number): void => {
    indices[i] = inner.indices[j];
    factors[i] = value * inner.factors[j];
    counts[i]++;
  });
  return counts.every((count: number): boolean => count === 1) ? { indices, factors } : undefined;
}

/** f with 0 for the nodes that were taken, where they enter it linearly. Inside other terms they stay. */
function without(graph: Graph, f: Node, taken: ReadonlySet<Node>): Node {
  const rebuilt = new Map<Node, Node | undefined>();
  for (const node of inOrder(f)) {
    if (taken.has(node)) rebuilt.set(node, undefined);
    if (!isLinear(node) || !node.args.some((arg: Node): boolean => rebuilt.has(arg))) continue;
    graph.span = node.span;
    const kept = node.args.flatMap((arg: Node): Node | [] => (rebuilt.has(arg) ? (rebuilt.get(arg) ?? []) : arg));
    const remnant = node.operator === 'plus' && kept.length === 1 ? graph.repeated(kept[0], node.length) : undefined;
    rebuilt.set(node, kept.length === node.args.length ? graph.withArgs(node, kept) : remnant);
  }
  return rebuilt.get(f) ?? graph.number(0);
}
