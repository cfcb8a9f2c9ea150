import { quadraticGame, reals, smoothGame } from '../../src/index.js';
import { SETS } from './sets.js';
import { add, dot, range, seeded, times, transpose, uniform, uniformRows } from './twins.js';

/** BᵀB/n + μI, of the given rank before μ. */
export function semidefinite(n, rank, mu, random) {
  const columns = transpose(uniformRows(rank, n, random));
  return range(n, (i) => range(n, (j) => dot(columns[i], columns[j]) / n + (i === j ? mu : 0)));
}

/**
 * A quadratic game whose saddle point is known. Each player's point is the projection of a random one, and the linear
 * terms make the negative gradient there the normal that the projection removed.
 */
export function planted(kindX, kindY, { n = 12, m = 9, muX = 0.1, muY = 0.1, seed = 1 } = {}) {
  const random = seeded(seed);
  const [X, Y] = [SETS[kindX](n), SETS[kindY](m)];
  const [A, P, Q] = [uniformRows(n, m, random), semidefinite(n, 4, muX, random), semidefinite(m, 4, muY, random)];
  const [rawX, rawY] = [uniform(n, random), uniform(m, random)];
  const [x, y] = [X.twin(rawX), Y.twin(rawY)];
  const At = transpose(A);
  const b = add(add(add(x, -1, rawX), -1, times(P, x)), -1, times(A, y));
  const c = add(add(add(y, -1, rawY), -1, times(Q, y)), 1, times(At, x));
  const f = (u, v) => dot(u, times(P, u)) / 2 + dot(b, u) + dot(u, times(A, v)) - dot(v, times(Q, v)) / 2 - dot(c, v);
  const minimise = (hessian, linear, start, twin) => {
    let point = Array.from(start);
    for (let step = 0; step < 300; step++) point = twin(add(point, -0.5, add(times(hessian, point), 1, linear)));
    return point;
  };
  /** The duality gap, by projected gradient on each best response. It errs only downwards. */
  const trueGap = (u, v) =>
    f(u, minimise(Q, add(c, -1, times(At, u)), v, Y.twin)) - f(minimise(P, add(b, 1, times(A, v)), u, X.twin), v);
  const parts = { A, P, Q, b, c, X: X.set, Y: Y.set };
  return { problem: quadraticGame(parts), parts, x, y, value: f(x, y), trueGap, twins: { x: X.twin, y: Y.twin } };
}

/** Independent modes ½px² + axy − ½qy² on a 6×6×6 logarithmic grid, with ℓ = 1.63. `calls` counts the callbacks. */
export function modes(muX, muY) {
  const grid = (low, k) => low ** (1 - (k % 6) / 5);
  const p = range(216, (k) => grid(muX, Math.floor(k / 36)));
  const q = range(216, (k) => grid(muY, Math.floor(k / 6)));
  const a = range(216, (k) => grid(Math.sqrt(muX * muY) / 3, k));
  const random = seeded(3);
  const [b, c] = [uniform(216, random), uniform(216, random)];
  const calls = { count: 0 };
  const problem = smoothGame({
    X: reals(216),
    Y: reals(216),
    muX,
    muY,
    smoothness: 1.63,
    gradX(x, y, out) {
      calls.count++;
      for (let i = 0; i < 216; i++) out[i] = p[i] * x[i] + a[i] * y[i] + b[i];
    },
    gradY(x, y, out) {
      calls.count++;
      for (let i = 0; i < 216; i++) out[i] = a[i] * x[i] - q[i] * y[i] - c[i];
    },
  });
  return { problem, calls };
}

/** Two overlapping clouds of points. */
export function samples(count = 40, width = 3) {
  const random = seeded(8);
  const labels = range(count, (i) => (i % 2 ? 1 : -1));
  return {
    labels,
    features: labels.map((label) => uniform(width, random).map((entry, j) => entry + (0.4 * label) / (j + 1))),
  };
}

/** Its curvature in x changes by many decades. The saddle point has eˣ + 1.01·x = 1000. */
export const EXPONENTIAL = {
  X: reals(1),
  Y: reals(1),
  muX: 0.01,
  muY: 1,
  gradX: (x, y, out) => out.set([Math.exp(x[0]) + 0.01 * x[0] + y[0] - 1000]),
  gradY: (x, y, out) => out.set([x[0] - y[0]]),
};
