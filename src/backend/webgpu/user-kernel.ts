import type { VariableInfo } from 'wgsl_reflect/wgsl_reflect.module.js';
import forGradients from '../../../shaders/user-gradient.wgsl?raw';
import forProducts from '../../../shaders/user-product.wgsl?raw';
import { InputError } from '../../base/errors.js';
import type { CustomGradient, ShaderRole, UserShader } from '../custom.js';
import { DeviceFault } from '../types.js';
import { forEachEntry } from './elementwise.js';
import { STORAGE, UNIFORM } from './flags.js';
import { type Binding, Kernel } from './kernel.js';
import type { Entry } from './kernel-writer.js';
import type { Memory } from './memory.js';
import type { GpuMatrix, Product } from './product.js';
import type { Slice } from './slice.js';
import type { Trace } from './trace.js';
import { checkUserCode, openOverrides, type ShaderInterface } from './user-code.js';
import { bindData } from './user-data.js';

const INTERFACES: Readonly<Record<ShaderRole, ShaderInterface>> = {
  gradients: { wrapper: forGradients, functions: ['gradX', 'gradY'], inputs: ['x', 'y'], result: 'gradient' },
  products: { wrapper: forProducts, functions: ['multiply', 'multiplyTransposed'], inputs: ['v'], result: 'product' },
};

/** A user's gradients or products, checked and compiled, with their data on the device. */
export class UserKernel implements GpuMatrix {
  private constructor(
    private readonly kernel: Kernel,
    private readonly data: Readonly<Record<string, Slice>>,
  ) {}

  static async build(
    device: GPUDevice,
    memory: Memory,
    { code, data: given = {} }: UserShader,
    role: ShaderRole,
  ): Promise<UserKernel> {
    const { storage, uniforms } = await checkUserCode(device, code, INTERFACES[role]);
    const variables = [...storage, ...uniforms];
    for (const name of Object.keys(given)) {
      if (!variables.some((variable: VariableInfo): boolean => variable.name === name)) {
        throw new InputError(`wgsl.data.${name} has no binding of that name in wgsl.code. Declare one or remove it.`);
      }
    }
    const data: Record<string, Slice> = {};
    const bindings = variables.map((variable: VariableInfo): Binding => {
      const { name, group, binding } = variable;
      const uniform = uniforms.includes(variable);
      data[name] = bindData(device, memory, variable, uniform ? UNIFORM : STORAGE, given[name]);
      return { name, group, binding, type: uniform ? 'uniform' : 'read-only-storage' };
    });
    const kernel = new Kernel(`user ${role}`, INTERFACES[role].wrapper, 1, { code, bindings });
    await kernel.compile(device).catch((error: Error): void => {
      // A fault of the device comes up again in the solve, which hands over to the CPU.
      if (error instanceof DeviceFault) return;
      const open = openOverrides(code).join(', ');
      throw new InputError(
        open
          ? `wgsl.code has an override with no value: ${open}. Give it one in the code, or make it a const.`
          : `wgsl.code cannot run on this device. ${error.message}`,
      );
    });
    return new UserKernel(kernel, data);
  }

  /** Records out = the named gradient at (x, y). */
  record(trace: Trace, out: Slice, name: CustomGradient['name'], x: Slice, y: Slice): void {
    const result = this.launch(trace, out.length, name === 'gradY', { x, y });
    forEachEntry(trace, { length: out.length, reads: [result], writes: out }, (entry: Entry): void =>
      entry.write(out, entry.read(result)),
    );
  }

  multiply(trace: Trace, { out, scale, transposed, vector, addend }: Product): void {
    const result = this.launch(trace, out.length, transposed, { v: vector });
    const operands = { length: out.length, reads: [result, addend], writes: out, scalars: [scale] };
    forEachEntry(trace, operands, (entry: Entry, [factor]: string[]): void =>
      entry.write(out, `${factor} * ${entry.read(result)}${addend ? ` + ${entry.read(addend)}` : ''}`),
    );
  }

  /** Records n calls of the user's first or second function, and returns the slice that will hold their results. */
  private launch(trace: Trace, n: number, isSecond: boolean, inputs: Readonly<Record<string, Slice>>): Slice {
    const { condition, temporaries, resources } = trace;
    const result = temporaries.take('sums', n + 1);
    if (condition !== true) trace.store(new Map([[result, condition]]), n);
    const args = {
      ...this.data,
      ...inputs,
      saddlepoint_out: result,
      saddlepoint_n: n,
      saddlepoint_second: Number(isSecond),
      saddlepoint_conditional: Number(condition !== true),
    };
    // The true cost is unknown: assume a pass over the data and some arithmetic for each entry.
    const work = Object.values(this.data).reduce((sum: number, slice: Slice): number => sum + 2 * slice.length, 64 * n);
    const launch = resources.targets.launch(this.kernel, args, Math.ceil(n / 64), work);
    trace.add({ scope: 'standalone', reads: Object.values(inputs), writes: [result], launches: [launch] });
    return result;
  }
}
