import type { FormulaGameOptions } from '../../problems/formula/formula-game.js';
import type { ConvexSet } from '../../sets/set.js';
import { numberOrMatrixAt } from './matrix.js';
import { checkKeys, isObject, type JsonObject, mismatch, numberAt, numbersAt, optional } from './parse.js';
import { setAt } from './sets.js';

/** Reads the options of a formula game. `formulaGame` checks the formula and its constraints. */
export function formulaAt(json: JsonObject): FormulaGameOptions {
  checkKeys(json, ['f', 'X', 'Y', 'minimize', 'maximize', 'subjectTo', 'data', 'muX', 'muY'], 'The formula game');
  const data = json.data ?? {};
  if (!isObject(data)) throw mismatch('data', 'an object of numbers, lists and matrices by name', data);
  const read = Object.entries(data).map(([name, value]) => {
    const isVector = Array.isArray(value) && !Array.isArray(value[0]);
    return [name, (isVector ? numbersAt : numberOrMatrixAt)(value, `data.${name}`)];
  });
  return {
    f: String(json.f),
    X: optional(json.X, 'X', sizedSetAt),
    Y: optional(json.Y, 'Y', sizedSetAt),
    minimize: optional(json.minimize, 'minimize', variablesAt),
    maximize: optional(json.maximize, 'maximize', variablesAt),
    subjectTo: (json.subjectTo ?? undefined) as FormulaGameOptions['subjectTo'],
    data: Object.fromEntries(read),
    muX: optional(json.muX, 'muX', numberAt),
    muY: optional(json.muY, 'muY', numberAt),
  };
}

function sizedSetAt(value: unknown, path: string): ConvexSet {
  return setAt(value, path, undefined);
}

function variablesAt(value: unknown, path: string): Record<string, ConvexSet> {
  if (!isObject(value) || typeof value.type === 'string')
    throw mismatch(path, 'an object of sets by name, like { "w": { "type": "reals", "n": 3 } }', value);
  return Object.fromEntries(Object.entries(value).map(([name, set]) => [name, sizedSetAt(set, `${path}.${name}`)]));
}
