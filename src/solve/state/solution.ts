import type { Solution } from '../types.js';

export function withArrays(value: unknown): unknown {
  if (value instanceof Float64Array) return Array.from(value);
  if (Array.isArray(value)) return typeof value[0] === 'object' ? value.map(withArrays) : value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]: [string, unknown]) => [key, withArrays(part)]));
}

const AS_ARRAYS: PropertyDescriptor = {
  value(this: Solution): unknown {
    return withArrays(this);
  },
};

/** Makes `JSON.stringify` write the vectors as arrays. The method is not enumerable, so copies and clones leave it out. */
export function withJson(solution: Solution): Solution {
  return Object.defineProperty(solution, 'toJSON', AS_ARRAYS);
}
