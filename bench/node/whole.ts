// Prints, as JSON, the time, memory and longest block of the event loop in one solve or read. It runs as a process of its own.
import { readFileSync } from 'node:fs';
import {
  matrixGame,
  type Problem,
  quadraticGame,
  robustLearning,
  type Solution,
  type SolveOptions,
  solve,
} from 'saddlepoint';
import { readMatrix } from 'saddlepoint/io';
import { definite, sparse, uniform } from '../games.js';

export interface Whole {
  readonly milliseconds: number;
  /** The peak resident memory beyond the input. */
  readonly bytes: number;
  /** Milliseconds, within `solve`. */
  readonly longestBlock: number;
  readonly status?: string;
  readonly gap?: number;
}

const [kind, argument, options = '{}'] = process.argv.slice(2);
const side = Number(argument);
const vector = (seed: number): Float64Array => uniform(1, side, seed).data;
const given =
  <Input>(input: Input, build: (input: Input) => Problem) =>
  (): Problem =>
    build(input);

/** Each makes its input, and returns the constructor's call. */
const PROBLEMS: Record<string, () => () => Problem> = {
  game: () => given(uniform(side, side), matrixGame),
  sparseGame: () => given(sparse(side), matrixGame),
  twoEntries: () =>
    given(
      { rows: side, cols: side, indptr: new Uint32Array(side + 1).fill(2, 1), indices: [0, 1], data: [1, -2] },
      matrixGame,
    ),
  dense: () => given({ A: uniform(side, side), P: 0.1, Q: 0.1, b: vector(2) }, quadraticGame),
  sparse: () => given({ A: sparse(side), P: 0.1, Q: 0.1, b: vector(2) }, quadraticGame),
  curved: () => given({ A: uniform(side, side), P: definite(side), Q: definite(side), b: vector(2) }, quadraticGame),
  fit: () =>
    given(
      {
        features: uniform(side, side),
        labels: vector(2).map(Math.sign),
        loss: 'logistic',
        l2: 0.1,
        penalty: side,
      } as const,
      robustLearning,
    ),
};

let longestBlock = 0;

async function solveWatched(problem: Problem): Promise<Solution> {
  let last = performance.now();
  const look = (): void => {
    longestBlock = Math.max(longestBlock, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(look, 1);
  const solution = await solve(problem, JSON.parse(options) as SolveOptions);
  clearInterval(timer);
  look();
  return solution;
}

await solve(matrixGame(uniform(400, 400)));
const [file, build] = kind === 'read' ? [readFileSync(argument), undefined] : [undefined, PROBLEMS[kind]()];
const [before, started] = [process.memoryUsage.rss(), performance.now()];
const solution = build && (await solveWatched(build()));
if (file) await readMatrix(file);
const [milliseconds, bytes] = [performance.now() - started, 1024 * process.resourceUsage().maxRSS - before];
console.log(
  JSON.stringify({
    milliseconds,
    bytes,
    longestBlock,
    status: solution?.status,
    gap: solution?.certificate.value,
  } satisfies Whole),
);
