// Prints, as JSON, the milliseconds of one piece of work in each build named after it. It runs as a process of its own.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type * as Core from 'saddlepoint';
import type * as Io from 'saddlepoint/io';
import { anew, correlatedSamples, definite, plainGap, sparse, uniform } from '../games.js';
import { check, median } from '../timing.js';

type Library = typeof Core & typeof Io;
/** Each prepares its input, and returns the timed call. That may return a time of its own. */
type Work = (argument: string) => (library: Library, options: Core.SolveOptions) => Promise<number | undefined>;

const WORK: Record<string, Work> = {
  game(side: string) {
    return async ({ matrixGame, solve }: Library, options: Core.SolveOptions): Promise<number> => {
      const payoff = uniform(Number(side), Number(side));
      const started = performance.now();
      const solution = await solve(matrixGame(payoff), options);
      const time = performance.now() - started;
      check(plainGap(payoff, solution) <= 2e-8, 'the gap');
      return time;
    };
  },
  iteration(rows: string) {
    const payoff = sparse(Number(rows));
    return async ({ matrixGame, solve }: Library, options: Core.SolveOptions): Promise<number> => {
      const { history } = await solve(matrixGame(payoff), { ...options, method: 'pdhg', maxGradients: 140 });
      const [first, last] = [history[2], history[history.length - 2]];
      check(last.certificate.value < history[0].certificate.value / 2, 'no progress');
      return (1000 * (last.seconds - first.seconds)) / (last.gradients - first.gradients);
    };
  },
  fit(rows: string) {
    const { features, labels } = correlatedSamples(Number(rows), 50);
    return async ({ robustLearning, solve }: Library, options: Core.SolveOptions): Promise<undefined> => {
      const problem = robustLearning({
        features: anew(features),
        labels,
        loss: 'logistic',
        l2: 1e-3,
        penalty: labels.length,
      });
      check((await solve(problem, options)).status === 'converged', 'the fit');
    };
  },
  construct(term: string) {
    const [A, matrix] = [uniform(3000, 3000), definite(3000)];
    return async ({ quadraticGame }: Library): Promise<undefined> => {
      quadraticGame({ A: anew(A), [term]: anew(matrix) });
    };
  },
  read(path: string) {
    const bytes = readFileSync(path);
    return async ({ readMatrix }: Library): Promise<undefined> => {
      const { rows, cols } = (await readMatrix(bytes)).matrix;
      check(rows === cols, 'the shape');
    };
  },
};

const [name, argument, rounds, release, current] = process.argv.slice(2);
const load = async (folder: string): Promise<Library> => ({
  ...(await import(pathToFileURL(`${folder}/index.js`).href)),
  ...(await import(pathToFileURL(`${folder}/io.js`).href)),
});
const call = WORK[name](argument);
const runs: [Library, Core.SolveOptions, number[]][] = [
  [await load(release), {}, []],
  [await load(current), {}, []],
  [await load(current), { threads: 1 }, []],
];
for (let round = 0; round < Number(rounds); round++) {
  for (const [library, options, times] of runs) {
    const started = performance.now();
    times.push((await call(library, options)) ?? performance.now() - started);
  }
}
console.log(JSON.stringify(runs.map(([, , times]): number => median(times))));
