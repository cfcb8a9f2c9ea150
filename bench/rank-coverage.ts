import type * as Library from 'saddlepoint';

type Random = () => number;

/** A field of agents: the true chance that i beats j, for i < j. A rate of 1 − p goes the other way. */
export interface Field {
  readonly agents: number;
  readonly rate: (i: number, j: number, random: Random) => number;
  /** The share of games that are drawn, where the rates leave room for it. */
  readonly draws?: number;
  /** The share of pairs that never meet. Neighbours in the list always do. */
  readonly unmet?: number;
}

const logistic = (odds: number): number => 1 / (1 + Math.exp(-odds));

export const FIELDS: Record<string, Field> = {
  'a ladder of 6': { agents: 6, rate: (i, j) => logistic(0.4 * (j - i)) },
  'a lopsided ladder of 5': { agents: 5, rate: (i, j) => logistic(3 * (j - i)) },
  '6 with cycles': { agents: 6, rate: (_i, _j, random) => 0.1 + 0.8 * random() },
  '6 equals': { agents: 6, rate: () => 0.5 },
  'a ladder of 6, with draws': { agents: 6, rate: (i, j) => logistic(0.2 * (j - i)), draws: 0.6 },
  'a ladder of 8, half unmet': { agents: 8, rate: (i, j) => logistic(0.4 * (j - i)), unmet: 0.5 },
  '8 with cycles, half unmet': { agents: 8, rate: (_i, _j, random) => 0.1 + 0.8 * random(), unmet: 0.5 },
  'a ladder of 30': { agents: 30, rate: (i, j) => logistic(0.1 * (j - i)) },
};

/** The share of intervals that hold the true rating, inside and outside the true equilibrium, and their mean width. */
export async function coverage(
  { matrixGame, rank, solveSync }: typeof Library,
  field: Field,
  games: number,
  { trials, resamples, random }: { trials: number; resamples?: number; random: Random },
): Promise<{ inside: number; outside: number; width: number }> {
  const [inside, outside, widths]: number[][] = [[], [], []];
  for (let seed = 0; seed < trials; seed++) {
    const { rates, results } = play(field, games, random);
    const { column } = solveSync(matrixGame(rates), { equilibrium: 'max-entropy' });
    for (const { name, interval } of (await rank(results, { seed, resamples })).ranking) {
      const truth = rates[Number(name)].reduce((sum, rate, j) => sum + rate * column[j], 0);
      const isCovered = interval[0] <= truth + 1e-6 && truth <= interval[1] + 1e-6;
      (column[Number(name)] > 1e-6 ? inside : outside).push(Number(isCovered));
      widths.push(interval[1] - interval[0]);
    }
  }
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  return { inside: mean(inside), outside: mean(outside), width: mean(widths) };
}

function play(field: Field, games: number, random: Random): { rates: number[][]; results: Library.MatchResult[] } {
  const { agents, draws = 0, unmet = 0 } = field;
  const rates = Array.from({ length: agents }, () => Array<number>(agents).fill(0.5));
  const results: Library.MatchResult[] = [];
  for (let j = 0; j < agents; j++) {
    for (let i = 0; i < j; i++) {
      const rate = field.rate(i, j, random);
      [rates[i][j], rates[j][i]] = [rate, 1 - rate];
      if (j > i + 1 && random() < unmet) continue;
      const drawn = Math.min(draws, 2 * rate, 2 * (1 - rate));
      for (let game = 0; game < games; game++) {
        const luck = random();
        const score = luck < drawn ? 0.5 : Number(luck < rate + drawn / 2);
        results.push({ first: String(i), second: String(j), score, games: 1 });
      }
    }
  }
  return { rates, results };
}
