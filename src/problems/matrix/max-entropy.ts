import { allocateDense } from '../../backend/cpu/placement.js';
import { multiply } from '../../backend/cpu/products.js';
import { extremes, largest } from '../../backend/cpu/vectors.js';
import { denseRow, type StoredMatrix } from '../../backend/matrix.js';
import { inRanges, type Task } from '../../base/task.js';
import { maximiseEntropy } from '../../methods/exact/entropy.js';
import { bothOf, type Evaluation, eachOf, OTHER, type Point, SIDES, type Side } from '../../model/point.js';
import { ROUNDING_LEVEL } from '../../model/thresholds.js';
import { modestPayoff } from '../../model/wrappers/milder-payoffs.js';

/** A strategy counts as a best reply within this share of the payoff range, or this many gaps. */
const TIED = { range: 1e-7, gaps: 1e3 };
/** A mix may fall short of the value by this share of the range. Its weights' error is at worst the root of that. */
const SLACK = { most: 1e-13, least: 1e-15 };
/** These limit the opponent's binding strategies, and the entries of the dense subgame. */
const LIMITS = { constraints: 3000, entries: 2 ** 26 };

/**
 * The equilibrium of greatest entropy (Balduzzi and others, 2018), from any equilibrium. Each player's is found alone: the
 * most even mix of its best replies that holds the opponent to the value. A string says why there is none.
 * @param room The amount by which the gap may still grow.
 * @param isVertex Whether `at` came from a nonsingular basis.
 */
export function* maxEntropy(
  payoff: StoredMatrix,
  range: number,
  at: Evaluation,
  room: number,
  isVertex: boolean,
): Task<Point | string> {
  if (range === 0) return bothOf((side: Side): Float64Array => at[side].map((): number => 1 / at[side].length));
  const least = bothOf((side: Side): number => extremes(at.field[side]).least);
  const tie = TIED.range * range + TIED.gaps * Math.abs(least.x + least.y);
  const replies = bothOf((side: Side): number[] =>
    [...at[side].keys()].filter((i: number): boolean => at[side][i] > 0 || at.field[side][i] <= least[side] + tie),
  );
  // A small weight is no rounding error if it lies on a payoff that is far above those in play.
  const leastWeight = Math.max(TIED.range * Math.min(range / payoff.largest, 1), ROUNDING_LEVEL);
  const playsAll = (side: Side): boolean => replies[side].every((i: number): boolean => at[side][i] > leastWeight);
  // With no tie outside the basis, there is no other equilibrium.
  if (isVertex && SIDES.every(playsAll) && replies.x.length === replies.y.length) return at;

  function* mostEven(side: Side): Task<Float64Array | undefined> {
    const [own, sign] = [replies[side], side === 'y' ? 1 : -1];
    const [strategy, costs] = [at[side].map((): number => 0), at[OTHER[side]].slice()];
    const floor = least[OTHER[side]];
    // The opponent's binding strategies are added as the candidate violates them.
    for (let binding = replies[OTHER[side]]; ; ) {
      if (binding.length > LIMITS.constraints || own.length * binding.length > LIMITS.entries) return undefined;
      const margins = yield* subgame(payoff, side, own, binding, (entry: number): number => sign * entry - floor);
      // The payoffs in play have no spread at a pure saddle point, so those of the tied strategies may set the unit.
      const unit = Math.max(range, modestPayoff(margins, tie + ROUNDING_LEVEL * margins.largest));
      const slack = Math.max(Math.min(room / unit / 8, SLACK.most), SLACK.least);
      const weights = yield* maximiseEntropy(inUnitsOf(unit, margins), slack);
      if (!weights) return undefined;
      for (const [k, i] of own.entries()) strategy[i] = weights[k];
      multiply(costs, sign, payoff, side === 'y', strategy);
      const known = new Set(binding);
      const broken = [...costs.keys()].filter((j: number): boolean => !known.has(j) && costs[j] < floor - slack * unit);
      if (broken.length === 0) return strategy;
      broken.sort((a: number, b: number): number => costs[a] - costs[b]);
      binding = [...binding, ...broken.slice(0, binding.length + 16)];
    }
  }

  const { x, y } = yield* eachOf(mostEven);
  return x && y
    ? { x, y }
    : `The search for it gave up: it allows ${LIMITS.constraints} tied strategies, and payoffs of moderate spread.`;
}

/** Divides the matrix in place. */
function inUnitsOf(unit: number, matrix: StoredMatrix): StoredMatrix {
  for (let k = 0; k < matrix.data.length; k++) matrix.data[k] /= unit;
  return { ...matrix, largest: matrix.largest / unit };
}

/** Builds a matrix with a row for each strategy in `own`, and a column for each of the opponent's in `others`. */
function* subgame(
  payoff: StoredMatrix,
  side: Side,
  own: readonly number[],
  others: readonly number[],
  map: (entry: number) => number,
): Task<StoredMatrix> {
  const [rows, cols] = [own.length, others.length];
  const { data, heap } = allocateDense(rows, cols);
  const [lines, across] = side === 'y' ? [own, others] : [others, own];
  const scratch = new Float64Array(payoff.cols);
  yield* inRanges(lines.length, payoff.cols, (first: number, end: number): void => {
    for (let p = first; p < end; p++) {
      const line = denseRow(payoff, lines[p], scratch);
      for (let q = 0; q < across.length; q++) data[side === 'y' ? p * cols + q : q * cols + p] = map(line[across[q]]);
    }
  });
  return { kind: 'dense', rows, cols, largest: largest(data), data, heap };
}
