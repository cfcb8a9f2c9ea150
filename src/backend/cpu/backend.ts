import type { CustomGradient } from '../custom.js';
import type { EntrywiseStep } from '../entrywise.js';
import type { Operator } from '../operator.js';
import type { Region } from '../region.js';
import type { Branch, Condition, Variable } from '../scalar.js';
import type { SeparableTerm } from '../term.js';
import type { Treeplex } from '../treeplex.js';
import type { Backend } from '../types.js';
import { CpuDomain } from './domain.js';
import { applySteps } from './entrywise.js';
import { byColumns } from './placement.js';
import { addSparseTransposed, multiply } from './products.js';
import { CpuTreeplex } from './treeplex.js';
import { combine, extremes } from './vectors.js';

/** The CPU back end runs each operation at once, in Float64. Vectors are `Float64Array`s and scalars are numbers. */
export class CpuBackend implements Backend {
  readonly name = 'cpu';
  readonly epsilon: number = Number.EPSILON;

  vector(length: number): Float64Array {
    return new Float64Array(length);
  }

  write(out: Float64Array, values: Float64Array): void {
    out.set(values);
  }

  domain(regions: readonly Region[], term?: SeparableTerm<CpuDomain>): CpuDomain {
    return term?.onCpu(regions) ?? new CpuDomain(regions);
  }

  treeplex(treeplex: Treeplex): CpuTreeplex {
    return new CpuTreeplex(treeplex);
  }

  variable(value: number): Variable {
    return { value };
  }

  flag(value: boolean): Variable<Condition> {
    return { value };
  }

  when(condition: boolean, body: Branch): Condition {
    return condition && (body() ?? true);
  }

  combine(out: Float64Array, a: number, u: Float64Array, b = 0, v?: Float64Array, c = 0, w?: Float64Array): void {
    if (v && w) for (let i = 0; i < out.length; i++) out[i] = a * u[i] + b * v[i] + c * w[i];
    else if (v) combine(out, a, u, b, v);
    else for (let i = 0; i < out.length; i++) out[i] = a * u[i];
  }

  projectStep(out: Float64Array, domain: CpuDomain, point: Float64Array, step: number, gradient: Float64Array): void {
    domain.project(combine(out, 1, point, -step, gradient), step);
  }

  multiply(out: Float64Array, scale: number, matrix: Operator, v: Float64Array, addend?: Float64Array): void {
    this.product(out, scale, matrix, false, v, addend);
  }

  multiplyTransposed(out: Float64Array, scale: number, matrix: Operator, v: Float64Array, addend?: Float64Array): void {
    this.product(out, scale, matrix, true, v, addend);
  }

  multiplyThin(out: Float64Array, scale: number, matrix: Operator, transposed: boolean, v: Float64Array): void {
    if (matrix.kind !== 'sparse') this.product(out, scale, matrix, transposed, v);
    else addSparseTransposed(out.fill(0), scale, transposed ? matrix : byColumns(matrix).now(), v);
  }

  multiplyColumns(out: Float64Array, matrix: Operator, transposed: boolean, v: Float64Array): void {
    const columns = v.length / (transposed ? matrix.rows : matrix.cols);
    const [column, image] = [new Float64Array(v.length / columns), new Float64Array(out.length / columns)];
    for (let c = 0; c < columns; c++) {
      for (let k = 0; k < column.length; k++) column[k] = v[k * columns + c];
      this.product(image, 1, matrix, transposed, column);
      for (let i = 0; i < image.length; i++) out[i * columns + c] = image[i];
    }
  }

  dot(a: Float64Array, b: Float64Array | undefined, c: Float64Array, d?: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += (b ? a[i] - b[i] : a[i]) * (d ? c[i] - d[i] : c[i]);
    return sum;
  }

  greatest(v: Float64Array): number {
    return extremes(v).greatest;
  }

  entrywise(
    out: Float64Array,
    steps: readonly EntrywiseStep[],
    vectors: readonly Float64Array[],
    scalars: readonly number[],
  ): void {
    applySteps(out, steps, vectors, scalars);
  }

  entry(table: Float64Array, index: number): number {
    return table[index];
  }

  custom(out: Float64Array, gradient: CustomGradient, x: Float64Array, y: Float64Array): void {
    gradient.callback(x, y, out);
  }

  async read(items: readonly (Float64Array | Variable<number | boolean>)[]): Promise<Float64Array[]> {
    return items.map(
      (item: Float64Array | Variable<number | boolean>): Float64Array =>
        'value' in item ? Float64Array.of(Number(item.value)) : item.slice(),
    );
  }

  recycle(): void {}

  close(): void {}

  protected product(...args: Parameters<typeof multiply>): void {
    multiply(...args);
  }
}

/** The plain CPU back end holds no state, so all solves share this one. */
export const cpu: CpuBackend = new CpuBackend();
