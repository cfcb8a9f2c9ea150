import { largest, norm } from '../../backend/cpu/vectors.js';
import { upload, type Vec } from '../../backend/types.js';
import { randomStream, randomVector } from '../../base/random.js';
import type { Evaluation, Side } from '../../model/point.js';
import type { SolveState } from '../state/state.js';

/** Compares the shader's gradients with the JavaScript ones at a point and near it, and describes the first difference. */
export async function compareShader(state: SolveState, start: Evaluation, place: string): Promise<string | undefined> {
  const { device: backend, budget, steps } = state;
  const smoothness = steps.measured;
  const evaluator = state.incumbent.working;
  if (!evaluator.model.source.blackBox || !backend || !smoothness || budget.left < 1) return undefined;
  const random = randomStream(2);
  const scatter = (side: Side): Float64Array => {
    const point = start[side];
    const reach = Math.min(norm(point) || 1, evaluator.model.sets[side].diameter) / 2;
    return evaluator.step(side, point, reach / Math.sqrt(point.length), randomVector(point.length, random));
  };
  const points = [start, evaluator.evaluate({ x: scatter('x'), y: scatter('y') })];
  const field = evaluator.model.field(backend);
  const results = await backend.read(
    points.flatMap((at: Evaluation): Vec[] => {
      const [x, y] = [upload(backend, at.x), upload(backend, at.y)];
      const out = [backend.vector(x.length), backend.vector(y.length)];
      field.x(out[0], x, y);
      field.y(out[1], y, x);
      return out;
    }),
  );
  budget.countOnGpu(points.length);
  for (const [k, actual] of results.entries()) {
    const at = points[k >> 1];
    const side = k % 2 === 0 ? 'x' : 'y';
    const expected = at.field[side];
    // A gradient near 0 is a difference of larger terms, and WGSL's sin and cos may be off by 5e-4.
    const slack = 1e-3 * (largest(expected) + smoothness.joint * Math.max(largest(at.x), largest(at.y))) + 1e-30;
    const i = actual.findIndex((entry: number, j: number): boolean => !(Math.abs(entry - expected[j]) <= slack));
    if (i < 0) continue;
    const [name, sign] = side === 'x' ? ['gradX', 1] : ['gradY', -1];
    return (
      `wgsl and JavaScript disagree on ${name}[${i}] ${k < 2 ? 'at' : 'near'} ${place}: the shader gives ` +
      `${(sign * actual[i]).toPrecision(6)} and ${name} gives ${(sign * expected[i]).toPrecision(6)}`
    );
  }
  return undefined;
}
