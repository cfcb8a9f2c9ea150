import { concatenated } from '../../backend/cpu/vectors.js';
import { InputError } from '../../base/errors.js';
import { isArrayLike } from '../../input/array-like.js';
import { describe, quoted, readVector } from '../../input/checks.js';
import { bothOf, type Pair, type Point, type Side } from '../../model/point.js';
import { boxOf } from '../../sets/box.js';
import { productOf } from '../../sets/product.js';
import { type ConvexSet, checkSet } from '../../sets/set.js';
import { isName } from './language/tokens.js';

/** A named run of one player's coordinates. */
export interface Variable {
  readonly name: string;
  readonly side: Side;
  readonly start: number;
  readonly set: ConvexSet;
}

/** Each variable's value by its name: a vector, or a matrix as a list of rows. */
export type VariableValues = Readonly<Record<string, Float64Array | readonly Float64Array[]>>;

const OPTIONS = { x: ['X', 'minimize'], y: ['Y', 'maximize'] } as const;

type Players = { readonly [Option in (typeof OPTIONS)[Side][number]]?: unknown };

/** Reads both players' variables, from `X` and `Y` or from `minimize` and `maximize`. */
export function readVariables(options: Players): Variable[] {
  const variables = [...variablesOf('x', options), ...variablesOf('y', options)];
  if (variables.length === 0)
    throw new InputError('formulaGame has no variables. Give minimize: { name: set }, maximize, or both; or X and Y.');
  const names = variables.map(({ name }: Variable): string => name);
  const twice = names.find((name: string, k: number): boolean => names.indexOf(name) < k);
  if (twice) throw new InputError(`Both players have a variable ${twice}. Give each its own name.`);
  return variables;
}

function variablesOf(side: Side, options: Players): Variable[] {
  const [plain, named] = OPTIONS[side];
  const [set, sets] = [options[plain], options[named]];
  if (set !== undefined && sets !== undefined)
    throw new InputError(`formulaGame has both ${plain} and ${named}. Give one of them.`);
  if (sets === undefined) return set === undefined ? [] : [{ name: side, side, start: 0, set: checkSet(plain, set) }];
  if (
    typeof sets !== 'object' ||
    sets === null ||
    isArrayLike(sets) ||
    typeof (sets as ConvexSet).around === 'function'
  )
    throw new InputError(`${named} is ${describe(sets)}. Give each variable's set by its name, as in { w: reals(3) }.`);
  let start = 0;
  return (sets instanceof Map ? [...sets] : Object.entries(sets)).map(([name, given]: [string, unknown]): Variable => {
    if (!isName(name))
      throw new InputError(`${named} has the name '${name}', which f cannot hold. Use letters, digits and _.`);
    const variable = { name, side, start, set: checkSet(`${named}.${name}`, given) };
    start += variable.set.dimension;
    return variable;
  });
}

/** The players' sets. That of a player who is left out has no coordinates. */
export function setsOf(variables: readonly Variable[]): Pair<ConvexSet> {
  return bothOf((side: Side): ConvexSet => {
    const sets = ofPlayer(variables, side).map(({ set }: Variable): ConvexSet => set);
    return sets.length > 1 ? productOf(sets) : (sets[0] ?? boxOf(0, -Infinity, Infinity, 0));
  });
}

export function valuesOf(variables: readonly Variable[], point: Point): VariableValues {
  return Object.fromEntries(
    variables.map(({ name, side, start, set: { dimension, matrixRows } }: Variable) => {
      const width = dimension / (matrixRows ?? 1);
      const row = (_: unknown, i: number): Float64Array =>
        point[side].slice(start + i * width, start + (i + 1) * width);
      return [name, matrixRows ? Array.from({ length: matrixRows }, row) : row(undefined, 0)];
    }),
  );
}

/** The inverse of `valuesOf`, for values that the user gives. */
export function pointFrom(variables: readonly Variable[], values: unknown): Point {
  const names = variables.map(({ name }: Variable): string => name);
  if (typeof values !== 'object' || values === null || isArrayLike(values))
    throw new InputError(`variables is ${describe(values)}. Give ${quoted(names)} by name.`);
  function read({ name, set: { dimension, matrixRows } }: Variable): Float64Array {
    const value = (values as Record<string, unknown>)[name];
    const length = dimension / (matrixRows ?? 1);
    const expected = { length, because: `${matrixRows ? 'a row of ' : ''}its set has dimension ${length}` };
    if (!matrixRows) return readVector(name, typeof value === 'number' ? [value] : value, expected);
    if (!Array.isArray(value) || value.length !== matrixRows)
      throw new InputError(`${name} is ${describe(value)}. Give a list of ${matrixRows} rows.`);
    const entries = new Float64Array(dimension);
    for (const [i, row] of value.entries()) entries.set(readVector(`${name}[${i}]`, row, expected), i * length);
    return entries;
  }
  return bothOf(
    (side: Side): Float64Array =>
      ofPlayer(variables, side)
        .map(read)
        .reduce((a, b) => concatenated(a, b), new Float64Array(0)),
  );
}

function ofPlayer(variables: readonly Variable[], side: Side): Variable[] {
  return variables.filter((variable: Variable): boolean => variable.side === side);
}
