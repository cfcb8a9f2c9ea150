import { applyToNumbers } from '../../backend/cpu/entrywise.js';
import type { EntrywiseFunction } from '../../backend/entrywise.js';
import { bothOf, type Point, type Side } from '../../model/point.js';
import { innerPoint } from '../../sets/pieces.js';
import { project } from '../../sets/set.js';
import type { Formula } from './formula.js';
import { gradientOf } from './gradient.js';
import type { Graph } from './graph.js';
import { entryOf, hasDomain, inOrder, type Node } from './node.js';
import type { Ranges } from './proof/ranges.js';

/** This stands for an infinite value that the rest of f cancels, as in 0·log 0. It is finite in f32 too. */
const HUGE = 1e30;

/**
 * A player's gradient, kept finite where a logarithm, root or quotient meets 0. A coordinate that its set fixes gets a
 * slope of 0, since its true slope bears on nothing and would only swell the sizes that tolerances come from.
 */
export function slopesOf(formula: Formula, side: Side): Node {
  const { graph, sets, prover } = formula;
  const { dimension } = sets[side];
  const gradient = gradientOf(graph, offEdges(formula, side), side, dimension);
  const { lower, upper } = prover.ranges.of(graph.variable(side, dimension));
  const moves = lower.map((low: number, i: number): number => Number(low !== upper[i]));
  return moves.includes(0) ? graph.times(graph.constant(moves), gradient) : gradient;
}

/** Finds a point at which f is not finite because the sets fix the argument of a pole at 0, if there is one. */
export function heldPoleWitness({ f, sets, prover, valueAt }: Formula): Point | undefined {
  if (!inOrder(f).some((node: Node): boolean => hasPole(node) && heldZeros(prover.ranges, node.args[0]).includes(1)))
    return undefined;
  const middle = bothOf((side: Side): Float64Array => project(sets[side], innerPoint(sets[side])));
  return Number.isFinite(valueAt(middle)) ? undefined : middle;
}

/**
 * Rewrites f for one player to differentiate. Where the argument of a logarithm, root or quotient is affine in the
 * player and 0, it is taken as tiny, which makes the slope steep but finite. Other arguments stay exact: they may be 0
 * with a slope of 0, which would make a pole look flat. So does a root of the other player's variable. A norm is the
 * exception: in a formula with corners, which is proved convex-concave, 0 is a subgradient there.
 */
function offEdges({ graph, f, prover, hasCorners }: Formula, side: Side): Node {
  const rebuilt = new Map<Node, Node>();
  const bent = new Set<Node>();
  for (const node of inOrder(f)) {
    if (node.args.length === 0) continue;
    if (node.args.some((arg: Node): boolean => bent.has(arg)) || bendsIn(node, side)) bent.add(node);
    graph.span = node.span;
    const [first, ...rest] = node.args.map((arg: Node): Node => rebuilt.get(arg) ?? arg);
    const apply = (arg: Node): Node => graph.withArgs(node, [arg, ...rest]);
    const needsCare = hasDomain(node) && (node.depends[side] || hasPole(node));
    const inside = (arg: Node): Node =>
      apply(bent.has(node.args[0]) && !(hasCorners && isNorm(node)) ? arg : graph.apply('offZero', arg));
    rebuilt.set(node, needsCare ? withHeldZeros(graph, prover.ranges, node, first, inside) : apply(first));
  }
  return rebuilt.get(f) ?? f;
}

function isNorm({ operator, args: [total] }: Node): boolean {
  return (
    operator === 'sqrt' && (total.operator === 'sum' || total.map !== undefined) && total.args[0].operator === 'square'
  );
}

/** Whether an operation makes arguments that are affine in a player into something that is not. */
function bendsIn({ operator, args, depends }: Node, side: Side): boolean {
  if (operator === 'times') return args.every((arg: Node): boolean => arg.depends[side]);
  return depends[side] && operator !== 'plus' && operator !== 'sum' && operator !== 'linear';
}

/** Returns `apply(arg)`, but an entry that the sets fix at 0 gives the node's value there, with no slope. */
function withHeldZeros(graph: Graph, ranges: Ranges, node: Node, arg: Node, apply: (arg: Node) => Node): Node {
  const held = heldZeros(ranges, node.args[0]);
  if (!held.includes(1)) return apply(arg);
  const atZero = new Float64Array(node.length).map((_: number, i: number): number =>
    entryOf(held, i) ? Math.min(Math.max(valueAtZero(node, i), -HUGE), HUGE) : 0,
  );
  const free = graph.constant(held.map((isHeld: number): number => 1 - isHeld));
  return graph.plus(graph.constant(atZero), graph.times(free, apply(graph.plus(graph.constant(held), arg))));
}

/** Marks with 1 each entry of a node that is 0 all over the sets. */
function heldZeros(ranges: Ranges, node: Node): Float64Array {
  const { lower, upper } = ranges.of(node);
  return lower.map((low: number, i: number): number => Number(low === 0 && upper[i] === 0));
}

function valueAtZero({ operator, args }: Node, i: number): number {
  return applyToNumbers(operator as EntrywiseFunction, 0, args[1]?.values && entryOf(args[1].values, i));
}

function hasPole(node: Node): boolean {
  const isNegative = (exponent: number): boolean => exponent < 0;
  return hasDomain(node) && node.operator !== 'sqrt' && (node.args[1]?.values?.some(isNegative) ?? true);
}
