import { cpu } from '../../backend/cpu/backend.js';
import type { EntrywiseFunction, EntrywiseStep } from '../../backend/entrywise.js';
import { negative, type Scalar } from '../../backend/scalar.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';
import type { Pair, Point } from '../../model/point.js';
import { cornerValues } from './corners/values.js';
import { inOrder, isCorner, isEntrywise, type Node, numberOf } from './node.js';

/** Fusing at most this many nodes keeps a kernel's record and buffers within what any device allows. */
const MOST_FUSED = 12;

const SHIFTED_EXP: readonly EntrywiseStep[] = [
  { name: 'plus', args: [0, 1] },
  { name: 'exp', args: [2] },
];
const SHIFTED_LOG: readonly EntrywiseStep[] = [
  { name: 'log', args: [0] },
  { name: 'plus', args: [2, 1] },
];

/** Computes a node at a point. The result is valid until the next call. */
export type Program = (point: Pair<Vec>) => Vec;

/** Plans a node's computation on a back end: runs of entrywise nodes become one operation, and vectors are reused. */
export function compile(ops: Operations, root: Node): Program {
  const runs = fusedRuns(root);
  const vectors = new Map<Node, Vec>();
  const spare: Vec[] = [];
  const allOnes = new Map<number, Vec>();
  const instructions: (() => void)[] = [];
  let at: Pair<Vec>;

  const vectorOf = (node: Node): (() => Vec) => {
    const { operator, values } = node;
    if (operator === 'x' || operator === 'y') return (): Vec => at[operator];
    const vector = vectors.get(node) ?? upload(ops, values as Float64Array);
    vectors.set(node, vector);
    return (): Vec => vector;
  };
  const totalOf = (length: number): ((v: Vec) => Scalar) => {
    const ones = allOnes.get(length) ?? upload(ops, new Float64Array(length).fill(1));
    allOnes.set(length, ones);
    return (v: Vec): Scalar => ops.dot(v, undefined, ones, undefined);
  };
  const scalarOf = (node: Node): (() => Scalar) => {
    const number = numberOf(node);
    if (number !== undefined) return (): Scalar => number;
    const [vector, total] = [vectorOf(node), totalOf(1)];
    return (): Scalar => total(vector());
  };

  function entrywise(out: Vec, { members, inputs }: EntrywiseGroup): () => void {
    const isVector = (input: Node): boolean => input.length === out.length && numberOf(input) === undefined;
    const [long, repeated] = [inputs.filter(isVector), inputs.filter((input: Node): boolean => !isVector(input))];
    const steps = stepsOf(members, [...long, ...repeated]);
    const [ofVectors, ofScalars] = [long.map(vectorOf), repeated.map(scalarOf)];
    return (): void => ops.entrywise(out, steps, ofVectors.map(call), ofScalars.map(call));
  }

  function instructionFor(node: Node, out: Vec, run: EntrywiseGroup): () => void {
    const { operator, args, map } = node;
    if (isEntrywise(operator)) return entrywise(out, run);
    const arg = vectorOf(args[0]);
    // Only the CPU evaluates corners, for the value of f as it was written.
    if (isCorner(operator)) {
      const other = vectorOf(args[args.length - 1]);
      return (): void => ops.write(out, cornerValues(node, arg() as Float64Array, other() as Float64Array));
    }
    if (map && (map.columns ?? 1) > 1) return (): void => ops.multiplyColumns(out, map.matrix, map.transposed, arg());
    if (map) return (): void => ops[map.transposed ? 'multiplyTransposed' : 'multiply'](out, 1, map.matrix, arg());
    const [total, one] = [totalOf(args[0].length), upload(ops, Float64Array.of(1))];
    if (operator === 'sum') return (): void => ops.combine(out, total(arg()), one);
    const terms = ops.vector(args[0].length);
    return (): void => {
      const shift = ops.greatest(arg());
      ops.entrywise(terms, SHIFTED_EXP, [arg()], [negative(shift)]);
      ops.entrywise(out, SHIFTED_LOG, [], [total(terms), shift]);
    };
  }

  const lastUse = new Map<Node, Node>();
  for (const [node, { inputs }] of runs) for (const input of inputs) lastUse.set(input, node);
  for (const [node, run] of runs) {
    const free = spare.findIndex(({ length }: Vec): boolean => length === node.length);
    const out = free < 0 ? ops.vector(node.length) : spare.splice(free, 1)[0];
    instructions.push(instructionFor(node, out, run));
    vectors.set(node, out);
    for (const input of run.inputs)
      if (runs.has(input) && lastUse.get(input) === node) spare.push(vectors.get(input) as Vec);
  }
  const result = vectorOf(root);
  return (point: Pair<Vec>): Vec => {
    at = point;
    for (const instruction of instructions) instruction();
    return result();
  };
}

function stepsOf(members: readonly Node[], inputs: readonly Node[]): EntrywiseStep[] {
  const numbered = [...inputs, ...members];
  return members.map(
    ({ operator, args }: Node): EntrywiseStep => ({
      name: operator as EntrywiseFunction,
      args: args.map((arg: Node): number => numbered.indexOf(arg)),
    }),
  );
}

function call<Result>(get: () => Result): Result {
  return get();
}

/** Nodes that one operation computes, in order, and the stored ones that they read. */
interface EntrywiseGroup {
  readonly members: readonly Node[];
  readonly inputs: readonly Node[];
}

/**
 * Groups the nodes, in order, under each group's last. An entrywise node joins its only user, if that is entrywise and
 * as long.
 */
function fusedRuns(root: Node): Map<Node, EntrywiseGroup> {
  const nodes = inOrder(root).filter(({ args }: Node): boolean => args.length > 0);
  const uses = new Map<Node, number>();
  for (const { args } of nodes) for (const arg of new Set(args)) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  const runs = new Map<Node, EntrywiseGroup>();
  for (const node of nodes) {
    const [members, inputs] = [[] as Node[], new Set<Node>()];
    for (const arg of new Set(node.args)) {
      const fits = isEntrywise(node.operator) && isEntrywise(arg.operator) && arg.length === node.length;
      const run = fits && uses.get(arg) === 1 ? runs.get(arg) : undefined;
      const joins = run !== undefined && members.length + run.members.length < MOST_FUSED;
      for (const input of joins ? run.inputs : [arg]) inputs.add(input);
      if (joins && runs.delete(arg)) members.push(...run.members);
    }
    runs.set(node, { members: [...members, node], inputs: [...inputs] });
  }
  return runs;
}

/** Evaluates a node once, on the CPU. */
export function valueAt(node: Node, point?: Point): Float64Array {
  return compile(cpu, node)(point as Point) as Float64Array;
}
