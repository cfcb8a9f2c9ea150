import { imageOf } from '../../backend/cpu/products.js';
import { largest, norm } from '../../backend/cpu/vectors.js';
import type { MatrixFree } from '../../backend/operator.js';
import { type DeviceBackend, upload, type Vec } from '../../backend/types.js';
import { randomStream, randomVector } from '../../base/random.js';
import { matrixFreeOf } from '../../model/model.js';
import type { Evaluation, Side } from '../../model/point.js';
import type { SolveState } from '../state/state.js';

/** Compares the shader's gradients with the JavaScript ones at a point and near it, and describes the first difference. */
export async function compareShader(state: SolveState, start: Evaluation, place: string): Promise<string | undefined> {
  const { device: backend, budget, steps } = state;
  const map = matrixFreeOf(state.job.model);
  if (map && backend) return compareProducts(map, backend);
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

/** Compares the shader's two products with the JavaScript ones on random vectors, and describes the first difference. */
async function compareProducts(map: MatrixFree, backend: DeviceBackend): Promise<string | undefined> {
  const random = randomStream(2);
  const trials = (['multiply', 'multiplyTransposed'] as const).flatMap((name: 'multiply' | 'multiplyTransposed') =>
    [0, 1].map(() => {
      const v = randomVector(name === 'multiply' ? map.cols : map.rows, random);
      const expected = imageOf(map, v, name !== 'multiply');
      const out = backend.vector(expected.length);
      backend[name](out, 1, map, upload(backend, v));
      return { name, expected, out };
    }),
  );
  const results = await backend.read(trials.map(({ out }): Vec => out));
  for (const [k, { name, expected }] of trials.entries()) {
    // An entry near 0 is a difference of larger terms, which the other trial and the largest entry stand for.
    const [twin, blur] = [trials[k ^ 1].expected, 1e-4 * Math.max(largest(expected), largest(trials[k ^ 1].expected))];
    const i = results[k].findIndex(
      (entry: number, j: number): boolean =>
        !(Math.abs(entry - expected[j]) <= blur + 1e-3 * Math.max(Math.abs(expected[j]), Math.abs(twin[j]))),
    );
    if (i < 0) continue;
    return (
      `wgsl and JavaScript disagree on ${name}[${i}] for a random v: the shader gives ` +
      `${results[k][i].toPrecision(6)} and ${name} gives ${expected[i].toPrecision(6)}`
    );
  }
  return undefined;
}
