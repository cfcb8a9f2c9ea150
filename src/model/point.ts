import { distance, norm } from '../backend/cpu/vectors.js';
import type { Task } from '../base/task.js';

export type Side = 'x' | 'y';

/** One thing for each player. */
export interface Pair<T> {
  readonly x: T;
  readonly y: T;
}

export const OTHER: Pair<Side> = { x: 'y', y: 'x' };

export const SIDES: readonly Side[] = ['x', 'y'];

export function bothOf<T>(make: (side: Side) => T): Pair<T> {
  return { x: make('x'), y: make('y') };
}

export function* eachOf<T>(make: (side: Side) => Task<T>): Task<Pair<T>> {
  return { x: yield* make('x'), y: yield* make('y') };
}

export type Point = Pair<Float64Array>;

/** The point at which one player stands at `own` and its opponent at `other`. */
export function pointOf<T>(side: Side, own: T, other: T): Pair<T> {
  return side === 'x' ? { x: own, y: other } : { x: other, y: own };
}

/** The point with `entry` in every coordinate of the given sets. */
export function filledPoint(sets: Pair<{ readonly dimension: number }>, entry = 0): Point {
  return bothOf((side: Side): Float64Array => new Float64Array(sets[side].dimension).fill(entry));
}

/** Whether either set carries a term of its player's cost. */
export function hasTerms({ x, y }: Pair<{ readonly term?: object }>): boolean {
  return x.term !== undefined || y.term !== undefined;
}

export function copyPoint({ x, y }: Point): Point {
  return { x: x.slice(), y: y.slice() };
}

export function mapPoint(point: Point, map: (entry: number, i: number, side: Side) => number): Point {
  return bothOf(
    (side: Side): Float64Array => point[side].map((entry: number, i: number): number => map(entry, i, side)),
  );
}

export function pointNorm({ x, y }: Point): number {
  return Math.hypot(norm(x), norm(y));
}

export function pointDistance(a: Point, b: Point): number {
  return Math.hypot(distance(a.x, b.x), distance(a.y, b.y));
}

/** A feasible point and the field there. */
export interface Evaluation extends Point {
  readonly field: Point;
}
