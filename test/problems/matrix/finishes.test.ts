import { describe, expect, it, vi } from 'vitest';
import { plainGap, tabulate, uniform } from '../../../bench/games.js';
import { loadHighs, solveWithHighs } from '../../../bench/peers.js';
import { STRUCTURED_GAMES } from '../../../bench/structured-games.js';
import { complete } from '../../../src/base/task.js';
import { matrixGame } from '../../../src/index.js';
import { readMatrix } from '../../../src/input/matrix.js';
import { DenseGameFinish } from '../../../src/methods/exact/dense-game-finish.js';
import { interiorSolution } from '../../../src/methods/exact/game-interior-point.js';
import { pivotWork, solveSubgame } from '../../../src/methods/exact/subgame.js';
import { solve } from '../../support/solve.js';
import { dot, least, most, range } from '../../support/twins.js';

const highs = await loadHighs();
const NAMES = Object.keys(STRUCTURED_GAMES);

const stored = (game) => readMatrix('payoff', game, true).matrix;
const spread = ({ data }) => data.reduce((a, b) => Math.max(a, b)) - data.reduce((a, b) => Math.min(a, b));
const even = ({ rows, cols }) => ({
  x: new Float64Array(cols).fill(1 / cols),
  y: new Float64Array(rows).fill(1 / rows),
});
const relativeGap = (game, { x, y }) => plainGap(game, { row: y, column: x }) / spread(game);
const byInteriorPoint = (game) => complete(interiorSolution(stored(game), even(game))).point;
const whole = (count, support) => ({ indices: range(count, (i) => i), support });

describe('the structured games', () => {
  it.each(NAMES)('%s has the value that HiGHS finds', async (name) => {
    const game = STRUCTURED_GAMES[name](90);
    const { rows, cols, data } = game;
    const solution = await solve(matrixGame(game));
    const peer = solveWithHighs(highs, game, {});
    const conceded = most(range(rows, (i) => dot(peer.column, data.subarray(i * cols, (i + 1) * cols))));
    expect(solution.status).toBe('converged');
    expect(relativeGap(game, solution)).toBeLessThanOrEqual(1e-8);
    expect(Math.abs(solution.value - conceded)).toBeLessThan(1e-6 * spread(game));
    expect(solution.gradients).toBeLessThan(500);
  });

  it('pivots on the whole of a game of over 2²⁰ entries in which every strategy is played', async () => {
    const solution = await solve(matrixGame(STRUCTURED_GAMES['root of distance on a line'](1200)));
    expect([solution.status, solution.finish]).toEqual(['converged', 'pivots']);
    expect(solution.value).toBeCloseTo(0.598732945 * Math.sqrt(1200 / 1199), 9);
    expect(least(solution.row)).toBeGreaterThan(0);
    expect(solution.gradients).toBeLessThan(400);
  });

  it.each([
    ['Cauchy', 360, (d) => 1 / (1 + 400 * d * d)],
    ['multiquadric', 400, (d) => 1e6 * Math.hypot(0.03, d) ** 0.5],
  ])('ends by pivots alone on a %s kernel, whose every basis is singular to rounding', async (_, side, kernel) => {
    const game = tabulate(side, side, (i, j) => kernel((i - j) / (side - 1)));
    const fallback = vi.spyOn(DenseGameFinish.prototype, 'solve');
    const solution = await solve(matrixGame(game));
    expect([solution.status, solution.finish, fallback.mock.calls]).toEqual(['converged', 'pivots', []]);
    fallback.mockRestore();
    expect(relativeGap(game, solution)).toBeLessThan(1e-10);
    expect(solution.gradients).toBeLessThan(200);
  });

  it('keeps a unique equilibrium as the most even one after the interior-point method', async () => {
    const problem = matrixGame(STRUCTURED_GAMES['badly scaled'](300));
    const [any, mostEven] = [await solve(problem), await solve(problem, { equilibrium: 'max-entropy' })];
    // Pivots alone take over 800 gradients.
    expect(any.gradients).toBeLessThan(400);
    expect([mostEven.status, mostEven.row]).toEqual(['converged', any.row]);
  });
});

describe('the dense interior-point method', () => {
  it.each(NAMES)('solves %s from the even strategies', (name) => {
    const game = STRUCTURED_GAMES[name](101);
    expect(relativeGap(game, byInteriorPoint(game))).toBeLessThan(2e-9);
  });

  it.each([
    [1, 7],
    [7, 1],
    [33, 130],
    [130, 33],
    [64, 64],
  ])('solves a %i×%i game at any scale', (rows, cols) => {
    for (const scale of [1e-200, 1, 1e200]) {
      const game = { rows, cols, data: uniform(rows, cols).data.map((entry) => scale * entry) };
      expect(relativeGap(game, byInteriorPoint(game))).toBeLessThan(1e-12);
    }
  });

  it('plays each strategy of a diagonal game in inverse proportion to its payoff', () => {
    const { x, y } = byInteriorPoint(tabulate(40, 40, (i, j) => (i === j ? 1 / (i + 1) : 0)));
    for (const weights of [x, y])
      expect(most(range(40, (i) => Math.abs(weights[i] - (i + 1) / 820)))).toBeLessThan(1e-11);
  });

  it('is followed by a clean-up, which leaves exact zeros', () => {
    const game = uniform(60, 70);
    const finish = new DenseGameFinish(stored(game), 1e9);
    const at = { ...even(game), field: even(game) };
    expect(finish.begin(at, 1, 1)).toBe(true);
    const vertex = complete(finish.solve());
    expect(vertex.x.filter(Boolean).length).toBe(vertex.y.filter(Boolean).length);
    expect(relativeGap(game, vertex)).toBeLessThan(1e-13);
    expect([finish.name, finish.begin(at, 2, 1)]).toEqual(['pivots', false]);
  });

  it('pauses for the clock throughout a step', () => {
    const game = uniform(256, 256);
    const pauses = [...interiorSolution(stored(game), even(game))].length;
    // Each of at least five steps pauses after every 32 lines of the Gram matrix and of its factor.
    expect(pauses).toBeGreaterThan(5 * 2 * (256 / 32));
  });
});

describe('pivots', () => {
  it.each([
    ['Gaussian kernel on a line', 300],
    ['root of distance on a line', 600],
  ])('refine away the errors of small pivots in %s', async (name, side) => {
    const game = STRUCTURED_GAMES[name](side);
    const solution = await solve(matrixGame(game));
    expect([solution.finish, solution.gradients < 500]).toEqual(['pivots', true]);
    expect(relativeGap(game, solution)).toBeLessThan(1e-11);
  });

  it('keep the solution of a degenerate game, whose last pivots are on rounding errors', async () => {
    const game = STRUCTURED_GAMES.Blotto(2500);
    const solution = await solve(matrixGame(game));
    expect([solution.finish, solution.gradients < 300]).toEqual(['pivots', true]);
    expect(relativeGap(game, solution)).toBeLessThan(1e-11);
  });

  it('stop at the work that they are allowed', () => {
    const allowed = 10 * pivotWork(80, 80);
    const { work } = complete(solveSubgame(stored(uniform(80, 80)), { x: whole(80, 0), y: whole(80, 0) }, allowed));
    expect(work).toBeCloseTo(allowed);
  });
});
