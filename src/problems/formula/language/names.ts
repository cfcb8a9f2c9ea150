import { InputError } from '../../../base/errors.js';
import { isArrayLike } from '../../../input/array-like.js';
import { describe, readVector } from '../../../input/checks.js';
import { fromForeign } from '../../../input/foreign.js';
import { readMatrix } from '../../../input/matrix.js';
import type { Pair } from '../../../model/point.js';
import type { ConvexSet } from '../../../sets/set.js';
import { gathered, run, strided } from '../gathers.js';
import type { Graph } from '../graph.js';
import type { Variable } from '../variables.js';
import { isFunctionName } from './functions.js';
import { heldMatrix, storedMatrix, type Value } from './matrices.js';
import { Mistake } from './source.js';

const MOST_LISTED = 12;

/** Gives what a name in a formula stands for. */
export type Named = (name: string) => Value;

/** Data is checked and copied when it is first named. */
export function namesIn(graph: Graph, variables: readonly Variable[], sets: Pair<ConvexSet>, data: unknown): Named {
  if (typeof data !== 'object' || data === null || Array.isArray(data) || ArrayBuffer.isView(data))
    throw new InputError(`data is ${describe(data)}. Give an object of numbers, vectors and matrices by name.`);
  const given = new Map<string, unknown>(data instanceof Map ? data : Object.entries(data));
  const byName = new Map(variables.map((variable: Variable): [string, Variable] => [variable.name, variable]));
  const taken = [...byName.keys()].find((name: string): boolean => given.has(name));
  if (taken) throw new InputError(`data has the name ${taken}, which is a player's variable. Call it something else.`);
  const read = new Map<string, Value>();
  return (name: string): Value => {
    const variable = byName.get(name);
    if (variable) {
      const { side, start, set } = variable;
      const { dimension } = sets[side];
      const node = gathered(graph, strided(dimension, run(start, set.dimension)), graph.variable(side, dimension));
      return set.matrixRows ? heldMatrix(graph, node, set.matrixRows) : node;
    }
    if (!given.has(name)) {
      if (name === 'pi') return graph.number(Math.PI);
      throw new Mistake(`this name is unknown. ${mendFor(name, [...byName.keys(), ...given.keys()])}`);
    }
    const value = read.get(name) ?? readDatum(graph, `data.${name}`, given.get(name));
    read.set(name, value);
    return value;
  };
}

function mendFor(name: string, names: readonly string[]): string {
  if (isFunctionName(name)) return `Give the function its argument: ${name}(…).`;
  if (/^(?:j?np|numpy|[Mm]ath|torch|cp)$/.test(name)) return `Write a function without "${name}.".`;
  if (/^[xy]_?\d+$/.test(name) && names.includes(name[0])) return `An entry is written ${name[0]}[0], counting from 0.`;
  const near = names.find((other: string): boolean => String(other).toLowerCase() === name.toLowerCase());
  return near
    ? `Did you mean ${near}?`
    : `Add it to data or to a player's variables, or use one of ${names.slice(0, MOST_LISTED).join(', ')}.`;
}

function readDatum(graph: Graph, name: string, datum: unknown): Value {
  if (typeof datum === 'number' && Number.isFinite(datum)) return graph.number(datum);
  if (typeof datum !== 'object' || datum === null)
    throw new InputError(`${name} is ${describe(datum)}. Give a finite number, a vector or a matrix.`);
  const own = fromForeign(name, datum, (datum as { shape?: unknown[] }).shape?.length === 1 ? 1 : 2);
  if (isArrayLike(own) && !isArrayLike(own[0])) return graph.constant(readVector(name, own));
  return storedMatrix(graph, readMatrix(name, own).matrix);
}
