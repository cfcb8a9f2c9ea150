import type { ArrayInfo, StructInfo, TemplateInfo, TypeInfo, VariableInfo } from 'wgsl_reflect/wgsl_reflect.module.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import type { ShaderData } from '../custom.js';
import { COPY_DST, UNIFORM } from './flags.js';
import type { Memory } from './memory.js';
import type { Slice } from './slice.js';

/** Puts the contents of one of a user's bindings on the device. */
export function bindData(
  device: GPUDevice,
  memory: Memory,
  variable: VariableInfo,
  usage: number,
  contents: ShaderData | undefined,
): Slice {
  const name = `wgsl.data.${variable.name}`;
  if (contents === undefined) throw new InputError(`${name} is missing. Give the contents of that binding.`);
  const length = 'mapAsync' in contents ? Math.floor(contents.size / 4) : contents.length;
  const fewest = Math.max(variable.size, variable.stride, 4) / 4;
  if (length < fewest || length > memory.bindingWords) {
    throw new InputError(`${name} has ${length} numbers. Its binding takes from ${fewest} to ${memory.bindingWords}.`);
  }
  const { maxUniformBufferBindingSize } = device.limits;
  if (usage === UNIFORM && 4 * length > maxUniformBufferBindingSize) {
    throw new InputError(message`${name} has ${4 * length} bytes, and a uniform binding on this device holds
      ${maxUniformBufferBindingSize}. Declare ${variable.name} as var<storage, read>.`);
  }
  if ('mapAsync' in contents) {
    if (contents.usage & usage) return { page: { words: length, usage, buffer: contents }, offset: 0, length };
    throw new InputError(`${name} cannot be bound. Create it with ${usage === UNIFORM ? 'UNIFORM' : 'STORAGE'} usage.`);
  }
  const slice = memory.exclusive(length, usage | COPY_DST);
  memory.uploads.add(slice, (): Uint32Array => encode(variable.type, contents));
  return slice;
}

/** Encodes each number as the scalar type that the binding has at its position. */
function encode(type: TypeInfo, contents: ArrayLike<number>): Uint32Array {
  const words = new Uint32Array(contents.length);
  const floats = new Float32Array(words.buffer);
  for (let k = 0; k < words.length; k++) (isInteger(type, 4 * k) ? words : floats)[k] = contents[k];
  return words;
}

function isInteger(type: TypeInfo, byte: number): boolean {
  if (type.isArray) return isInteger((type as ArrayInfo).format, byte % (type as ArrayInfo).stride);
  if (type.isStruct) {
    const { members } = type as StructInfo;
    let k = members.length - 1;
    while (members[k].offset > byte) k--;
    return isInteger(members[k].type, byte - members[k].offset);
  }
  const name = (type as TemplateInfo).format?.name ?? type.name;
  return name === 'u32' || name === 'i32' || /^vec\d[iu]$/.test(name);
}
