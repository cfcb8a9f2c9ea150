import { InputError } from '../../base/errors.js';
import { ball } from '../../sets/ball.js';
import { box, nonnegative, reals } from '../../sets/box.js';
import { l1Ball } from '../../sets/l1-ball.js';
import { polyhedron } from '../../sets/polyhedron.js';
import { product } from '../../sets/product.js';
import { rowwise } from '../../sets/rowwise.js';
import type { ConvexSet } from '../../sets/set.js';
import { simplex } from '../../sets/simplex.js';
import { nameKey } from '../table/cell.js';
import { matrixAt } from './matrix.js';
import {
  checkKeys,
  isObject,
  type JsonObject,
  listAt,
  mismatch,
  numberAt,
  numbersAt,
  optional,
  sizeAt,
} from './parse.js';

const MAX_NESTING = 32;

const KEYS_BY_TYPE = new Map([
  ['reals', []],
  ['nonnegative', []],
  ['box', ['lower', 'upper']],
  ['ball', ['radius', 'center']],
  ['l1Ball', ['radius']],
  ['simplex', ['total', 'cap']],
  ['product', ['sets']],
  ['rowwise', ['count', 'rows', 'set']],
  ['polyhedron', ['A', 'lower', 'upper', 'within']],
]);

/**
 * A set written as `{ "type": "ball", "radius": 2 }`, or just `"simplex"`. Its dimension comes from the matrix;
 * inside a product each set gives its own as `n`.
 */
export function setAt(value: unknown, path: string, dimension: number | undefined, depth = 0): ConvexSet {
  const spec: unknown = typeof value === 'string' ? { type: value } : value;
  if (!isObject(spec)) throw mismatch(path, 'a set, like { "type": "simplex" }', value);
  const [type, keys] = [...KEYS_BY_TYPE].find(([name]) => nameKey(name) === nameKey(String(spec.type))) ?? [];
  if (!keys) throw mismatch(`${path}.type`, `one of ${[...KEYS_BY_TYPE.keys()].join(', ')}`, spec.type);
  checkKeys(spec, ['type', 'n', ...keys], path);
  const nests = type === 'product' || type === 'polyhedron' || type === 'rowwise';
  if (nests && depth > MAX_NESTING) throw new InputError(`Sets are nested more than ${MAX_NESTING} deep.`);
  if (type === 'polyhedron') {
    const A = matrixAt(spec.A, `${path}.A`);
    const within = optional(spec.within, `${path}.within`, (set, place) => setAt(set, place, A.cols, depth + 1));
    const [lower, upper] = [bounds(spec, 'lower', A.rows, path), bounds(spec, 'upper', A.rows, path)];
    return polyhedron({ A, lower, upper, within });
  }
  if (type === 'rowwise') {
    const count = sizeAt(spec.count ?? spec.rows, `${path}.count`);
    const width = dimension !== undefined && dimension % count === 0 ? dimension / count : undefined;
    return rowwise(count, setAt(spec.set, `${path}.set`, width, depth + 1));
  }
  if (type === 'product') {
    const parts = listAt(spec.sets, `${path}.sets`);
    return product(...parts.map((part, at) => setAt(part, `${path}.sets[${at}]`, undefined, depth + 1)));
  }
  const listed = [spec.lower, spec.upper, spec.center].find(Array.isArray)?.length;
  const size = spec.n ?? listed ?? dimension;
  if (size === undefined) throw mismatch(`${path}.n`, `the set's dimension, as in { "type": "${type}", "n": 3 }`, size);
  const n = sizeAt(size, `${path}.n`);
  const number = (key: string): number | undefined => optional(spec[key], `${path}.${key}`, numberAt);
  switch (type) {
    case 'box':
      return box(bounds(spec, 'lower', n, path), bounds(spec, 'upper', n, path));
    case 'ball':
      return ball(n, { radius: number('radius'), center: optional(spec.center, `${path}.center`, numbersAt) });
    case 'l1Ball':
      return l1Ball(n, { radius: number('radius') });
    case 'simplex':
      return simplex(n, { total: number('total'), cap: number('cap') });
    default:
      return type === 'reals' ? reals(n) : nonnegative(n);
  }
}

/** Reads one bound for all entries, or a list of bounds. JSON has no infinity, so null stands for no bound. */
function bounds(spec: JsonObject, side: 'lower' | 'upper', n: number, path: string): Float64Array {
  const boundAt = (value: unknown, place: string): number => {
    const infinite = typeof value === 'string' && /^([+-]?)inf(?:inity)?$/i.exec(value);
    if (infinite) return Number(`${infinite[1]}Infinity`);
    return optional(value, place, numberAt) ?? (side === 'lower' ? -1 : 1) * Number.POSITIVE_INFINITY;
  };
  const given = spec[side];
  if (!Array.isArray(given)) return new Float64Array(n).fill(boundAt(given, `${path}.${side}`));
  return Float64Array.from(given, (value, at) => boundAt(value, `${path}.${side}[${at}]`));
}
