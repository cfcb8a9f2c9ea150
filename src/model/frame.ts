import { combine, difference, norm, scaled } from '../backend/cpu/vectors.js';
import type { Region } from '../backend/region.js';
import { type Domain, type Operations, upload, type Vec } from '../backend/types.js';
import { type ConvexSet, relativeTo } from '../sets/set.js';

/** The coordinates in which a back end holds one player's points. */
export interface Frame {
  readonly domain: Domain;
  readonly start: Vec;
  /** The length of 1 in these coordinates. */
  readonly unit: number;
  /** The point at 0 in these coordinates, if the frame moves. */
  readonly origin: Float64Array | undefined;
  position(): Vec;
  keptGradient(): Vec;
  /** Hears of a feasible point near the iterates, and the gradient there. `shift` must follow. */
  follow(point: Float64Array, gradient: Float64Array): void;
  /** Moves every position and kept gradient along with the origin. */
  shift(): void;
}

/** The problem's own coordinates, for the game of scale·f. */
export function fixedFrame(ops: Operations, set: ConvexSet, start: Float64Array, scale = 1): Frame {
  return {
    domain: ops.domain(set.regions, set.term?.times(scale)),
    start: upload(ops, start),
    unit: 1,
    position: (): Vec => ops.vector(set.dimension),
    keptGradient: (): Vec => ops.vector(set.dimension),
    origin: undefined,
    follow(): void {},
    shift(): void {},
  };
}

/**
 * Iterative refinement. The back end holds only the correction d = (point − origin)/unit, and a quadratic's gradient as
 * its Float64 value at the origin plus a product with d. The origin follows the iterates, so d shrinks as they converge
 * and f32's relative error in it shrinks too. The method's state moves along, and it never notices.
 */
export class MovingFrame implements Frame {
  readonly domain: Domain;
  readonly start: Vec;
  /** The scaled gradient at the origin, less the part that the domain accounts for. */
  readonly offset: Vec;
  /** The last changes of the origin and of the gradient's normal part. */
  private readonly move: Vec;
  private turn: Vec | undefined;
  private readonly positions: Vec[] = [];
  private readonly gradients: Vec[] = [];

  constructor(
    private readonly ops: Operations,
    private readonly set: ConvexSet,
    public origin: Float64Array,
    private gradient: Float64Array,
    readonly unit: number,
    private readonly scale: number,
  ) {
    const [regions, offset] = this.split(origin, gradient);
    this.domain = ops.domain(regions);
    this.offset = upload(ops, offset);
    this.move = ops.vector(set.dimension);
    this.start = this.position();
    ops.write(this.start, new Float64Array(set.dimension));
  }

  position(): Vec {
    const position = this.ops.vector(this.set.dimension);
    this.positions.push(position);
    return position;
  }

  keptGradient(): Vec {
    const gradient = this.ops.vector(this.set.dimension);
    this.turn ??= this.ops.vector(this.set.dimension);
    this.gradients.push(gradient);
    return gradient;
  }

  follow(point: Float64Array, gradient: Float64Array): void {
    const { ops, unit } = this;
    const [regions, offset] = this.split(point, gradient);
    this.domain.update(regions);
    ops.write(this.offset, offset);
    ops.write(this.move, relativeTo(point, this.origin, unit) as Float64Array);
    if (this.turn) {
      const before = this.normal(this.gradient, this.split(this.origin, this.gradient)[1]);
      ops.write(this.turn, difference(this.normal(gradient, offset), before));
    }
    this.origin = point;
    this.gradient = gradient;
  }

  shift(): void {
    for (const position of this.positions) this.ops.combine(position, 1, position, -1, this.move);
    for (const gradient of this.gradients) this.ops.combine(gradient, 1, gradient, -1, this.turn);
  }

  private split(point: Float64Array, gradient: Float64Array): [Region[], offset: Float64Array] {
    const offset = scaled(this.scale / this.unit, gradient);
    return [this.set.around(point, offset, this.unit), offset];
  }

  /** The part of a scaled gradient that the domain accounts for, and that its offset therefore lacks. */
  private normal(gradient: Float64Array, offset: Float64Array): Float64Array {
    return combine(new Float64Array(offset.length), this.scale / this.unit, gradient, -1, offset);
  }
}

/** A unit in which corrections, from the first to the last that Float64 resolves, have squares within f32's range. */
export function correctionUnit(point: Float64Array, scaledGradient: number, diameter: number): number {
  const reach = Math.max(norm(point), Math.min(scaledGradient, diameter));
  return reach > 0 ? 2 ** (Math.round(Math.log2(reach)) - 20) : 0;
}
