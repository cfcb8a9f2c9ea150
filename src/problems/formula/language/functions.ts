import type { UnaryFunction } from '../../../backend/entrywise.js';
import type { Graph } from '../graph.js';
import { isPositive, type Node } from '../node.js';
import { broadcast, entrywiseOf } from './broadcasting.js';
import { Call, type GivenArgument } from './call.js';
import type { Value } from './matrices.js';
import { norm, REDUCTIONS, reduced } from './reductions.js';
import { diag, diff, reshape, trace } from './shapes.js';
import { Mistake } from './source.js';

type Builtin = readonly [signature: string, build: (graph: Graph, call: Call) => Value];

/** These tables are plain data, so that a bundler can drop them. */
const ENTRYWISE: readonly UnaryFunction[] = ['exp', 'log', 'sqrt', 'sin', 'cos', 'tanh', 'sigmoid', 'softplus'];
const OTHERS: Readonly<Record<string, Builtin>> = {
  huber: ['v, delta', huber],
  abs: ['v', abs],
  maximum: ['a, b', (graph: Graph, call: Call): Value => extreme(graph, call, 1)],
  minimum: ['a, b', (graph: Graph, call: Call): Value => extreme(graph, call, -1)],
  norm: ['v, ord, axis, keepdims', norm],
  reshape: ['v, shape, cols', reshape],
  diff: ['v, n, axis', diff],
  diag: ['v', diag],
  trace: ['v', trace],
};

/** The functions that people try, and what to write instead. */
const MENDS: readonly (readonly [names: RegExp, mend: string])[] = [
  [/^(?:fabs|absolute)$/, 'is written abs.'],
  [/^a(?:max|min)$/, 'is written max or min.'],
  [/^(?:relu|pos|hinge)$/, 'is written maximum(v, 0).'],
  [/^(?:clip|clamp)$/, 'is neither convex nor concave. Use maximum or minimum, or bound the set.'],
  [/^(?:floor|ceil|round|where|step|sign)$/, 'is not continuous. Use sigmoid(k * v) for a step.'],
  [/^norm_?(?:\d|inf)$/, 'is written norm(v, 1), norm(v, 2) or norm(v, inf).'],
  [/^(?:dot|matmul|inner)$/, 'is written a @ b.'],
  [/^outer$/, 'is written a[:, None] * b.'],
  [/^transpose$/, 'is written M.T.'],
  [/^(?:vec|ravel|flatten)$/, 'is written reshape(M, -1).'],
  [/^(?:pow|power|square)$/, 'is written a ^ b.'],
  [/^(?:entr|entropy|xlogy|rel_entr|kl_div)$/, 'is written with v * log(v) or v * log(v / q).'],
  [/^ln$/, 'is written log.'],
  [/^log1p$/, 'is written log(1 + v).'],
  [/^logaddexp$/, 'is written log(exp(a) + exp(b)).'],
  [/^[xy]$/, 'is no function. To multiply, write *; for an entry, use square brackets.'],
];

function functionNames(): string[] {
  return [...ENTRYWISE, ...Object.keys(REDUCTIONS), ...Object.keys(OTHERS)];
}

export function isFunctionName(name: string): boolean {
  return functionNames().includes(name);
}

export function checkFunctionName(name: string): void {
  if (isFunctionName(name)) return;
  const mend = MENDS.find(([names]): boolean => names.test(name))?.[1];
  throw new Mistake(mend ? `${name} ${mend}` : `this function is unknown. There are ${functionNames().join(', ')}.`);
}

export function callFunction(graph: Graph, name: string, args: readonly GivenArgument[]): Value {
  if (Object.hasOwn(OTHERS, name)) return OTHERS[name][1](graph, new Call(name, OTHERS[name][0], args));
  if (!Object.hasOwn(REDUCTIONS, name))
    return entrywiseOf(
      graph,
      new Call(name, 'v', args).value('v'),
      (a: Node): Node => graph.apply(name as UnaryFunction, a),
    );
  // Python and NumPy read max(v, 0) in different ways, so neither reading is guessed.
  if (/^m(?:ax|in)$/.test(name) && args.length > 1 && !args[1].keyword)
    throw new Mistake(
      `${name} takes one argument. Compare two by ${name}imum(a, b), or name the axis: ${name}(M, axis=0).`,
    );
  const call = new Call(name, 'v, axis, *, keepdims', args);
  return reduced(graph, call, REDUCTIONS[name as keyof typeof REDUCTIONS]);
}

function huber(graph: Graph, call: Call): Value {
  const delta = call.get('delta') ? call.value('delta') : graph.number(1);
  return broadcast(graph, call.value('v'), delta, (a: Node, threshold: Node): Node => {
    if (isPositive(threshold)) return graph.entrywise('huber', a, threshold);
    throw new Mistake('the threshold comes second, as in huber(v, 0.5), and must be a positive constant.');
  });
}

function abs(graph: Graph, call: Call): Value {
  return entrywiseOf(graph, call.value('v'), (a: Node): Node => graph.corner('abs', [a], a.length));
}

/** The greater of two values, or with the sign −1 the lesser. */
function extreme(graph: Graph, call: Call, sign: number): Value {
  return broadcast(graph, call.value('a'), call.value('b'), (a: Node, b: Node): Node => {
    const length = Math.max(a.length, b.length);
    const pieces = [a, b].map((piece: Node): Node => graph.repeated(graph.scaled(sign, piece), length));
    return graph.scaled(sign, graph.corner('maximum', pieces, length));
  });
}
