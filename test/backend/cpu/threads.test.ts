import { execFileSync } from 'node:child_process';
import { expect, it, vi } from 'vitest';
import { STRUCTURED_GAMES } from '../../../bench/structured-games.js';
import { InputError, matrixGame, solve } from '../../../src/index.js';
import { DenseGameFinish } from '../../../src/methods/exact/dense-game-finish.js';
import { runChecks } from '../../support/run-checks.js';

// A page of the workbench is cross-origin isolated.
await runChecks(
  'threads',
  ['cpu', 'software'],
  (place, check) => (place === 'cpu') === check.includes('a batch gives'),
);

it('the process exits with workers about', () => {
  const script = `import { matrixGame, solve, solveBatch } from 'saddlepoint';
    const game = (n) => matrixGame({ rows: n, cols: n, data: new Float64Array(n * n).map((_, k) => Math.sin(k * k + n)) });
    const solutions = [...(await solveBatch(Array.from({ length: 100 }, () => game(200)))), await solve(game(1200))];
    console.log(solutions.flatMap(({ status, warnings }) => (status === 'converged' ? warnings : status)).length);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(output.trim()).toBe('0');
});

it('the dense interior-point method gives the same bits on any count of threads', async () => {
  const game = STRUCTURED_GAMES['badly scaled'](720);
  const attempts = vi.spyOn(DenseGameFinish.prototype, 'solve');
  const [alone, shared] = [
    await solve(matrixGame(game), { threads: 1 }),
    await solve(matrixGame(game), { threads: 2 }),
  ];
  expect(attempts).toHaveBeenCalledTimes(2);
  attempts.mockRestore();
  expect([shared.row, shared.column, shared.warnings]).toEqual([alone.row, alone.column, []]);
});

it.each([0, 1.5, -1, NaN, '2'])('threads: %s is refused', async (threads) => {
  await expect(solve(matrixGame([[1]]), { threads })).rejects.toThrow(InputError);
});
