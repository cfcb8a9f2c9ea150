import { DeviceFault } from '../types.js';
import { COMPUTE_STAGE } from './flags.js';
import { firstLine, guarded } from './guard.js';

export interface Binding {
  readonly name: string;
  readonly group: number;
  readonly binding: number;
  readonly type: GPUBufferBindingType;
}

interface Compiled {
  readonly pipeline: GPUComputePipeline;
  readonly layouts: readonly GPUBindGroupLayout[];
}

const BINDING = /^@group\(0\) @binding\(([1-9]\d*)\) var<storage, (read|read_write)> (\w+):/gm;
const OP = /^struct \w*Op \{([^}]*)\}/m;

/** A shader for one device. Binding 0 of group 0 is its table of operations. */
export class Kernel {
  readonly operands: readonly Binding[];
  /** The names of the fields in the kernel's Op struct, each of which takes one word. */
  readonly fields: readonly string[];
  readonly source: string;
  compiled: Compiled | undefined;
  private compiling: Promise<void> | undefined;

  /** `own` is the library's code, whose declarations keep to one form. A user's code goes before it. */
  constructor(
    readonly name: string,
    own: string,
    /** The number of operations that one workgroup serves. */
    readonly pack: number = 1,
    private readonly user?: { readonly code: string; readonly bindings: readonly Binding[] },
  ) {
    this.source = user ? `${user.code}\n${own}` : own;
    this.fields = OP.exec(own)?.[1].match(/\w+(?=:)/g) ?? [];
    const declared = Array.from(own.matchAll(BINDING), ([, binding, access, name]: RegExpExecArray): Binding => {
      return { name, group: 0, binding: Number(binding), type: access === 'read' ? 'read-only-storage' : 'storage' };
    });
    this.operands = [...declared, ...(user?.bindings ?? [])];
  }

  /** Sets `compiled`, without holding up the page or the GPU. A failure is not remembered. */
  compile(device: GPUDevice): Promise<void> {
    this.compiling ??= guarded(device, (): Promise<void> => this.createPipeline(device)).catch(
      (error: unknown): never => {
        this.compiling = undefined;
        this.compiled = undefined;
        if (this.user || error instanceof DeviceFault) throw error;
        // WebKit calls every failure of its compiler a validation error, and the user can mend none in our own code.
        throw new DeviceFault(`The GPU could not build the kernel ${this.name} (${firstLine(error as Error)})`);
      },
    );
    return this.compiling;
  }

  private createPipeline(device: GPUDevice): Promise<void> {
    const groups: GPUBindGroupLayoutEntry[][] = [
      [{ binding: 0, visibility: COMPUTE_STAGE, buffer: { type: 'read-only-storage', hasDynamicOffset: true } }],
    ];
    for (const { group, binding, type } of this.operands) {
      groups[group] ??= [];
      groups[group].push({ binding, visibility: COMPUTE_STAGE, buffer: { type } });
    }
    const layouts = groups.map(
      (entries: GPUBindGroupLayoutEntry[]): GPUBindGroupLayout => device.createBindGroupLayout({ entries }),
    );
    const creating = device.createComputePipelineAsync({
      label: this.name,
      layout: device.createPipelineLayout({ bindGroupLayouts: layouts }),
      compute: { module: device.createShaderModule({ label: this.name, code: this.source }) },
    });
    return creating.then((pipeline: GPUComputePipeline): void => {
      this.compiled = { pipeline, layouts };
    });
  }
}
