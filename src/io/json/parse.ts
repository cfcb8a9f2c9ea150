import { MAX_DIMENSION } from '../../backend/limits.js';
import { InputError } from '../../base/errors.js';
import { causeOf, quote } from '../messages.js';
import { typedNumber } from '../numbers.js';
import { lineAt } from '../text.js';
import { asStrictJson } from './relaxed.js';

export type JsonObject = Readonly<Partial<Record<string, unknown>>>;

/** Parses JSON or what is nearly so. The bare Infinity and NaN that Python writes become strings. */
export function parseJson(text: string): unknown {
  try {
    return parseStrictly(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return parseStrictly(asStrictJson(text));
  }
}

function parseStrictly(text: string): unknown {
  const source = /Infinity|NaN/.test(text)
    ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(-?Infinity|NaN)/g, (all, bare) => (bare ? `"${bare}"` : all))
    : text;
  let value: unknown;
  try {
    value = JSON.parse(source);
  } catch (error) {
    const position = /position (\d+)/.exec(causeOf(error))?.[1];
    const where = position ? ` at line ${lineAt(source, Number(position))}` : '';
    throw new InputError(`The file is not valid JSON${where}: ${causeOf(error).replace(/\s+/g, ' ')}.`);
  }
  refuseRepeatedKeys(source);
  return value;
}

/** Refuses a key that an object repeats, of which JSON.parse would silently keep the last. */
function refuseRepeatedKeys(json: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of json.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?|[{}]/g)) {
    if (token === '{') open.push(new Set());
    if (token === '}') open.pop();
    if (!colon) continue;
    if (open.at(-1)?.has(key)) throw new InputError(`Line ${lineAt(json, index)} gives the key ${quote(key)} again.`);
    open.at(-1)?.add(key);
  }
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Keys that say nothing about the game. */
export const REMARKS: readonly string[] = ['title', 'description', 'comment', 'remarks', 'notes'];

/** Refuses an unknown key, since a misspelt one would change the game unseen. */
export function checkKeys(object: JsonObject, known: readonly string[], path: string): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key) && !REMARKS.includes(key));
  if (unknown === undefined) return;
  throw new InputError(`${path} has the unknown key ${quote(unknown)}. Its keys can be ${known.join(', ')}.`);
}

export function mismatch(path: string, wanted: string, value: unknown): InputError {
  let found = typeof value === 'string' ? quote(value) : String(isObject(value) || Array.isArray(value) ? '' : value);
  if (value === undefined) found = 'missing';
  if (found === '') found = Array.isArray(value) ? `a list of ${value.length}` : 'an object';
  return new InputError(`${path} must be ${wanted}, but is ${found}.`);
}

/** Reads a number, or a text such as "1/3". */
export function numberAt(value: unknown, path: string): number {
  const number = typeof value === 'string' && !value.includes(',') ? typedNumber(value) : value;
  if (typeof number === 'number' && Number.isFinite(number)) return number;
  throw mismatch(path, 'a finite number', value);
}

export function sizeAt(value: unknown, path: string): number {
  const size = numberAt(value, path);
  if (Number.isInteger(size) && size > 0 && size <= MAX_DIMENSION) return size;
  throw mismatch(path, `a whole number from 1 to ${MAX_DIMENSION}`, value);
}

export function listAt(value: unknown, path: string): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw mismatch(path, 'a list', value);
}

export function numbersAt(value: unknown, path: string): Float64Array {
  return Float64Array.from(listAt(value, path), (item, at) =>
    Number.isFinite(item) ? Number(item) : numberAt(item, `${path}[${at}]`),
  );
}

/** Reads a field that may be absent or null. */
export function optional<Value>(
  value: unknown,
  path: string,
  read: (value: unknown, path: string) => Value,
): Value | undefined {
  return value === undefined || value === null ? undefined : read(value, path);
}
