import type { CsrMatrix } from 'saddlepoint';
import { randomStream, randomVector } from '../src/base/random.js';

export interface Dense {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

export function tabulate(rows: number, cols: number, entry: (i: number, j: number) => number): Dense {
  const data = new Float64Array(rows * cols).map((_: number, k: number): number =>
    entry(Math.floor(k / cols), k % cols),
  );
  return { rows, cols, data };
}

/** Entries uniform in [−1, 1). */
export function uniform(rows: number, cols: number, seed = 1): Dense {
  return { rows, cols, data: randomVector(rows * cols, randomStream(seed)) };
}

/** The same entries in a new view. The library would otherwise reuse its copy of them, and its estimate of their norm. */
export function anew({ rows, cols, data }: Dense): Dense {
  return { rows, cols, data: data.subarray() };
}

function allocations(soldiers: number, fields: number): number[][] {
  if (fields === 1) return [[soldiers]];
  return Array.from({ length: soldiers + 1 }, (_: unknown, first: number): number[][] =>
    allocations(soldiers - first, fields - 1).map((rest: number[]): number[] => [first, ...rest]),
  ).flat();
}

/** Colonel Blotto: fields won less fields lost. */
export function blotto(rowSoldiers: number, columnSoldiers: number, fields: number): Dense {
  const [mine, theirs] = [allocations(rowSoldiers, fields), allocations(columnSoldiers, fields)];
  return tabulate(mine.length, theirs.length, (i: number, j: number): number =>
    mine[i].reduce(
      (score: number, sent: number, field: number): number => score + Math.sign(sent - theirs[j][field]),
      0,
    ),
  );
}

/** Win rates from Elo ratings, with antisymmetric noise. */
export function noisyElo(players: number, noise: number): Dense {
  const ratings = uniform(1, players, 2).data;
  const { data } = uniform(players, players, 3);
  return tabulate(
    players,
    players,
    (i: number, j: number): number =>
      1 / (1 + Math.exp(ratings[j] - ratings[i])) + noise * (data[i * players + j] - data[j * players + i]),
  );
}

export function lowRank(side: number, rank: number): Dense {
  const [left, right] = [uniform(side, rank, 4).data, uniform(side, rank, 5).data];
  return tabulate(side, side, (i: number, j: number): number => {
    let sum = 0;
    for (let k = 0; k < rank; k++) sum += left[i * rank + k] * right[j * rank + k];
    return sum / rank;
  });
}

/** A uniform game whose rows and columns are scaled over the given number of decades. */
export function badlyScaled(side: number, decades: number): Dense {
  const scales = uniform(2, side, 6).data.map((u: number): number => 10 ** ((decades * (u - 1)) / 2));
  const { data } = uniform(side, side, 7);
  return tabulate(side, side, (i: number, j: number): number => scales[i] * scales[side + j] * data[i * side + j]);
}

/** Ten entries a row, spread over the columns. */
export function sparse(side: number): CsrMatrix {
  const random = randomStream(8);
  return {
    rows: side,
    cols: side,
    indptr: new Uint32Array(side + 1).map((_: number, i: number): number => 10 * i),
    indices: new Uint32Array(10 * side).map((_: number, k: number): number => (((k % 10) + random()) * side) / 10),
    data: randomVector(10 * side, random),
  };
}

/** Positive definite, and not diagonally dominant. */
export function definite(side: number): Dense {
  const matrix = uniform(side, side, 9);
  const { data } = matrix;
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < i; j++) data[i * side + j] = data[j * side + i];
    data[i * side + i] = 1.25 * Math.sqrt(side);
  }
  return matrix;
}

/** Normal features with correlation 0.9^|i − j|, and the noisy signs of a linear model. */
export function correlatedSamples(rows: number, cols: number): { features: Dense; labels: Float64Array } {
  const random = randomStream(10);
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const [weights, data, labels] = [randomVector(cols, random), new Float64Array(rows * cols), new Float64Array(rows)];
  for (let i = 0; i < rows; i++) {
    let score = 0;
    for (let j = 0, entry = normal(); j < cols; j++, entry = 0.9 * entry + Math.sqrt(0.19) * normal()) {
      data[i * cols + j] = entry;
      score += entry * weights[j];
    }
    labels[i] = score / 3 + normal() > 0 ? 1 : -1;
  }
  return { features: { rows, cols, data }, labels };
}

export const GAMES: Record<string, () => Dense> = {
  'uniform 10×10': (): Dense => uniform(10, 10),
  'uniform 100×100': (): Dense => uniform(100, 100),
  'uniform 300×300': (): Dense => uniform(300, 300),
  'uniform 1000×1000': (): Dense => uniform(1000, 1000),
  'uniform 2000×2000': (): Dense => uniform(2000, 2000),
  'Blotto 455×286': (): Dense => blotto(12, 10, 4),
  'Blotto 1001×1001': (): Dense => blotto(10, 10, 5),
  'noisy Elo 500×500': (): Dense => noisyElo(500, 0.1),
  'rank 5, 500×500': (): Dense => lowRank(500, 5),
  'oblong 20×5000': (): Dense => uniform(20, 5000),
  'oblong 5000×20': (): Dense => uniform(5000, 20),
  'badly scaled 300×300': (): Dense => badlyScaled(300, 3),
};

export interface Strategies {
  readonly row: ArrayLike<number>;
  readonly column: ArrayLike<number>;
}

/** The duality gap by plain loops, after making each strategy a distribution. */
export function plainGap({ rows, cols, data }: Dense, strategies: Strategies): number {
  const [row, column] = [strategies.row, strategies.column].map((weights: ArrayLike<number>): Float64Array => {
    const positive = Float64Array.from(weights, (weight: number): number => Math.max(weight, 0));
    const total = positive.reduce((a: number, b: number): number => a + b);
    return positive.map((weight: number): number => weight / total);
  });
  const columnPayoffs = new Float64Array(cols);
  let best = -Infinity;
  for (let i = 0; i < rows; i++) {
    let payoff = 0;
    for (let j = 0; j < cols; j++) {
      payoff += data[i * cols + j] * column[j];
      columnPayoffs[j] += data[i * cols + j] * row[i];
    }
    best = Math.max(best, payoff);
  }
  return best - columnPayoffs.reduce((a: number, b: number): number => Math.min(a, b));
}
