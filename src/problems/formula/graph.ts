import type { EntrywiseFunction, UnaryFunction } from '../../backend/entrywise.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { bothOf, type Side } from '../../model/point.js';
import { groupSums } from './gathers.js';
import {
  type CornerName,
  factored,
  isEntrywise,
  isLogarithmOf,
  isPositive,
  type LinearMap,
  lengthsOf,
  type Node,
  numberOf,
  type Operator,
  type Span,
} from './node.js';
import { valueAt } from './program.js';

const POWERS = new Map<number | undefined, UnaryFunction>([
  [2, 'square'],
  [1 / 2, 'sqrt'],
  [-1, 'reciprocal'],
]);

/** Rewrites are recursive, so they look no deeper than this into a node. */
const DEEPEST_REWRITE = 40;

/**
 * Makes nodes. Equal ones are one node, and those that depend on neither player are worked out at once. A few
 * rewrites bring what people write into the forms that are stable, and that the rules of convexity know.
 */
export class Graph {
  /** The stretch of the formula's text that new nodes are attributed to. */
  span: Span = { start: 0, end: 0 };
  private readonly known = new Map<string, Node>();
  private readonly matrices: StoredMatrix[] = [];
  private count = 0;

  variable(side: Side, length: number): Node {
    const depends = bothOf((player: Side): boolean => player === side);
    return this.once(`${side} ${length}`, (): Node => ({ ...this.leaf(length), operator: side, depends, degree: 1 }));
  }

  constant(values: Float64Array): Node {
    return { ...this.leaf(values.length), operator: 'constant', depends: { x: false, y: false }, degree: 0, values };
  }

  number(value: number): Node {
    return this.once(`=${value}`, (): Node => this.constant(Float64Array.of(value)));
  }

  /** Repeats a scalar as a vector of this length. */
  repeated(a: Node, length: number): Node {
    if (a.length === length) return a;
    const ones = this.once(`ones ${length}`, (): Node => this.constant(new Float64Array(length).fill(1)));
    return this.entrywise('times', ones, a);
  }

  plus(a: Node, b: Node): Node {
    if (b.values && !a.values) return this.plus(b, a);
    const [factor, rest] = factored(b);
    if (numberOf(a) === 1 && factor && numberOf(factor) === -1 && rest.operator === 'sigmoid')
      return this.apply('sigmoid', this.scaled(-1, rest.args[0]));
    return numberOf(a) === 0 ? b : this.entrywise('plus', a, b);
  }

  minus(a: Node, b: Node): Node {
    return this.plus(a, this.scaled(-1, b));
  }

  scaled(factor: number, a: Node): Node {
    return this.times(this.number(factor), a);
  }

  /** A constant factor comes first and outermost, so that 2·x·x is seen to be a square. */
  times(a: Node, b: Node): Node {
    if (b.values && !a.values) return this.times(b, a);
    const [[c, u], [d, v]] = [factored(a), factored(b)];
    if (a.values && d) return this.times(this.times(a, d), v);
    if (a.values) return numberOf(a) === 1 ? b : this.entrywise('times', a, b);
    const product = this.regrouped(u, v) ?? this.regrouped(v, u) ?? this.entrywise('times', u, v);
    const factor = c && d ? this.times(c, d) : (c ?? d);
    return factor ? this.times(factor, product) : product;
  }

  power(a: Node, exponent: Node): Node {
    if (!exponent.values) return this.apply('exp', this.times(exponent, this.apply('log', a)));
    const number = numberOf(exponent);
    if (number === 1) return a;
    if (number === 0) return this.repeated(this.number(1), a.length);
    const name = POWERS.get(number);
    return name ? this.apply(name, a) : this.entrywise('power', a, exponent);
  }

  apply(name: UnaryFunction, a: Node): Node {
    const [first, second] = a.args;
    const isOnePlusExp = a.operator === 'plus' && numberOf(first) === 1 && second.operator === 'exp';
    if (name === 'square' && (a.operator === 'norm' || a.operator === 'abs'))
      return groupSums(this, this.apply('square', first), a.length);
    if (name === 'reciprocal' && isOnePlusExp) return this.apply('sigmoid', this.scaled(-1, second.args[0]));
    if (name === 'reciprocal' && a.operator === 'square') return this.power(first, this.number(-2));
    if (name === 'reciprocal' && a.operator === 'power') return this.power(first, this.scaled(-1, second));
    return (name === 'log' && !a.values && this.exponentOf(a, DEEPEST_REWRITE)) || this.entrywise(name, a);
  }

  entrywise(name: EntrywiseFunction, ...args: Node[]): Node {
    const degrees = args.map(({ degree }: Node): number => degree);
    const polynomial = { plus: Math.max(...degrees), times: degrees[0] + degrees[1], square: 2 * degrees[0] };
    const degree = name === 'plus' || name === 'times' || name === 'square' ? polynomial[name] : Infinity;
    return this.make(name, args, Math.max(...args.map(({ length }: Node): number => length)), degree);
  }

  sum(a: Node): Node {
    return a.length === 1 ? a : this.make('sum', [a], 1, a.degree);
  }

  logsumexp(a: Node): Node {
    return a.length === 1 ? a : this.make('logsumexp', [a], 1, Infinity);
  }

  linear(map: LinearMap, a: Node): Node {
    return this.make('linear', [a], lengthsOf(map)[0], a.degree, map);
  }

  /** A corner of `length` entries. */
  corner(name: CornerName, args: Node[], length: number): Node {
    const isOfOneEntry = length === args[0].length;
    if (name === 'max' && isOfOneEntry) return args[0];
    return this.make(name === 'norm' && isOfOneEntry ? 'abs' : name, args, length, Infinity);
  }

  /** Applies a node's operation to other arguments of the same lengths, with no rewrite. */
  withArgs({ operator, length, map }: Node, args: Node[]): Node {
    if (isEntrywise(operator)) return this.entrywise(operator, ...args);
    return this.make(operator, args, length, map || operator === 'sum' ? args[0].degree : Infinity, map);
  }

  /** Regroups u·v so that its squares and its terms u·log u become nodes, which the rules of convexity know. */
  private regrouped(u: Node, v: Node): Node | undefined {
    if (u === v) return this.apply('square', u);
    if (v.operator === 'times' && v.args.includes(u))
      return this.entrywise('times', v.args[1 - v.args.indexOf(u)], this.entrywise('square', u));
    return holdsLogarithmOf(v, u) ? this.plus(this.times(u, v.args[0]), this.times(u, v.args[1])) : undefined;
  }

  /** The logarithm of a sum or product of exponentials and positive constants, in a form that cannot overflow. */
  private exponentOf(a: Node, depth: number): Node | undefined {
    const { operator, args } = a;
    if (a.values) return isPositive(a) ? this.entrywise('log', a) : undefined;
    if (operator === 'exp') return args[0];
    if (operator === 'sigmoid') return this.scaled(-1, this.apply('softplus', this.scaled(-1, args[0])));
    if (depth === 0 || !['sum', 'times', 'plus'].includes(operator)) return undefined;
    const [u, v] = args.map((arg: Node): Node | undefined => this.exponentOf(arg, depth - 1));
    if (operator === 'sum') return u && this.logsumexp(u);
    if (!u || !v) return undefined;
    if (operator === 'times') return this.plus(u, v);
    if (numberOf(u) === 0) return this.apply('softplus', v);
    return this.entrywise('logaddexp', u, v);
  }

  private make(operator: Operator, args: Node[], length: number, degree: number, map?: LinearMap): Node {
    if (map && !this.matrices.includes(map.matrix)) this.matrices.push(map.matrix);
    const ids = args.map(({ id }: Node): number => id);
    const key = `${operator} ${length} ${operator === 'plus' || operator === 'times' ? ids.sort() : ids}`;
    return this.once(map ? `${key} ${this.matrices.indexOf(map.matrix)} ${map.transposed}` : key, (): Node => {
      const depends = bothOf((side: Side): boolean => args.some((arg: Node): boolean => arg.depends[side]));
      const node = { id: this.count++, operator, args, length, depends, degree, span: this.span, map };
      if (depends.x || depends.y) return node;
      const values = valueAt(node);
      return length === 1 ? this.number(values[0]) : this.constant(values);
    });
  }

  private leaf(length: number): Pick<Node, 'id' | 'args' | 'length' | 'span'> {
    return { id: this.count++, args: [], length, span: this.span };
  }

  private once(key: string, make: () => Node): Node {
    const node = this.known.get(key) ?? make();
    this.known.set(key, node);
    return node;
  }
}

/** Whether a sum has a term in the logarithm of `u`. */
function holdsLogarithmOf(sum: Node, u: Node, depth = DEEPEST_REWRITE): boolean {
  const holds = (term: Node): boolean =>
    isLogarithmOf(factored(term)[1], u) || holdsLogarithmOf(factored(term)[1], u, depth - 1);
  return sum.operator === 'plus' && depth > 0 && sum.args.some(holds);
}
