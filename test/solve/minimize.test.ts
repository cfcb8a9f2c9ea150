import { describe, expect, it } from 'vitest';
import { agd, inexactAppa, nonnegative } from '../../src/index.js';
import { farthest, range } from '../support/twins.js';

const curvatures = range(50, (i) => 1e-4 ** (i / 49));
const targets = range(50, (i) => Math.sin(i));
const x0 = range(50, () => 0);
const gradient = (x, out) => out.set(range(50, (i) => curvatures[i] * (x[i] - targets[i])));

describe('agd', () => {
  it.each([1e-4, undefined])('is accelerated, with mu = %s', (mu) => {
    const result = agd({ gradient, x0, mu, smoothness: 1, X: nonnegative(50), tolerance: 1e-12 });
    expect(result.status).toBe('converged');
    expect(
      farthest(
        result.x,
        targets.map((target) => Math.max(target, 0)),
      ),
    ).toBeLessThan(1e-7);
    expect(result.iterations).toBeLessThan(30 * Math.sqrt(1e4));
  });

  it('says when it ran out of iterations or diverged', () => {
    expect(agd({ gradient, x0, smoothness: 1, maxIterations: 5 })).toMatchObject({ status: 'budget', iterations: 5 });
    expect(agd({ gradient, x0, smoothness: 0.01 }).status).toBe('diverged');
  });
});

describe('inexactAppa', () => {
  it('solves a separable LASSO, whose answer is a soft threshold', () => {
    const soft = (v, threshold) => Math.sign(v) * Math.max(Math.abs(v) - threshold, 0);
    const prox = (center, weight, out) =>
      out.set(range(50, (i) => soft(curvatures[i] * targets[i] + weight * center[i], 1e-3) / (curvatures[i] + weight)));
    const result = inexactAppa({ prox, x0, weight: 1, mu: 1e-4, tolerance: 1e-12 });
    expect(result.status).toBe('converged');
    expect(
      farthest(
        result.x,
        range(50, (i) => soft(targets[i], 1e-3 / curvatures[i])),
      ),
    ).toBeLessThan(1e-7);
    expect(result.iterations).toBeLessThan(30 * Math.sqrt(1e4));
  });
});
