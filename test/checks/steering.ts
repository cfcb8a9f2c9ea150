// A GPU takes the CPU's steps: every method, family and set, against the same solve on the CPU.
import { expect } from 'chai';
import { quadraticGame, smoothGame } from '../../src/index.js';
import { EXPONENTIAL } from '../support/problems.js';
import { FAMILIES } from '../support/random-problems.js';
import { SETS } from '../support/sets.js';
import { solve } from '../support/solve.js';
import { most, range, seeded, uniform, uniformRows } from '../support/twins.js';

const KAPPAS = [1, 10, 100, 1e3, 1e4, 1e5];
const GENERAL = ['minimax-appa', 'minimax-ppa', 'maximin-ag2', 'extragradient', 'ogda', 'gda'];
const METHODS = {
  matrix: ['auto', 'minimax-appa', 'minimax-ppa', 'pdhg', 'lpd', 'extragradient', 'ogda'],
  quadratic: [...GENERAL, 'pdhg', 'lpd'],
  robust: GENERAL,
  smooth: GENERAL,
};
/** The gradients on the CPU that audit the constants of a problem that is not quadratic: at the start, and at each check. */
const AUDITS = { start: 16, check: 2 };

/**
 * Solves to what the CPU reaches within a budget, and no further than `reduction` of the starting certificate.
 * Returns false, having compared nothing, if the CPU makes no progress. Every caller must count that.
 */
async function expectSameSteps(
  problem,
  method,
  options,
  { budget, reduction, audits = { start: 0, check: 0 } },
  label,
) {
  const { history } = await solve(problem, { method, backend: 'cpu', maxGradients: budget });
  const start = history[0].certificate.value;
  const tolerance = Math.max(2 * history.at(-1).certificate.value, reduction * start);
  if (tolerance >= start) return false;
  const run = async (where) => {
    const seen = [];
    const onProgress = ({ certificate }) => seen.push(certificate.value);
    const solution = await solve(problem, { ...where, method, tolerance, onProgress, maxGradients: 3 * budget });
    return { ...solution, peak: most(seen) };
  };
  const [cpu, gpu] = [await run({ backend: 'cpu' }), await run(options)];
  // A remark on the answer, such as that it is the zero model, is the same on both.
  expect([gpu.status, gpu.backend, gpu.warnings.length], label).eql(['converged', 'webgpu', cpu.warnings.length]);
  expect(gpu.gpuGradients, label).least(0.9 * (gpu.gradients - audits.start - audits.check * gpu.history.length));
  expect(gpu.gradients, label).most(1.3 * cpu.gradients + 50);
  // Maximin-AG2's x is a best response to an early y, whose true gap may be that large on any back end.
  expect(gpu.peak, label).most(method === 'maximin-ag2' ? Math.max(100 * start, 2 * cpu.peak) : 100 * start);
  return true;
}

export const checks = {
  async 'Minimax-APPA solves weakly convex, strongly coupled games'({ options, kind }) {
    for (const seed of range(kind === 'software' ? 7 : 1)) {
      const random = seeded(seed);
      const A = uniformRows(60, 60, random).map((row) => row.map((entry) => entry / Math.sqrt(60)));
      const problem = quadraticGame({ A, P: 0.01, Q: 0.01, b: uniform(60, random), c: uniform(60, random) });
      expect(await expectSameSteps(problem, 'minimax-appa', options, { budget: 2e4, reduction: 1e-8 })).equal(true);
    }
  },

  async 'an inner solve of many stretches is refined as it goes'({ options }) {
    const parts = {
      seed: 353,
      n: 8,
      m: 7,
      sparse: true,
      unit: 1,
      kappaX: 1e4,
      kappaY: 1e5,
      X: 'ball',
      Y: 'nonnegative',
    };
    const limits = { budget: 5000, reduction: 1e-8 };
    const compared = await expectSameSteps(FAMILIES.quadratic(parts), 'minimax-ppa', options, limits);
    expect(compared, 'the two back ends were compared').equal(true);
  },

  async 'a step too long is undone as on the CPU'({ options }) {
    const problem = smoothGame({
      ...EXPONENTIAL,
      wgsl: `fn gradX(i: u32) -> f32 { return exp(min(x[0], 80.0)) + 0.01 * x[0] + y[0] - 1000.0; }
        fn gradY(j: u32) -> f32 { return x[0] - y[0]; }`,
    });
    const { status, warnings, x, gpuGradients } = await solve(problem, { ...options, x0: [-30], tolerance: 1e-8 });
    expect([status, warnings]).eql(['converged', []]);
    expect(Math.exp(x[0]) + 1.01 * x[0]).closeTo(1000, 1e-4);
    expect(gpuGradients).above(100);
  },
};

const KINDS = Object.keys(SETS);

for (const [family, methods] of Object.entries(METHODS)) {
  const refined = family === 'matrix' || family === 'quadratic';
  const limits = refined ? { budget: 1500, reduction: 1e-8 } : { budget: 600, reduction: 1e-4, audits: AUDITS };
  for (const [m, method] of methods.entries()) {
    checks[`${method} on ${family} problems`] = async ({ options, kind }) => {
      // Each method meets every set in the software shape. A software adapter is slow in the other, which takes a sample.
      const count = kind === 'hardware' ? 1 : family === 'quadratic' ? 4 : 2;
      const random = seeded(100 * m + family.length + count);
      const pick = (choices) => choices[Math.floor(1e3 * random()) % choices.length];
      let k = 0;
      for (let draws = 0; k < count && draws < 40; draws++) {
        const kappaX = pick(KAPPAS);
        const parts = {
          seed: draws + 1,
          n: pick([8, 12, 20]),
          m: pick([7, 12, 17]),
          sparse: (k + m) % 2 === 1,
          unit: pick([1, 1e-4, 1e6]),
          kappaX,
          kappaY: pick([kappaX, pick(KAPPAS)]),
          X: KINDS[(2 * k + m) % KINDS.length],
          Y: KINDS[(2 * k + m + 1) % KINDS.length],
          loss: pick(['logistic', 'squared']),
        };
        // A draw on which the CPU gets nowhere within the budget shows nothing.
        if (await expectSameSteps(FAMILIES[family](parts), method, options, limits, JSON.stringify(parts))) k++;
      }
      expect(k, 'problems compared').equal(count);
    };
  }
}
