import type { VariableInfo } from 'wgsl_reflect/wgsl_reflect.module.js';
import wrapper from '../../../shaders/user-gradient.wgsl?raw';
import { InputError } from '../../base/errors.js';
import type { CustomGradient, UserShader } from '../custom.js';
import { DeviceFault } from '../types.js';
import { forEachEntry } from './elementwise.js';
import { STORAGE, UNIFORM } from './flags.js';
import { type Binding, Kernel } from './kernel.js';
import type { Entry } from './kernel-writer.js';
import type { Memory } from './memory.js';
import type { Slice } from './slice.js';
import type { Trace } from './trace.js';
import { checkUserCode, openOverrides } from './user-code.js';
import { bindData } from './user-data.js';

/** A user's gradients, checked and compiled, with their data on the device. */
export class UserKernel {
  private constructor(
    private readonly kernel: Kernel,
    private readonly data: Readonly<Record<string, Slice>>,
  ) {}

  static async build(device: GPUDevice, memory: Memory, { code, data: given = {} }: UserShader): Promise<UserKernel> {
    const { storage, uniforms } = await checkUserCode(device, code, wrapper);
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
    const kernel = new Kernel('user gradients', wrapper, 1, { code, bindings });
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
    const { condition, temporaries, resources } = trace;
    const n = out.length;
    const result = temporaries.take('sums', n + 1);
    if (condition !== true) trace.store(new Map([[result, condition]]), n);
    const args = {
      ...this.data,
      x,
      y,
      saddlepoint_out: result,
      saddlepoint_n: n,
      saddlepoint_of_y: Number(name === 'gradY'),
      saddlepoint_conditional: Number(condition !== true),
    };
    // The true cost is unknown: assume a pass over the data and some arithmetic for each entry.
    const work = Object.values(this.data).reduce((sum: number, slice: Slice): number => sum + 2 * slice.length, 64 * n);
    const launch = resources.targets.launch(this.kernel, args, Math.ceil(n / 64), work);
    trace.add({ scope: 'standalone', reads: [x, y], writes: [result], launches: [launch] });
    forEachEntry(trace, { length: n, reads: [result], writes: out }, (entry: Entry): void =>
      entry.write(out, entry.read(result)),
    );
  }
}
