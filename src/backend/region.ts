/** A bound is one number for all coordinates, or one number for each. */
export type Bound = number | Float64Array;

interface Extent {
  readonly start: number;
  readonly length: number;
}

/** lower ≤ v ≤ upper. */
export interface BoxRegion extends Extent {
  readonly kind: 'box';
  readonly lower: Bound;
  readonly upper: Bound;
}

/** lower ≤ v ≤ upper and Σv = total, with `lower` finite. */
export interface SliceRegion extends Extent {
  readonly kind: 'slice';
  readonly lower: Bound;
  readonly upper: Bound;
  readonly total: number;
}

/**
 * ‖v − center‖ ≤ radius in the 2-norm or the 1-norm.
 *
 * Near a solution on the boundary, the gradient is a large normal part plus a small rest that f32 would round away.
 * So a step may be given the rest alone, and the region adds pull·center (pull·sign(center) in the 1-norm) itself.
 */
export interface BallRegion extends Extent {
  readonly kind: 'ball' | 'l1Ball';
  readonly center: Bound;
  readonly radius: number;
  readonly pull: number;
}

/** A run of coordinates and the shape that a back end projects it onto. Coordinates in no region are free. */
export type Region = BoxRegion | SliceRegion | BallRegion;

export function boundAt(bound: Bound, index: number): number {
  return typeof bound === 'number' ? bound : bound[index];
}

export function expand(bound: Bound, length: number): Float64Array {
  return typeof bound === 'number' ? new Float64Array(length).fill(bound) : bound;
}
