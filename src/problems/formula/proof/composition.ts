import { extremes } from '../../../backend/cpu/vectors.js';
import type { EntrywiseFunction } from '../../../backend/entrywise.js';
import type { Side } from '../../../model/point.js';
import { entryOf, inOrder, isLogarithmOf, type Node } from '../node.js';
import type { Ranges } from './ranges.js';
import { CONVEX_RISING, ofBoth, ofScaling, type Traits, traitsOf } from './traits.js';

/** The curvature of every entry of a node in one player's variable, wherever the other player stands. */
export interface Bend {
  /** The term that stopped the proof of convexity, or undefined if the proof succeeded. */
  readonly notConvex?: Node;
  readonly notConcave?: Node;
  /** Whether the node is nonnegative and its logarithm, or its square root, is convex. */
  readonly logConvex?: boolean;
  readonly rootConvex?: boolean;
}

export interface QuadraticTests {
  isSemidefinite(quadratic: Node, sign: number): boolean;
  /** Whether the node is a quadratic form in the player's variable, plus a constant of 0 or more. */
  isEven(quadratic: Node): boolean;
}

const AFFINE: Bend = {};

const isAffine = ({ notConvex, notConcave }: Bend): boolean => !notConvex && !notConcave;

/**
 * The rules of disciplined convex programming (Grant, Boyd and Ye, 2006), with signs from the sets' bounds.
 * A quadratic scalar that they cannot settle is judged by its Hessian.
 */
export function bendOf(root: Node, side: Side, ranges: Ranges, { isSemidefinite, isEven }: QuadraticTests): Bend {
  const bends = new Map<Node, Bend>();
  const plain = (node: Node): Bend => bends.get(node) ?? AFFINE;
  const has = (trait: 'logConvex' | 'rootConvex', node: Node): boolean =>
    node.depends[side] ? plain(node)[trait] === true : ranges.least(node) >= 0;
  const both = (trait: 'logConvex' | 'rootConvex', args: readonly Node[]): boolean =>
    args.every((arg: Node): boolean => !arg.depends[side] || has(trait, arg)) &&
    args.every((arg: Node): boolean => has(trait, arg));

  function settled(node: Node): Bend {
    const bend = plain(node);
    if (node.degree !== 2 || node.length > 1 || !bend.notConvex || !bend.notConcave) return bend;
    const unless = (sign: number): Node | undefined => (isSemidefinite(node, sign) ? undefined : node);
    const notConvex = unless(1);
    return { notConvex, notConcave: unless(-1), rootConvex: !notConvex && isEven(node) };
  }

  function find(node: Node): Bend {
    const { operator, args, map } = node;
    const of = node.degree > 2 ? settled : plain;
    const [a, b] = args;
    const kept = (): Bend => ({ logConvex: both('logConvex', args), rootConvex: both('rootConvex', args) });
    const scaledBy = (inner: Node, bounds: () => [number, number]): Bend =>
      isAffine(of(inner)) ? AFFINE : composed(node, ofScaling(...bounds()), of(inner));
    if (map) {
      const { least, greatest } = isAffine(of(a)) ? { least: -1, greatest: 1 } : extremes(map.matrix.data);
      return { ...scaledBy(a, () => [least, greatest]), ...(least >= 0 && kept()) };
    }
    if (operator === 'sum') return { ...of(a), ...kept() };
    if (operator === 'logsumexp') return composed(node, CONVEX_RISING, of(a));
    if (operator === 'logaddexp') return composed(node, CONVEX_RISING, together(of(a), of(b)));
    if (operator === 'plus') return { ...together(of(a), of(b)), ...kept() };
    if (operator !== 'times') return ofFunction(node, of(a));
    if (!a.depends[side] || !b.depends[side]) {
      const [factor, inner] = a.depends[side] ? [b, a] : [a, b];
      return { ...scaledBy(inner, () => [ranges.least(factor), ranges.greatest(factor)]), ...kept() };
    }
    const isEntropy = (u: Node, v: Node): boolean => isLogarithmOf(v, u) && isAffine(plain(u));
    const logConvex = both('logConvex', args);
    return {
      notConvex: logConvex || isEntropy(a, b) || isEntropy(b, a) ? undefined : node,
      notConcave: node,
      logConvex,
    };
  }

  function ofFunction(node: Node, inner: Bend): Bend {
    const [name, [a, b]] = [node.operator as EntrywiseFunction, node.args];
    if ((name === 'log' && inner.logConvex) || (name === 'sqrt' && inner.rootConvex)) return { notConcave: node };
    const { lower, upper } = ranges.of(a);
    let traits = ofScaling(0, 0);
    const second = (i: number): number => (b?.values ? entryOf(b.values, i) : 0);
    for (let i = 0; i < node.length; i++)
      traits = ofBoth(traits, traitsOf(name, entryOf(lower, i), entryOf(upper, i), second(i)));
    const bend = composed(node, traits, inner);
    const isInverse = name === 'reciprocal' || (name === 'power' && ranges.greatest(b) <= 0);
    const logConvex = !bend.notConvex && (name === 'exp' || (isInverse && ranges.least(a) >= 0));
    return { ...bend, logConvex, rootConvex: !bend.notConvex && (name === 'square' || logConvex) };
  }

  for (const node of inOrder(root)) if (node.depends[side] && node.args.length > 0) bends.set(node, find(node));
  return plain(root);
}

/** The curvature that two nodes have in common. */
function together(left: Bend, right: Bend): Bend {
  return { notConvex: left.notConvex ?? right.notConvex, notConcave: left.notConcave ?? right.notConcave };
}

/** The curvature of a function with these traits, applied to `inner`. */
function composed(node: Node, { convex, concave, rising, falling }: Traits, inner: Bend): Bend {
  const through = (ifRising: Node | undefined, ifFalling: Node | undefined): Node | undefined => {
    if (isAffine(inner) || (rising && falling)) return undefined;
    return rising ? ifRising : falling ? ifFalling : node;
  };
  return {
    notConvex: convex ? through(inner.notConvex, inner.notConcave) : node,
    notConcave: concave ? through(inner.notConcave, inner.notConvex) : node,
  };
}
