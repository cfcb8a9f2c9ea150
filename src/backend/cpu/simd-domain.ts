import type { Bound, BoxRegion, Region, SliceRegion } from '../region.js';
import { CpuDomain, type Projector, projectorFor } from './domain.js';
import type { Bounded } from './kernels.js';
import { SliceProjector } from './slice-projector.js';
import type { VectorHeap } from './vector-heap.js';

/** Shorter regions are not worth a call of a kernel. */
const SHORTEST = 32;

/** A region's bounds in a heap. A bound that is one number is stored as a pair. */
class HeapBounds {
  private readonly stored: Float64Array[] = [];
  private readonly masks = [0, 0];
  private region!: BoxRegion | SliceRegion;

  constructor(readonly heap: VectorHeap) {}

  write(region: BoxRegion | SliceRegion): this {
    this.region = region;
    [region.lower, region.upper].forEach((bound: Bound, k: number): void => {
      const values = typeof bound === 'number' ? [bound, bound] : bound;
      if (this.stored[k]?.length !== values.length) this.stored[k] = this.heap.vector(values.length);
      this.stored[k].set(values);
      this.masks[k] = typeof bound === 'number' ? 0 : -1;
    });
    return this;
  }

  /** Returns the kernels, or undefined unless v and the bounds are in the heap. */
  kernelsFor(v: Float64Array): ReturnType<VectorHeap['kernelsFor']> {
    return this.heap.kernelsFor(v, this.stored[0], this.stored[1]);
  }

  on(v: Float64Array, from = 0, to: number = this.region.length): Bounded {
    const { region, stored, masks } = this;
    const [lower, upper] = [
      stored[0].byteOffset + ((8 * from) & masks[0]),
      stored[1].byteOffset + ((8 * from) & masks[1]),
    ];
    return [v.byteOffset + 8 * (region.start + from), 8 * (to - from), lower, masks[0], upper, masks[1]];
  }
}

class SimdSliceProjector extends SliceProjector {
  constructor(
    region: SliceRegion,
    private readonly bounds: HeapBounds,
  ) {
    super(region);
  }

  protected override sum(v: Float64Array, from: number, to: number): void {
    const { bounds } = this;
    const simd = bounds.kernelsFor(v);
    simd?.clampedSums(...bounds.on(v, from, to), this.theta, 0);
    if (simd) this.record(bounds.heap.sum(0), bounds.heap.sum(1), bounds.heap.sum(2));
    else super.sum(v, from, to);
  }

  protected override clamp(v: Float64Array, leftover: number): void {
    const simd = this.bounds.kernelsFor(v);
    if (simd) simd.clampShifted(...this.bounds.on(v), this.theta, leftover);
    else super.clamp(v, leftover);
  }
}

/** A domain whose boxes and slices are projected by kernels. */
export class SimdDomain extends CpuDomain {
  /** Each region's bounds keep their room in the heap when the set moves. */
  private readonly bounds: HeapBounds[] = [];
  private onlyBox: BoxRegion | undefined;

  constructor(
    regions: readonly Region[],
    private readonly heap: VectorHeap,
  ) {
    super([]);
    this.update(regions);
  }

  override update(regions: readonly Region[]): void {
    this.onlyBox = regions.length === 1 && regions[0].kind === 'box' ? regions[0] : undefined;
    this.projectors = regions.map((region: Region, k: number): Projector => {
      if (!('lower' in region) || region.length < SHORTEST) return projectorFor(region);
      this.bounds[k] ??= new HeapBounds(this.heap);
      const bounds = this.bounds[k].write(region);
      if (region.kind === 'slice') return new SimdSliceProjector(region, bounds).project;
      const plain = projectorFor(region);
      return (v: Float64Array, step: number): void => {
        const simd = bounds.kernelsFor(v);
        if (simd) simd.clampShifted(...bounds.on(v), 0, 0);
        else plain(v, step);
      };
    });
  }

  /** Steps and projects in one pass. Does nothing and returns false unless the domain is one box over all of `out`. */
  stepInBox(out: Float64Array, point: Float64Array, step: number, gradient: Float64Array): boolean {
    const bounds = this.onlyBox?.length === out.length ? this.bounds[0] : undefined;
    const simd = bounds?.kernelsFor(out) && this.heap.kernelsFor(point, gradient);
    if (bounds) simd?.clampStep(...bounds.on(out), point.byteOffset, step, gradient.byteOffset);
    return simd !== undefined;
  }
}
