import { MAX_DIMENSION } from '../backend/limits.js';
import { InputError } from '../base/errors.js';
import { mention, message } from '../base/message.js';
import { isArrayLike } from './array-like.js';
import { fromForeign } from './foreign.js';

/** Describes a value for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === 'bigint') return `the BigInt ${value}`;
  if (typeof value === 'function') return 'a function';
  if (isArrayLike(value)) return `an array of length ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function quoted(names: readonly string[], separator = ', '): string {
  return names.map((name: string): string => `'${name}'`).join(separator);
}

/** Refuses what is not an options object, and any key but the known ones. */
export function checkKeys(owner: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || isArrayLike(options)) {
    throw new InputError(`${owner} takes an object with the keys ${quoted(known)}, but got ${describe(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const start = key.toLowerCase().slice(0, 4);
    const near = known.filter((name: string): boolean => name.toLowerCase().startsWith(start));
    const hint = near.length > 0 ? ` Did you mean ${quoted(near, ' or ')}?` : '';
    throw new InputError(`${owner} has no option '${key}'.${hint} Its options are ${quoted(known)}.`);
  }
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(message`${mention(name)} is ${describe(value)}. Use one of ${quoted(choices)}.`);
}

export function checkNonnegative(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
  throw new InputError(message`${mention(name)} is ${describe(value)}. Give a finite number, 0 or more.`);
}

/** A modulus of convexity or concavity, which may be absent. */
export function readModulus(name: string, value: unknown): number | undefined {
  return value === undefined ? undefined : checkNonnegative(name, value);
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value < Infinity) return value;
  throw new InputError(message`${mention(name)} is ${describe(value)}. Give a finite number above 0.`);
}

export function checkFunction(name: string, value: unknown, form: string): void {
  if (typeof value !== 'function') throw new InputError(`${name} is ${describe(value)}. Give a function ${form}.`);
}

export function checkDimension(name: string, value: unknown): number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 1) {
    throw new InputError(`${name} is ${describe(value)}. Give a whole number, 1 or more.`);
  }
  if (value > MAX_DIMENSION) {
    throw new InputError(`${name} is ${value}, past the limit of ${MAX_DIMENSION}. Use a smaller problem.`);
  }
  return value;
}

export function notFinite(position: string, value: unknown): InputError {
  return new InputError(`${position} is ${describe(value)}. Every entry must be a finite number.`);
}

/** A required length, and the reason for it. */
export interface Length {
  readonly length: number;
  readonly because: string;
}

export function checkArray(name: string, value: unknown, expected?: Length): ArrayLike<unknown> {
  if (!isArrayLike(value)) throw new InputError(`${name} is ${describe(value)}. Give an array of numbers.`);
  if (expected && value.length !== expected.length) {
    throw new InputError(message`${name} has length ${value.length}, but ${expected.because}. Give ${expected.length}
      entries.`);
  }
  return value;
}

/** A checked copy of a vector of finite numbers. */
export function readVector(name: string, value: unknown, expected?: Length): Float64Array {
  const source = checkArray(name, fromForeign(name, value, 1), expected);
  const vector = new Float64Array(expected?.length ?? checkDimension(`The length of ${name}`, source.length));
  for (let i = 0; i < vector.length; i++) {
    const entry = source[i];
    if (!Number.isFinite(entry)) throw notFinite(`${name}[${i}]`, entry);
    vector[i] = entry as number;
  }
  return vector;
}
