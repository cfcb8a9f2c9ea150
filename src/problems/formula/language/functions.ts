import type { UnaryFunction } from '../../../backend/entrywise.js';
import type { Graph } from '../graph.js';
import type { Node } from '../node.js';
import { isMatrix, shapeOf, type Value } from './matrices.js';
import { checkLengths, checkNonzero } from './operators.js';
import { Mistake } from './source.js';

type Builtin = (graph: Graph, a: Node, b?: Node) => Node;

const ENTRYWISE: readonly UnaryFunction[] = ['exp', 'sqrt', 'sin', 'cos', 'tanh', 'sigmoid', 'softplus'];

const FUNCTIONS = new Map<string, Builtin>([
  ['sum', (graph: Graph, a: Node): Node => graph.sum(a)],
  ['mean', (graph: Graph, a: Node): Node => graph.scaled(1 / a.length, graph.sum(a))],
  ['sumsq', (graph: Graph, a: Node): Node => graph.sum(graph.apply('square', a))],
  ['logsumexp', (graph: Graph, a: Node): Node => graph.logsumexp(a)],
  ['log', log],
  ...ENTRYWISE.map((name: UnaryFunction): [string, Builtin] => [
    name,
    (graph: Graph, a: Node): Node => graph.apply(name, a),
  ]),
  ['huber', huber],
]);

/** What people try, and what to write instead. */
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
  [/^[xy]$/, 'is no function. To multiply, write *; for an entry, use square brackets.'],
];

export function isFunctionName(name: string): boolean {
  return FUNCTIONS.has(name);
}

export function checkFunctionName(name: string): void {
  if (FUNCTIONS.has(name)) return;
  const mend = MENDS.find(([names]): boolean => names.test(name))?.[1];
  throw new Mistake(
    mend ? `${name} ${mend}` : `this function is unknown. There are ${[...FUNCTIONS.keys()].join(', ')}.`,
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
  return (FUNCTIONS.get(name) as Builtin)(graph, ...(args as [Node, Node?]));
}

function log(graph: Graph, a: Node): Node {
  checkNonzero(a, 'is the logarithm of');
  return graph.apply('log', a);
}

function huber(graph: Graph, a: Node, threshold: Node = graph.number(1)): Node {
  checkLengths(a, threshold);
  if (threshold.values?.every((entry: number): boolean => entry > 0)) return graph.entrywise('huber', a, threshold);
  throw new Mistake('the threshold comes second, as in huber(v, 0.5), and must be a positive constant.');
}
