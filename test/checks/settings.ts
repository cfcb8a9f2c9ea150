// The paper's five settings, each with an answer in closed form and its measure worked out here.
import { expect } from 'chai';
import { box, quadraticGame, reals, robustLearning, simplex, smoothGame } from '../../src/index.js';
import { samples } from '../support/problems.js';
import { solve } from '../support/solve.js';
import { add, clamp, dot, farthest, norm, ontoSimplex, range, sum, times, transpose } from '../support/twins.js';

const interval = box([-1], [1]);

/** f = p/2·x² + bx + xy − q/2·y² − cy on [−1, 1]², and its exact gap. */
function scalarGame(p, q, b, c) {
  const f = (x, y) => (p / 2) * x * x + b * x + x * y - (q / 2) * y * y - c * y;
  const best = (slope, curvature) => (curvature > 0 ? clamp(slope / curvature, -1, 1) : Math.sign(slope));
  return {
    problem: quadraticGame({ A: [[1]], P: p, Q: q, b: [b], c: [c], X: interval, Y: interval }),
    gap: ({ x: [x], y: [y] }) => f(x, best(x - c, q)) - f(best(-b - y, p), y),
    saddle: [(c - q * b) / (1 + p * q), -(b + p * c) / (1 + p * q)],
  };
}

/** f = cos x + xy/2 − y²/2, so Φ = cos x + x²/8, which is least where sin x = x/4. */
const cosine = smoothGame({
  X: reals(1),
  Y: box([-3], [3]),
  smoothness: 1.5,
  muY: 1,
  gradX: (x, y, out) => out.set([-Math.sin(x[0]) + y[0] / 2]),
  gradY: (x, y, out) => out.set([x[0] / 2 - y[0]]),
  wgsl: 'fn gradX(i: u32) -> f32 { return -2.0 * sin(x[0] / 2.0) * cos(x[0] / 2.0) + y[0] / 2.0; }\nfn gradY(j: u32) -> f32 { return x[0] / 2.0 - y[0]; }',
});
const COSINE_MINIMISER = 2.4745767873698292;

/** f = −x²/4 + (x − 0.2)·y on [−1, 1]², so Φ = |x − 0.2| − x²/4, which is least at its kink. */
const kinked = quadraticGame({ A: [[1]], P: -0.5, c: [0.2], X: interval, Y: interval });

function kinkedStationarity({ x: [x], y: [y] }) {
  const ell = (0.5 + Math.sqrt(4.25)) / 2;
  const nextY = clamp(y + (x - 0.2) / ell, -1, 1);
  return ell * Math.max(Math.abs(clamp(x - (nextY - x / 2) / ell, -1, 1) - x), Math.abs(nextY - y));
}

function robustTwin({ features, labels, loss, l2, penalty = 0, worst = 1 }) {
  const n = labels.length;
  const of = {
    logistic: (s, l) => [Math.log(1 + Math.exp(-l * s)), -l / (1 + Math.exp(l * s))],
    squared: (s, l) => [(s - l) ** 2 / 2, s - l],
    sigmoid: (s, l) => [1 / (1 + Math.exp(l * s)), -l / (2 + Math.exp(s) + Math.exp(-s))],
  }[loss];
  const parts = (x, k) => times(features, x).map((score, i) => of(score, labels[i])[k]);
  const f = (x, y) =>
    dot(y, parts(x, 0)) + (l2 / 2) * dot(x, x) - (penalty / 2) * sum(Array.from(y, (w) => (w - 1 / n) ** 2));
  const gradX = (x, y) =>
    add(
      times(
        transpose(features),
        parts(x, 1).map((slope, i) => y[i] * slope),
      ),
      l2,
      x,
    );
  const bestY = (x) =>
    ontoSimplex(
      parts(x, 0).map((value) => 1 / n + value / penalty),
      1,
      1 / worst,
    );
  const phi = (x) =>
    penalty
      ? f(x, bestY(x))
      : sum(
          parts(x, 0)
            .sort((a, b) => b - a)
            .slice(0, worst),
        ) /
          worst +
        (l2 / 2) * dot(x, x);
  const gap = ({ x, y }) => {
    let response = x;
    for (let step = 0; step < 2000; step++) response = add(response, -0.3, gradX(response, y));
    return phi(x) - f(response, y);
  };
  return { phi, gap, gradX, bestY };
}

function expectRanOn(solution, { backend }) {
  expect([solution.status, solution.backend]).eql(['converged', backend]);
  expect(solution.gpuGradients > 0).equal(backend === 'webgpu');
}

export const checks = {
  async 'nonconvex-strongly-concave: stationarity and the gradient of Φ'({ options }) {
    for (const measure of ['stationarity', 'moreau']) {
      const solution = await solve(cosine, { ...options, measure, x0: [1], tolerance: 1e-9 });
      const [[x], [y]] = [solution.x, solution.y];
      expectRanOn(solution, options);
      expect([solution.method, solution.certificate.kind]).eql(['minimax-ppa', measure]);
      const nextY = y + (x / 2 - y) / 1.5;
      const exact =
        measure === 'moreau'
          ? Math.abs(x / 4 - Math.sin(x))
          : Math.max(Math.abs(nextY / 2 - Math.sin(x)), Math.abs(x / 2 - y));
      expect(exact).most(solution.certificate.value);
      expect(x).closeTo(COSINE_MINIMISER, 1e-8);
    }
  },

  async 'nonconvex-concave: stationarity and the Moreau envelope'({ options }) {
    const stationary = await solve(kinked, { ...options, tolerance: 1e-9 });
    expectRanOn(stationary, options);
    expect(kinkedStationarity(stationary)).most(1e-9);
    expect(farthest([...stationary.x, ...stationary.y], [0.2, 0.1])).below(1e-8);
    const moreau = await solve(kinked, { ...options, measure: 'moreau', tolerance: 1e-4 });
    expectRanOn(moreau, options);
    // Near the kink, the proximal point is the kink.
    expect(2 * 1.28 * Math.abs(moreau.x[0] - 0.2)).most(moreau.certificate.value);
  },

  async 'the printed schedule solves a strongly-convex-strongly-concave game'({ options }) {
    const { problem, gap } = scalarGame(2, 2, 0.3, -0.2);
    for (const method of ['minimax-appa', 'maximin-ag2']) {
      const solution = await solve(problem, { ...options, method, schedule: 'paper', tolerance: 1e-3 });
      expectRanOn(solution, options);
      expect(gap(solution)).most(1e-3);
    }
  },

  async 'the printed Minimax-PPA finds a stationary point'({ options }) {
    const solution = await solve(cosine, { ...options, schedule: 'paper', x0: [2], y0: [1], tolerance: 0.2 });
    expectRanOn(solution, options);
    expect(solution.x[0]).closeTo(COSINE_MINIMISER, 0.35);
  },

  async 'robust learning with a convex loss has a true gap'({ options }) {
    const variants = [
      { loss: 'logistic', penalty: 40 },
      { loss: 'logistic', worst: 20 },
      { loss: 'squared', penalty: 10, worst: 10 },
      { loss: 'squared', worst: 30 },
    ];
    for (const variant of variants) {
      const parts = { ...samples(), l2: 0.05, ...variant };
      const solution = await solve(robustLearning(parts), { ...options, tolerance: 1e-9 });
      const twin = robustTwin(parts);
      expectRanOn(solution, options);
      expect(twin.gap(solution)).most(solution.certificate.value + 1e-14);
      expect(solution.value).closeTo(twin.phi(solution.x), 1e-9);
    }
  },

  async 'robust learning takes features and labels in any units'({ options }) {
    // Prices are exactly 50,000 + 100·area, and l2 is too small to move the fit.
    const features = [1000, 1500, 2000, 2500].map((area) => [1, area]);
    const labels = features.map(([, area]) => 5e4 + 100 * area);
    const solution = await solve(robustLearning({ features, labels, loss: 'squared', l2: 1e-6, worst: 4 }), options);
    expectRanOn(solution, options);
    expect(farthest([solution.x[0] / 5e4, solution.x[1] / 100], [1, 1])).below(1e-3);
    expect(solution.value).closeTo(1250, 1);
    expect(solution.gradients).below(5000);
  },

  async 'robust learning with the sigmoid loss bounds the gradient of Φ'({ options }) {
    const parts = { ...samples(), l2: 0.05, loss: 'sigmoid', penalty: 10 };
    const solution = await solve(robustLearning(parts), { ...options, measure: 'moreau', tolerance: 1e-6 });
    const { gradX, bestY } = robustTwin(parts);
    expectRanOn(solution, options);
    expect(norm(gradX(solution.x, bestY(solution.x)))).most(solution.certificate.value);
  },

  async "a user's objective with data runs without a stated smoothness"({ options }) {
    // The smallest ball around points: f = Σ yⱼ·‖x − pⱼ‖²/2. The first three span it, with centre (1, 0.75).
    const points = [0, 0, 2, 0, 1, 2, 1, 1, 0.5, 0.2];
    const offsets = (x, j) => [x[0] - points[2 * j], x[1] - points[2 * j + 1]];
    const problem = smoothGame({
      X: reals(2),
      Y: simplex(5),
      muX: 1,
      gradX: (x, y, out) => out.set(times(transpose(range(5, (j) => offsets(x, j))), y)),
      gradY: (x, _, out) => out.set(range(5, (j) => norm(offsets(x, j)) ** 2 / 2)),
      value: (x, y) =>
        dot(
          y,
          range(5, (j) => norm(offsets(x, j)) ** 2 / 2),
        ),
      wgsl: {
        code: `struct Setup { count: u32, half: f32 }
          @group(1) @binding(0) var<storage, read> points: array<vec2f>;
          @group(1) @binding(3) var<uniform> setup: Setup;
          fn gradX(i: u32) -> f32 {
            var sum = 0.0;
            for (var j = 0u; j < min(setup.count, arrayLength(&y)); j++) { sum += y[j] * (x[i] - points[j][i]); }
            return sum;
          }
          fn gradY(j: u32) -> f32 { let d = vec2f(x[0], x[1]) - points[j]; return setup.half * dot(d, d); }`,
        data: { points, setup: [7, 0.5] },
      },
    });
    const solution = await solve(problem, { ...options, tolerance: 1e-12 });
    expectRanOn(solution, options);
    expect(farthest(solution.x, [1, 0.75])).below(2e-6);
    expect(solution.value).closeTo(1.25 ** 2 / 2, 1e-11);
    expect(solution.gpuGradients).below(solution.gradients);
  },
};

const CONVEX = {
  'strongly-convex-strongly-concave': [0.3, 0.1],
  'strongly-convex-concave': [0.3, 0],
  'convex-concave': [0, 0],
};

for (const [name, [p, q]] of Object.entries(CONVEX)) {
  checks[`${name}: Minimax-APPA closes the gap`] = async ({ options }) => {
    const { problem, gap, saddle } = scalarGame(p, q, 0.3, -0.2);
    const solution = await solve(problem, { ...options, method: 'minimax-appa', tolerance: 1e-12 });
    expectRanOn(solution, options);
    expect(gap(solution)).most(solution.certificate.value + 1e-16);
    expect(farthest([...solution.x, ...solution.y], saddle)).below(1e-5);
  };
}
