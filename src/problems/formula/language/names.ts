import { InputError } from '../../../base/errors.js';
import { isArrayLike } from '../../../input/array-like.js';
import { describe, readVector } from '../../../input/checks.js';
import { fromForeign } from '../../../input/foreign.js';
import { readMatrix } from '../../../input/matrix.js';
import type { Pair } from '../../../model/point.js';
import type { ConvexSet } from '../../../sets/set.js';
import type { Graph } from '../graph.js';
import { isFunctionName } from './functions.js';
import { matrixValue, type Value } from './matrices.js';
import { Mistake } from './source.js';

const MOST_LISTED = 12;

/** What each name in a formula stands for. Data is checked and copied when it is first named. */
export function namesIn(graph: Graph, sets: Pair<ConvexSet>, data: unknown): (name: string) => Value {
  if (typeof data !== 'object' || data === null || Array.isArray(data) || ArrayBuffer.isView(data))
    throw new InputError(`data is ${describe(data)}. Give an object of numbers, vectors and matrices by name.`);
  const given = new Map<string, unknown>(data instanceof Map ? data : Object.entries(data));
  if (given.has('x') || given.has('y'))
    throw new InputError(
      `data has the name ${given.has('x') ? 'x' : 'y'}, which is a player's variable. Call it something else.`,
    );
  const read = new Map<string, Value>();
  return (name: string): Value => {
    if (name === 'x' || name === 'y') return graph.variable(name, sets[name].dimension);
    if (!given.has(name)) {
      if (name === 'pi') return graph.number(Math.PI);
      throw new Mistake(`this name is unknown. ${mendFor(name, [...given.keys()])}`);
    }
    const value = read.get(name) ?? readDatum(graph, `data.${name}`, given.get(name));
    read.set(name, value);
    return value;
  };
}

function mendFor(name: string, known: readonly string[]): string {
  if (isFunctionName(name)) return `Give the function its argument: ${name}(…).`;
  if (/^(?:j?np|numpy|[Mm]ath|torch|cp)$/.test(name)) return `Write a function without "${name}.".`;
  if (/^[xy]_?\d+$/.test(name)) return `An entry is written ${name[0]}[0], counting from 0.`;
  const names = ['x', 'y', ...known];
  const near = names.find((other: string): boolean => String(other).toLowerCase() === name.toLowerCase());
  return near ? `Did you mean ${near}?` : `Add it to data, or use one of ${names.slice(0, MOST_LISTED).join(', ')}.`;
}

function readDatum(graph: Graph, name: string, datum: unknown): Value {
  if (typeof datum === 'number' && Number.isFinite(datum)) return graph.number(datum);
  if (typeof datum !== 'object' || datum === null)
    throw new InputError(`${name} is ${describe(datum)}. Give a finite number, a vector or a matrix.`);
  const own = fromForeign(name, datum, (datum as { shape?: unknown[] }).shape?.length === 1 ? 1 : 2);
  if (isArrayLike(own) && !isArrayLike(own[0])) return graph.constant(readVector(name, own));
  return matrixValue(graph, readMatrix(name, own).matrix);
}
