// `schedule: 'paper'` against a transcription of the paper: both must take the same gradients at the same points.
// The tolerances are loose so that the printed thresholds stay above rounding error, where the library floors them.
import { describe, expect, it } from 'vitest';
import { box, smoothGame } from '../../src/index.js';
import { solve } from '../support/solve.js';
import { farthest, range } from '../support/twins.js';
import { inexactAppa, maximinAg2, minimaxAppa, minimaxPpa, withProximalTerm } from './literal-algorithms.js';

const [ELL, MU_X, MU_Y] = [2, 0.8, 1.25];
const [X_BOUND, Y_BOUND] = [4, 1];
const DIAMETER_Y = 2 * Y_BOUND * Math.SQRT2;
const [x0, y0] = [
  [4, -3],
  [-0.9, 0.5],
];
const SAME = 1e-13;
const clamp = (bound) => (v) => v.map((entry) => Math.min(bound, Math.max(-bound, entry)));

/** A game that is not quadratic, with this least curvature in x. A bound of each player holds at its solution. */
function recordedGame(curvature) {
  const calls = [];
  const recorded = (player, gradient) => (x, y) => {
    calls.push({ player, point: [...x, ...y] });
    return gradient(x, y);
  };
  return {
    calls,
    gradX: recorded('x', (x, y) => [
      curvature * x[0] + 0.2 * Math.tanh(x[0]) + 0.3 * y[0] - 0.2 * y[1] + 0.5,
      1.4 * x[1] + 0.1 * y[0] + 0.25 * y[1] - 6.5,
    ]),
    gradY: recorded('y', (x, y) => [
      0.3 * x[0] + 0.1 * x[1] - MU_Y * y[0] - 0.1 * Math.tanh(y[0]) - 0.4,
      -0.2 * x[0] + 0.25 * x[1] - 1.5 * y[1] + 1.2,
    ]),
    projectX: clamp(X_BOUND),
    projectY: clamp(Y_BOUND),
  };
}

/** The library's gradient calls, and the points that it reported at its checks. */
async function runLibrary(curvature, options) {
  const { calls, gradX, gradY } = recordedGame(curvature);
  const problem = smoothGame({
    X: box(-X_BOUND, [X_BOUND, X_BOUND]),
    Y: box(-Y_BOUND, [Y_BOUND, Y_BOUND]),
    smoothness: ELL,
    muX: curvature > 0 ? curvature : undefined,
    muY: MU_Y,
    gradX: (x, y, out) => out.set(gradX(x, y)),
    gradY: (x, y, out) => out.set(gradY(x, y)),
  });
  const checks = [];
  const onProgress = ({ x, y }) => checks.push({ x: [...x], y: [...y], callsBefore: calls.length });
  await solve(problem, { schedule: 'paper', backend: 'cpu', x0, y0, onProgress, ...options });
  return { calls, checks };
}

/** A check's own gradients, which certify the point and test the constants, lie within this many calls of its report. */
const CALLS_OF_A_CHECK = 8;
const CALLS_OF_THE_START = 60;

/** How many of `expected` the library made in order, with no other call between them but those of its checks. */
function callsInCommon({ calls, checks }, expected) {
  const isCheck = (k) =>
    k < CALLS_OF_THE_START || checks.some(({ callsBefore }) => Math.abs(k - callsBefore) <= CALLS_OF_A_CHECK);
  let count = 0;
  for (const [k, { player, point }] of calls.entries()) {
    if (count === expected.length) break;
    if (player === expected[count].player && farthest(point, expected[count].point) < SAME) count++;
    else if (!isCheck(k)) break;
  }
  return count;
}

const first = (count, iterates) => range(count, () => iterates.next().value);

describe("the paper's schedule takes the steps of the printed algorithm", () => {
  it('Maximin-AG2, with AGD inside it', async () => {
    const f = recordedGame(MU_X);
    maximinAg2(f, x0, y0, ELL, MU_X, MU_Y, 1e-8);
    const library = await runLibrary(MU_X, { method: 'maximin-ag2', tolerance: 1e-8 });
    // The certificate ends the solve before the printed test does. The other two methods run Maximin-AG2 to its end.
    const steps = library.calls.length - CALLS_OF_THE_START - CALLS_OF_A_CHECK * library.checks.length;
    expect(steps).toBeGreaterThan(1000);
    expect(callsInCommon(library, f.calls)).toBeGreaterThanOrEqual(steps);
  });

  it('Minimax-APPA, whose outer iterates are those of Inexact-APPA', async () => {
    const epsilon = 0.1;
    const f = recordedGame(MU_X);
    const outputs = first(3, minimaxAppa(f, x0, y0, ELL, MU_X, MU_Y, epsilon));
    const library = await runLibrary(MU_X, { method: 'minimax-appa', tolerance: epsilon });
    expect(f.calls.length).toBeGreaterThan(10_000);
    expect(callsInCommon(library, f.calls)).toBe(f.calls.length);

    const distanceToReported = (point, of) => Math.min(...library.checks.map((check) => farthest(of(check), point)));
    for (const { x, y } of outputs)
      expect(distanceToReported([...x, ...y], (check) => [...check.x, ...check.y])).toBeLessThan(SAME);

    // Algorithm 2 asks less accuracy of its proximal steps than Algorithm 4 does.
    const find = (center, delta) => maximinAg2(withProximalTerm(f, ELL, center), x0, y0, 3 * ELL, 2 * ELL, MU_Y, delta);
    for (const x of first(3, inexactAppa(find, x0, ELL, MU_X, epsilon)))
      expect(distanceToReported(x, (check) => check.x)).toBeLessThan(1e-5);
  });

  it('Minimax-PPA, for a run of one iteration and then a run of two', async () => {
    const [curvature, epsilon] = [-0.5, 1];
    const library = await runLibrary(curvature, { method: 'minimax-ppa', tolerance: epsilon });
    const matches = [2, 3].map((s) => {
      const f = recordedGame(curvature);
      first(s, minimaxPpa(f, x0, y0, ELL, MU_Y, epsilon, DIAMETER_Y, [1, s]));
      expect(f.calls.length).toBeGreaterThan(10_000);
      return callsInCommon(library, f.calls) === f.calls.length;
    });
    expect(matches.filter(Boolean)).toHaveLength(1);
  });
});
