import { dot, sum } from '../backend/cpu/vectors.js';
import { randomStream } from '../base/random.js';
import { Detail } from '../model/detail.js';
import type { Evaluator } from '../model/evaluator.js';
import type { Magnitudes } from '../model/model.js';
import { type Evaluation, mapPoint, type Point, SIDES, type Side } from '../model/point.js';
import { ROUNDING_LEVEL } from '../model/thresholds.js';

/** The size of the move, relative to each coordinate. It shrinks where a set is narrow beside its distance from the origin. */
const PROBE = 1e-3;

/**
 * The magnitudes of an f that is known only by its gradients. Each coordinate moves by a small share of its size, and
 * the gradient's change then shows the terms that it sums. This takes one gradient.
 */
export function probedMagnitudes(evaluator: Evaluator, at: Evaluation, start: Point): Magnitudes {
  const random = randomStream(3);
  const detail = new Detail(Infinity);
  for (const side of SIDES) detail.addSet(evaluator.model.sets[side], at[side]);
  const share = Math.max(PROBE * detail.share, 1e-12);
  // Towards a solution at the origin all terms vanish, and only the start says what is small.
  const sizes = mapPoint(at, (entry: number, i: number, side: Side): number =>
    Math.max(Math.abs(entry), 1e-8 * Math.abs(start[side][i])),
  );
  const move = (size: number): number => share * size * (random() < 1 / 2 ? -1 : 1) * (1 + random());
  const moved = mapPoint(at, (entry: number, i: number, side: Side): number => entry + move(sizes[side][i]));
  const there = evaluator.evaluate(evaluator.feasible(moved)).field;
  const changes = mapPoint(
    at.field,
    (entry: number, i: number, side: Side): number =>
      Math.max(Math.abs(there[side][i] - entry) - ROUNDING_LEVEL * Math.abs(entry), 0) / share,
  );
  // Each entry counts by the size of its coordinate, since a steep slope on a tiny one is no measure of the others.
  const total = dot(changes.x, sizes.x) + dot(changes.y, sizes.y);
  const [allSizes, count] = [sum(sizes.x) + sum(sizes.y), sizes.x.length + sizes.y.length];
  const typical = (size: number): number => total / Math.max(allSizes, count * size) || 0;
  const field = mapPoint(
    changes,
    (change: number, i: number, side: Side): number =>
      change + Math.abs(at.field[side][i]) + 1e-4 * typical(sizes[side][i]),
  );
  return {
    field,
    typical: (side: Side): Float64Array => sizes[side].map(typical),
    value: dot(sizes.x, field.x) + dot(sizes.y, field.y),
  };
}
