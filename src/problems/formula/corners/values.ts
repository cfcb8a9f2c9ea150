import { extremes, norm } from '../../../backend/cpu/vectors.js';
import type { CornerName, Node } from '../node.js';

/** Evaluates a corner on the values of its arguments. */
export function cornerValues({ operator, length }: Node, a: Float64Array, b: Float64Array): Float64Array {
  const size = a.length / length;
  const group = (i: number): Float64Array => a.subarray(i * size, (i + 1) * size);
  const entries: Record<CornerName, (i: number) => number> = {
    abs: (i: number): number => Math.abs(a[i]),
    maximum: (i: number): number => Math.max(a[i], b[i]),
    max: (i: number): number => (group(i).some(Number.isNaN) ? NaN : extremes(group(i)).greatest),
    norm: (i: number): number => norm(group(i)),
  };
  const entryAt = entries[operator as CornerName];
  return new Float64Array(length).map((_: number, i: number): number => entryAt(i));
}
