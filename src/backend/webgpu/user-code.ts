import type { FunctionInfo, WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import { declarationsOf, reflectDeclarations } from './reflect.js';

/** What the library's code around a user's shader expects of it. */
export interface ShaderInterface {
  readonly wrapper: string;
  /** The two functions that the user defines, and the arrays that they may read. */
  readonly functions: readonly string[];
  readonly inputs: readonly string[];
  /** What each function gives one entry of. */
  readonly result: string;
}

/** A wrapper binds its table and its result, beside the inputs. */
const OWN_BUFFERS = 2;

/** Refuses a user's code that cannot run before its wrapper, in the user's terms. Returns its declarations. */
export async function checkUserCode(device: GPUDevice, code: string, expected: ShaderInterface): Promise<WgslReflect> {
  const errors = await compileErrors(device, `${code}\n${expected.wrapper}`);
  const lines = code.split('\n');
  const own = errors.filter((error: GPUCompilationMessage): boolean => error.lineNum <= lines.length);
  if (own.length > 0) {
    const reports = own.map(
      ({ lineNum, linePos, message }: GPUCompilationMessage): string =>
        `line ${lineNum}, column ${linePos}: ${message}\n  ${lines[lineNum - 1]?.trim() ?? ''}`,
    );
    throw new InputError(`wgsl.code does not compile at ${reports.join('\n')}`);
  }
  const reflection = reflect(code);
  checkInterface(device, reflection, expected);
  if (errors.length > 0) {
    throw new InputError(message`wgsl.code does not fit the code around it: ${errors[0].message}. Close every brace,
      and declare neither ${expected.inputs.join(', ')} nor an entry point.`);
  }
  return reflection;
}

/** Lists the `override`s that have no value. They matter only if the pipeline then fails to compile. */
export function openOverrides(code: string): string[] {
  return Array.from(
    declarationsOf(code).matchAll(/\boverride\s+([^\s:=;]+)[^=;]*;/g),
    ([, name]: RegExpExecArray): string => name,
  );
}

async function compileErrors(device: GPUDevice, code: string): Promise<GPUCompilationMessage[]> {
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code });
  // The messages say more than the scope's error, and a lost device is reported by the first submission.
  const [info] = await Promise.allSettled([module.getCompilationInfo(), device.popErrorScope()]);
  const messages = info.status === 'fulfilled' ? [...info.value.messages] : [];
  return messages.filter((message: GPUCompilationMessage): boolean => message.type === 'error');
}

/** Refuses a computed @group or @binding, since the parser does not evaluate attributes. */
function checkAttributes(declarations: string): void {
  const computed = /@\s*(group|binding)\s*\((?!\s*\d+[iu]?\s*\))[^;]*?\)(?=\s*(?:@|var\b))/.exec(declarations);
  if (computed) throw new InputError(`wgsl.code has ${computed[0]}. Write the ${computed[1]} as a plain number.`);
}

function reflect(code: string): WgslReflect {
  checkAttributes(declarationsOf(code));
  try {
    return reflectDeclarations(code);
  } catch (error) {
    throw new InputError(`wgsl.code could not be parsed: ${(error as Error).message} Check its braces.`);
  }
}

function checkInterface(device: GPUDevice, reflection: WgslReflect, expected: ShaderInterface): void {
  const { functions, storage, uniforms, textures, samplers } = reflection;
  for (const name of expected.functions) {
    const found = functions.find((candidate: FunctionInfo): boolean => candidate.name === name);
    if (found?.arguments.length !== 1 || found.arguments[0].type?.name !== 'u32' || found.returnType?.name !== 'f32') {
      throw new InputError(
        `wgsl.code must define fn ${name}(i: u32) -> f32, giving entry i of that ${expected.result}.`,
      );
    }
  }
  for (const variable of [...storage, ...uniforms, ...textures, ...samplers]) {
    const { name, group, access } = variable;
    if (expected.inputs.includes(name))
      throw new InputError(`wgsl.code declares ${name}, which is provided. Remove it.`);
    const buffer = storage.includes(variable) || uniforms.includes(variable);
    if (group !== 1 || access === 'read_write' || !buffer) {
      throw new InputError(`wgsl.code: declare ${name} in @group(1), as var<storage, read> or var<uniform>.`);
    }
  }
  const places = new Map<number, string>();
  for (const { name, binding } of [...storage, ...uniforms]) {
    if (places.has(binding)) {
      throw new InputError(message`wgsl.code gives ${places.get(binding)} and ${name} the same @binding(${binding}).
        Renumber one.`);
    }
    places.set(binding, name);
  }
  const most = device.limits.maxStorageBuffersPerShaderStage - OWN_BUFFERS - expected.inputs.length;
  if (storage.length > most) {
    throw new InputError(message`wgsl.code has ${storage.length} storage buffers, and this device allows ${most}. Merge
      some.`);
  }
}
