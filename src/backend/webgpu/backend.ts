import { cached } from '../../base/cached.js';
import { unitNear } from '../cpu/operand.js';
import type { CustomGradient, ShaderRole, UserShader } from '../custom.js';
import type { EntrywiseStep } from '../entrywise.js';
import { isDiagonal, mainDiagonal, type StoredMatrix } from '../matrix.js';
import { hasEntries, type Operator } from '../operator.js';
import type { Region } from '../region.js';
import { type Branch, type Condition, negative, type Scalar, type Variable } from '../scalar.js';
import type { SeparableTerm } from '../term.js';
import type { Treeplex } from '../treeplex.js';
import type { DeviceBackend } from '../types.js';
import { Allocator } from './allocator.js';
import { GpuColumns } from './columns.js';
import { GpuDense } from './dense.js';
import { isSoftware } from './device.js';
import { GpuDiagonal } from './diagonal.js';
import { GpuDomain } from './domain.js';
import { combine, dot, entrywise, greatest } from './elementwise.js';
import type { Launch, Resources } from './launch.js';
import type { GpuMatrix } from './product.js';
import { sandwich } from './sandwich.js';
import { Session } from './session.js';
import { HARDWARE, type KernelShape, SOFTWARE } from './shape.js';
import { finite, type Slice } from './slice.js';
import { GpuSmallDense } from './small-dense.js';
import { GpuSparse } from './sparse.js';
import { poolFor, Trace } from './trace.js';
import { GpuTreeplex } from './treeplex.js';
import type { UserKernel } from './user-kernel.js';
import type { Cell, Value } from './value.js';

interface GpuVariable<Kind extends Value> extends Variable<Kind> {
  readonly slice: Slice;
}

/** Opens back ends for `count` problems that share dispatches, readbacks and matrices. Each must be closed. */
export function openLanes(
  device: GPUDevice,
  count: number,
  shape: KernelShape = isSoftware(device) ? SOFTWARE : HARDWARE,
): GpuBackend[] {
  const session = new Session(device, shape, count);
  const matrices = new Map<Operator, GpuMatrix>();
  return Array.from(
    { length: count },
    (_: unknown, lane: number): GpuBackend => new GpuBackend(session, matrices, lane),
  );
}

/** The GPU back end works in f32. It records operations, and runs them at the next `flush` or `read`. */
export class GpuBackend implements DeviceBackend {
  readonly name = 'webgpu';
  readonly epsilon: number = 2 ** -23;
  readonly lanes: number;
  private vectors: Allocator;
  private readonly temporaries: Allocator;
  private readonly one: Slice;
  private readonly columnProducts = new Map<StoredMatrix, GpuColumns>();
  private open: Trace | undefined;
  /** These writes and launches form the next request, and `work` counts its multiply-adds. */
  private writes: [Slice, Float32Array][] = [];
  private launches: Launch[] = [];
  private work = 0;
  private flushed: Promise<unknown> | undefined;
  private user: UserKernel | undefined;

  constructor(
    private readonly session: Session,
    private readonly matrices: Map<Operator, GpuMatrix>,
    private readonly lane: number,
  ) {
    const { memory } = session.resources;
    this.lanes = session.activeLanes;
    this.vectors = new Allocator(memory);
    this.temporaries = new Allocator(memory);
    this.one = memory.allocate('short', 1);
    memory.uploads.add(this.one, (): Float32Array => Float32Array.of(1));
  }

  get full(): boolean {
    return this.work * this.session.activeLanes >= this.session.resources.shape.workPerSubmission;
  }

  /** Checks and uploads the shader that `custom`, or a matrix-free product, runs. Its arrays are bound alone, so the session must have one lane. */
  async adopt(shader: UserShader, role: ShaderRole = 'gradients'): Promise<void> {
    // This module is loaded on demand, since only a user's code needs a WGSL parser.
    const { UserKernel } = await import('./user-kernel.js');
    this.user = await UserKernel.build(this.session.device, this.session.resources.memory, shader, role);
  }

  vector(length: number): Slice {
    return this.vectors.take(poolFor(length), length);
  }

  write(out: Slice, values: Float64Array): void {
    const floats = new Float32Array(values.length);
    for (let i = 0; i < floats.length; i++) floats[i] = finite(values[i]);
    this.writeFloats(out, floats);
  }

  zero({ slice }: GpuVariable<Value>): void {
    this.writeFloats(slice, new Float32Array(1));
  }

  writeFloats(out: Slice, floats: Float32Array): void {
    this.writes.push([out, floats]);
  }

  domain(regions: readonly Region[], term?: SeparableTerm): GpuDomain {
    return new GpuDomain(this, regions, term);
  }

  treeplex(treeplex: Treeplex): GpuTreeplex {
    return new GpuTreeplex(this, treeplex, (): Trace => this.trace);
  }

  variable(initial: number): GpuVariable<Scalar> {
    return this.cell(initial);
  }

  flag(initial: boolean): GpuVariable<Condition> {
    return this.cell(Number(initial));
  }

  when(condition: Condition, body: Branch): Condition {
    return this.trace.when(condition, body);
  }

  combine(out: Slice, a: Scalar, u: Slice, b: Scalar = 0, v?: Slice, c: Scalar = 0, w?: Slice): void {
    combine(this.trace, out, [a, b, c], [u, v, w]);
  }

  projectStep(out: Slice, domain: GpuDomain, point: Slice, step: Scalar, gradient: Slice): void {
    this.combine(out, 1, point, negative(step), gradient, domain.slopes ? negative(step) : 0, domain.slopes);
    domain.project(this.trace, out, step);
  }

  multiply(out: Slice, scale: number, matrix: Operator, vector: Slice, addend?: Slice): void {
    this.uploaded(matrix).multiply(this.trace, { out, scale, transposed: false, vector, addend });
  }

  multiplyTransposed(out: Slice, scale: number, matrix: Operator, vector: Slice, addend?: Slice): void {
    this.uploaded(matrix).multiply(this.trace, { out, scale, transposed: true, vector, addend });
  }

  multiplyThin(out: Slice, scale: number, matrix: Operator, transposed: boolean, vector: Slice): void {
    this.uploaded(matrix).multiply(this.trace, { out, scale, transposed, vector, addend: undefined });
  }

  multiplyColumns(out: Slice, matrix: StoredMatrix, transposed: boolean, v: Slice): void {
    const upload = (): GpuColumns => new GpuColumns(this.session.resources.memory, matrix);
    cached(this.columnProducts, matrix, upload).multiply(this.trace, out, transposed, v);
  }

  dot(a: Slice, b: Slice | undefined, c: Slice, d: Slice | undefined): Cell {
    return dot(this.trace, a, b, c, d);
  }

  greatest(v: Slice): Cell {
    return greatest(this.trace, v);
  }

  entrywise(out: Slice, steps: readonly EntrywiseStep[], vectors: readonly Slice[], scalars: readonly Scalar[]): void {
    entrywise(this.trace, out, steps, vectors, scalars);
  }

  entry(table: Slice, index: Scalar): Cell {
    return { operator: 'stored', slice: table, index };
  }

  custom(out: Slice, gradient: CustomGradient, x: Slice, y: Slice): void {
    (this.user as UserKernel).record(this.trace, out, gradient.name, x, y);
  }

  compile(body: () => void): () => void {
    this.endTrace();
    body();
    const launches = this.open?.finish() ?? [];
    this.open = undefined;
    return (): void => {
      this.endTrace();
      this.append(launches);
    };
  }

  async flush(): Promise<void> {
    const previous = this.flushed;
    // A failure also fails every later request, so it cannot be missed.
    this.flushed = this.submit([]).catch((): void => {});
    await previous;
  }

  read(items: readonly (Slice | GpuVariable<Value>)[]): Promise<Float64Array[]> {
    return this.submit(items.map((item: Slice | GpuVariable<Value>): Slice => ('slice' in item ? item.slice : item)));
  }

  recycle(): void {
    this.open = undefined;
    this.clear();
    this.vectors = this.vectors.anew();
  }

  close(): void {
    this.session.leave(this.lane);
  }

  private get trace(): Trace {
    this.open ??= new Trace(this.session.resources, this.temporaries.anew(), this.one);
    return this.open;
  }

  private cell<Kind extends Value>(initial: number): GpuVariable<Kind> {
    const slice = this.vector(1);
    const trace = (): Trace => this.trace;
    this.writeFloats(slice, Float32Array.of(finite(initial)));
    return {
      slice,
      get value(): Kind {
        return trace().get(slice) as Kind;
      },
      set value(value: Kind) {
        trace().set(slice, value);
      },
    };
  }

  private endTrace(): void {
    if (this.open) this.append(this.open.finish());
    this.open = undefined;
  }

  private append(launches: readonly Launch[]): void {
    for (const launch of launches) {
      this.launches.push(launch);
      this.work += launch.work;
    }
  }

  private submit(reads: readonly Slice[]): Promise<Float64Array[]> {
    this.endTrace();
    const { writes, launches } = this;
    this.clear();
    return this.session.request(this.lane, { writes, launches, reads });
  }

  private clear(): void {
    this.writes = [];
    this.launches = [];
    this.work = 0;
  }

  private uploaded(matrix: Operator): GpuMatrix {
    if (hasEntries(matrix))
      return cached(this.matrices, matrix, (): GpuMatrix => place(this.session.resources, matrix));
    if (!matrix.factors) return this.user as UserKernel;
    const { left, inner, right } = matrix.factors;
    return sandwich(this.uploaded(left), this.uploaded(inner), this.uploaded(right), inner.rows, inner.cols);
  }
}

function place(resources: Resources, matrix: StoredMatrix): GpuMatrix {
  const unit = unitNear(matrix.largest || 1);
  if (matrix.kind === 'dense') {
    if (GpuSmallDense.suits(resources, matrix)) return new GpuSmallDense(resources.memory, matrix, unit);
    return new GpuDense(resources, matrix, unit);
  }
  if (isDiagonal(matrix)) return new GpuDiagonal(resources.memory, mainDiagonal(matrix), unit);
  return new GpuSparse(resources, matrix, unit);
}
