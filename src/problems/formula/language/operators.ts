import type { Graph } from '../graph.js';
import { isPositive, type Node } from '../node.js';
import { broadcast } from './broadcasting.js';
import {
  isMatrix,
  type MatrixValue,
  productOfMatrices,
  scaledMatrix,
  shapeOf,
  sumOfMatrices,
  type Value,
} from './matrices.js';
import { Mistake } from './source.js';

/** A matrix expression has at most this many parts, since applying it recurses through them. */
const MOST_FACTORS = 100;

export function binary(graph: Graph, operator: string, a: Value, b: Value): Value {
  const value =
    operator === '@'
      ? matrixProduct(graph, a, b)
      : (unformed(graph, operator, a, b) ??
        broadcast(graph, a, b, (u: Node, v: Node): Node => entryByEntry(graph, operator, u, v)));
  if (!isMatrix(value) || value.factors <= MOST_FACTORS) return value;
  throw new Mistake(`this matrix has more than ${MOST_FACTORS} parts. Work it out beforehand, and give it in data.`);
}

function entryByEntry(graph: Graph, operator: string, a: Node, b: Node): Node {
  if (operator === '+') return graph.plus(a, b);
  if (operator === '-') return graph.minus(a, b);
  if (operator === '*') return graph.times(a, b);
  if (operator === '/') {
    if (b.values?.includes(0)) throw new Mistake('this divides by 0. Check its numbers.');
    const [over, under] = [a.values, b.values];
    // Two numbers are divided directly, with one rounding, so that 49/49 is 1.
    if (over && under && a.length === 1 && b.length === 1) return graph.number(over[0] / under[0]);
    return graph.times(a, graph.apply('reciprocal', b));
  }
  if (a.values && !b.values && !isPositive(a))
    throw new Mistake('a power with a variable in its exponent needs a positive base.');
  return graph.power(a, b);
}

function matrixProduct(graph: Graph, a: Value, b: Value): Value {
  const [inner, outer] = [isMatrix(a) ? a.cols : a.length, isMatrix(b) ? b.rows : b.length];
  if (inner !== outer) {
    const turns = (isMatrix(a) && a.rows === outer) || (isMatrix(b) && b.cols === inner);
    const otherwise = inner === 1 || outer === 1 ? 'To scale, write *.' : 'The inner sizes must agree.';
    const mend = turns ? 'Transpose the matrix with .T.' : otherwise;
    throw new Mistake(`@ cannot multiply ${shapeOf(a)} by ${shapeOf(b)}. ${mend}`);
  }
  if (isMatrix(a)) return isMatrix(b) ? productOfMatrices(graph, a, b) : a.apply(b);
  return isMatrix(b) ? b.applyTransposed(a) : graph.sum(graph.times(a, b));
}

/** Adds or scales matrices whose entries are not at hand, without forming those. The result is undefined for anything else. */
function unformed(graph: Graph, operator: string, a: Value, b: Value): Value | undefined {
  const isUnformed = (value: Value): value is MatrixValue => isMatrix(value) && !value.isHeld;
  const isNumber = (value: Value): value is Node => !isMatrix(value) && value.length === 1;
  if (isUnformed(a) && isUnformed(b) && '+-'.includes(operator) && a.rows === b.rows && a.cols === b.cols)
    return sumOfMatrices(graph, a, operator === '+' ? b : scaledMatrix(graph, graph.number(-1), b));
  if (isNumber(a) && isUnformed(b) && operator === '*') return scaledMatrix(graph, a, b);
  if (isUnformed(a) && isNumber(b) && '*/'.includes(operator))
    return scaledMatrix(graph, entryByEntry(graph, operator, graph.number(1), b), a);
  return undefined;
}
