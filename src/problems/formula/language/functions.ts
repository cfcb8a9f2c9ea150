import type { UnaryFunction } from '../../../backend/entrywise.js';
import type { Graph } from '../graph.js';
import { isPositive, type Node } from '../node.js';
import { isMatrix, shapeOf, type Value } from './matrices.js';
import { checkLengths } from './operators.js';
import { Mistake } from './source.js';

type Builtin = (graph: Graph, a: Node, b?: Node) => Node;

/** These tables are plain data, so that a bundler can drop them. */
const ENTRYWISE: readonly UnaryFunction[] = ['exp', 'log', 'sqrt', 'sin', 'cos', 'tanh', 'sigmoid', 'softplus'];
const OTHERS: Readonly<Record<string, Builtin>> = {
  sum: (graph: Graph, a: Node): Node => graph.sum(a),
  mean: (graph: Graph, a: Node): Node => graph.scaled(1 / a.length, graph.sum(a)),
  sumsq: (graph: Graph, a: Node): Node => graph.sum(graph.apply('square', a)),
  logsumexp: (graph: Graph, a: Node): Node => graph.logsumexp(a),
  huber,
};

/** The functions that people try, and what to write instead. */
const MENDS: readonly (readonly [names: RegExp, mend: string])[] = [
  [
    /^(?:f?abs|absolute|sign)$/,
    'is not smooth. Use huber(v, 0.01) / 0.01, or let y in a box from -1 to 1 give the sign: y @ v.',
  ],
  [/^a?(?:max|min)(?:imum)?$/, 'is not smooth. Use logsumexp(k * v) / k, or let y on a simplex pick the entry: y @ v.'],
  [/^(?:relu|pos|hinge|clip|clamp)$/, 'is not smooth. Use softplus(k * v) / k.'],
  [/^(?:floor|ceil|round|where|step)$/, 'is not smooth. Use sigmoid(k * v) for a step.'],
  [/^norm\d?$/, 'is not smooth at 0. Use sumsq(v), or sqrt(sumsq(v) + 1e-6).'],
  [/^(?:dot|matmul|inner)$/, 'is written a @ b.'],
  [/^(?:pow|power|square)$/, 'is written a ^ b.'],
  [/^ln$/, 'is written log.'],
  [/^log1p$/, 'is written log(1 + v).'],
  [/^logaddexp$/, 'is written log(exp(a) + exp(b)).'],
  [/^[xy]$/, 'is no function. To multiply, write *; for an entry, use square brackets.'],
];

export function isFunctionName(name: string): boolean {
  return Object.hasOwn(OTHERS, name) || ENTRYWISE.includes(name as UnaryFunction);
}

export function checkFunctionName(name: string): void {
  if (isFunctionName(name)) return;
  const mend = MENDS.find(([names]): boolean => names.test(name))?.[1];
  throw new Mistake(
    mend
      ? `${name} ${mend}`
      : `this function is unknown. There are ${[...ENTRYWISE, ...Object.keys(OTHERS)].join(', ')}.`,
  );
}

export function callFunction(graph: Graph, name: string, args: readonly Value[]): Node {
  if (args.length > (name === 'huber' ? 2 : 1))
    throw new Mistake(`${name} takes ${name === 'huber' ? 'a vector and a threshold' : 'one argument'}.`);
  const matrix = args.find(isMatrix);
  if (matrix)
    throw new Mistake(
      `${name} takes a vector or a number, but this is ${shapeOf(matrix)}. Apply the matrix first, as in A @ x.`,
    );
  const [a, b] = args as [Node, Node?];
  return Object.hasOwn(OTHERS, name) ? OTHERS[name](graph, a, b) : graph.apply(name as UnaryFunction, a);
}

function huber(graph: Graph, a: Node, threshold: Node = graph.number(1)): Node {
  checkLengths(a, threshold);
  if (isPositive(threshold)) return graph.entrywise('huber', a, threshold);
  throw new Mistake('the threshold comes second, as in huber(v, 0.5), and must be a positive constant.');
}
