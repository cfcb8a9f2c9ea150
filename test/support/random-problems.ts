// Seeded problems of every family, for comparing back ends.
import { matrixGame, quadraticGame, robustLearning, smoothGame } from '../../src/index.js';
import { SETS } from './sets.js';
import { add, dot, range, seeded, times, toCsr, transpose, uniform, uniformRows } from './twins.js';

const spectrum = (n, kappa) => range(n, (i) => kappa ** (-i / (n - 1)));

/** H·diag(eigenvalues)·H, for a random reflection H. */
function rotated(eigenvalues, random) {
  const v = uniform(eigenvalues.length, random);
  const reflection = v.map((a, i) => v.map((b, j) => Number(i === j) - (2 * a * b) / dot(v, v)));
  return reflection.map((row) =>
    times(
      reflection,
      row.map((entry, k) => entry * eigenvalues[k]),
    ),
  );
}

function coupling(n, m, sparse, random, scale = 1) {
  const kept = (i, j) => !sparse || i % m === j || j % n === i || random() < 0.25;
  return range(n, (i) => range(m, (j) => (kept(i, j) ? (scale * (2 * random() - 1)) / Math.sqrt(n) : 0)));
}

/** `unit` multiplies f. A κ of Infinity leaves that player's cost linear. */
export const FAMILIES = {
  matrix({ seed, n, m, sparse, unit }) {
    const payoff = coupling(n, m, sparse, seeded(seed), unit);
    return matrixGame(sparse ? toCsr(payoff) : payoff);
  },

  quadratic({ seed, n, m, sparse, unit, kappaX, kappaY, X, Y }) {
    const random = seeded(seed);
    const hessian = (size, kappa) => {
      if (kappa === Infinity) return undefined;
      const eigenvalues = spectrum(size, kappa).map((value) => unit * value);
      return sparse ? { diagonal: eigenvalues } : rotated(eigenvalues, random);
    };
    const A = coupling(n, m, sparse, random, unit);
    return quadraticGame({
      A: sparse ? toCsr(A) : A,
      P: hessian(n, kappaX),
      Q: hessian(m, kappaY),
      b: uniform(n, random, unit / 4),
      c: uniform(m, random, unit / 4),
      X: SETS[X](n).set,
      Y: SETS[Y](m).set,
    });
  },

  robust({ seed, n, m, sparse, unit, kappaX, kappaY, loss }) {
    const random = seeded(seed);
    const rows = coupling(4 * n, m, sparse, random, 2 * Math.sqrt(n));
    const truth = uniform(m, random);
    const labels = rows.map((row) => Math.sign(dot(row, truth) + 2 * random() - 1));
    const features = rows.map((row) => row.map((entry) => unit * entry));
    const penalty = (4 * n) / Math.sqrt(kappaY);
    return robustLearning({
      features: sparse ? toCsr(features) : features,
      labels,
      loss,
      l2: unit ** 2 / kappaX,
      penalty,
      worst: n,
    });
  },

  /** A quadratic game with Σ log cosh xᵢ/4 added, and no stated smoothness. */
  smooth({ seed, n, m, unit, kappaX, kappaY, X, Y }) {
    const random = seeded(seed);
    const A = uniformRows(n, m, random).map((row) => row.map((entry) => entry / Math.sqrt(n)));
    const At = transpose(A);
    const [p, q, b, c] = [
      spectrum(n, kappaX),
      spectrum(m, kappaY),
      uniform(n, random, 1 / 4),
      uniform(m, random, 1 / 4),
    ];
    const code = `
      @group(1) @binding(0) var<storage, read> A: array<f32>;
      @group(1) @binding(1) var<storage, read> own: array<vec2f>;
      @group(1) @binding(2) var<uniform> unit: f32;
      fn gradX(i: u32) -> f32 {
        var sum = own[i].x * x[i] + own[i].y + tanh(clamp(x[i], -15.0, 15.0)) / 4.0;
        for (var j = 0u; j < arrayLength(&y); j++) { sum += A[i * arrayLength(&y) + j] * y[j]; }
        return unit * sum;
      }
      fn gradY(j: u32) -> f32 {
        var sum = -dot(own[arrayLength(&x) + j], vec2f(y[j], 1.0));
        for (var i = 0u; i < arrayLength(&x); i++) { sum += A[i * arrayLength(&y) + j] * x[i]; }
        return unit * sum;
      }`;
    const own = [...p.flatMap((value, i) => [value, b[i]]), ...q.flatMap((value, j) => [value, c[j]])];
    return smoothGame({
      X: SETS[X](n).set,
      Y: SETS[Y](m).set,
      muX: unit / kappaX,
      muY: unit / kappaY,
      gradX: (x, y, out) =>
        out.set(add(times(A, y), 1, b).map((g, i) => unit * (g + p[i] * x[i] + Math.tanh(x[i]) / 4))),
      gradY: (x, y, out) => out.set(add(times(At, x), -1, c).map((g, j) => unit * (g - q[j] * y[j]))),
      wgsl: { code, data: { A: A.flat(), own, unit: [unit] } },
    });
  },
};
