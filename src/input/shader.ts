import type { UserShader } from '../backend/custom.js';
import { InputError } from '../base/errors.js';
import { isArrayLike } from './array-like.js';
import { checkKeys, describe, readVector } from './checks.js';

export function readShader(wgsl: UserShader | string | undefined): UserShader | undefined {
  if (wgsl === undefined) return undefined;
  if (typeof wgsl === 'string') return { code: wgsl };
  checkKeys('wgsl', wgsl, ['code', 'data']);
  if (typeof wgsl.code !== 'string')
    throw new InputError(`wgsl.code is ${describe(wgsl.code)}. Give WGSL source text.`);
  const data = { ...wgsl.data };
  for (const [name, contents] of Object.entries(data)) {
    const isBuffer = !isArrayLike(contents) && typeof (contents as GPUBuffer | undefined)?.mapAsync === 'function';
    if (!isBuffer) data[name] = readVector(`wgsl.data.${name}`, contents);
  }
  return { code: wgsl.code, data };
}
