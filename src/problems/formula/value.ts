import { cpu } from '../../backend/cpu/backend.js';
import { applyToNumbers } from '../../backend/cpu/entrywise.js';
import { largest, sum } from '../../backend/cpu/vectors.js';
import type { Point } from '../../model/point.js';
import { cornerValues } from './corners/values.js';
import { entryOf, forEachEntry, inOrder, isCorner, isEntrywise, type Node } from './node.js';
import { compile } from './program.js';

/** Compiles f for evaluation at any point. As in convex analysis, 0·∞ counts as 0, so 0·log 0 is 0. */
export function valueFunction(f: Node): (point: Point) => number {
  const program = compile(cpu, f);
  return (point: Point): number => {
    const [plain] = program(point) as Float64Array;
    return Number.isNaN(plain) ? valuesAt(f, point)(f)[0] : plain;
  };
}

/** The innermost term that keeps f from being finite at a point; f itself if it is finite. */
export function notFiniteTerm(f: Node, point: Point): Node {
  const values = valuesAt(f, point);
  const isNotFinite = (node: Node): boolean => !(largest(values(node)) < Infinity);
  let term = f;
  for (let inner = [f].find(isNotFinite); inner; inner = inner.args.find(isNotFinite)) term = inner;
  return term;
}

/** The values of all of f's nodes, by plain loops in which a zero factor outweighs an infinite one. */
function valuesAt(f: Node, point: Point): (node: Node) => Float64Array {
  const known = new Map<Node, Float64Array>();
  const values = (node: Node): Float64Array => known.get(node) as Float64Array;
  for (const node of inOrder(f)) known.set(node, node.values ?? valueFrom(node, node.args.map(values), point));
  return values;
}

function valueFrom(node: Node, [a, b = a]: Float64Array[], point: Point): Float64Array {
  const { operator, args, length, map } = node;
  if (isCorner(operator)) return cornerValues(node, a, b);
  if (operator === 'x' || operator === 'y') return point[operator];
  const out = new Float64Array(length);
  if (map) {
    forEachEntry(map, (i: number, j: number, weight: number): void => {
      out[i] += weight * a[j];
    });
    return out;
  }
  if (operator === 'sum') return out.fill(sum(a));
  if (!isEntrywise(operator))
    return out.fill(a.reduce((total: number, entry: number): number => applyToNumbers('logaddexp', total, entry)));
  return out.map((_: number, i: number): number => {
    const [u, v] = [entryOf(a, i), entryOf(b, i)];
    // A constant weight of 0 leaves its term out, even one that is undefined.
    const vanishes = u === 0 ? args[0].values || !Number.isNaN(v) : v === 0 && !Number.isNaN(u);
    return operator === 'times' && vanishes ? 0 : applyToNumbers(operator, u, v);
  });
}
