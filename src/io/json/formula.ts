import type { FormulaGameOptions } from '../../problems/formula/formula-game.js';
import { numberOrMatrixAt } from './matrix.js';
import { checkKeys, isObject, type JsonObject, mismatch, numberAt, numbersAt, optional } from './parse.js';
import { setAt } from './sets.js';

/** Reads the options of a formula game. `formulaGame` checks the formula itself. */
export function formulaAt(json: JsonObject): FormulaGameOptions {
  checkKeys(json, ['f', 'X', 'Y', 'data', 'muX', 'muY'], 'The formula game');
  const data = json.data ?? {};
  if (!isObject(data)) throw mismatch('data', 'an object of numbers, lists and matrices by name', data);
  const read = Object.entries(data).map(([name, value]) => {
    const isVector = Array.isArray(value) && !Array.isArray(value[0]);
    return [name, (isVector ? numbersAt : numberOrMatrixAt)(value, `data.${name}`)];
  });
  return {
    f: String(json.f),
    X: setAt(json.X, 'X', undefined),
    Y: setAt(json.Y, 'Y', undefined),
    data: Object.fromEntries(read),
    muX: optional(json.muX, 'muX', numberAt),
    muY: optional(json.muY, 'muY', numberAt),
  };
}
