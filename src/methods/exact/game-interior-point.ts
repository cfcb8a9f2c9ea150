import { combine, concatenated, dot, entrywise, extremes, scaled, sum } from '../../backend/cpu/vectors.js';
import type { StoredDense } from '../../backend/matrix.js';
import type { Task } from '../../base/task.js';
import { type DelayedUpdates, withDelayedUpdates } from '../../linalg/delayed-updates.js';
import { NormalMatrix } from '../../linalg/normal-matrix.js';
import { bothOf, mapPoint, OTHER, type Pair, type Point, type Side } from '../../model/point.js';
import { centredStep, type Directions } from './centrality.js';
import { type Bordered, GameEquations, gapAt } from './game-equations.js';

const MOST_STEPS = 80;
/** The method ends at this gap, in units of the largest payoff. */
export const LEAST_GAP: number = 1e-13;
/** Rounding has taken over once the gap is this many times what the slacks account for. */
const LOST_TO_ROUNDING = 10;
/** A step stops short of the boundary by a share in this range, the less the more the predictor has achieved. */
const SHORTFALL = { least: 1e-4, most: 1e-2 };
/** The start mixes this share of the even strategy into the given one. */
const EVEN_SHARE = 0.1;
/** A direction's residual may be this share of the gap: of the present one for the predictor, and then of the predicted one. */
const RESIDUAL = { predictor: 0.1, corrector: 0.01 };
/** A solve costs a small share of a dense factorisation, so a step may take this many centrality correctors. */
const MOST_CORRECTORS = 6;

/** One player's variables, or a change of them. A strategy's slack is what it costs above the level. */
interface Player {
  readonly weights: Float64Array;
  readonly slacks: Float64Array;
  readonly level: number;
}

type Players = Pair<Player>;

export interface InteriorSolution {
  readonly point: Point;
  /** Each weight over its slack. It grows without bound for the strategies that some equilibrium plays, and else vanishes. */
  readonly ratios: Point;
}

/**
 * Solves a dense matrix game by Mehrotra's (1992) predictor and corrector. The count of steps hardly depends on
 * the game's supports or conditioning. The result is the iterate of least gap.
 */
export function interiorSolution(payoff: StoredDense, near: Point): Task<InteriorSolution> {
  const size = Math.min(payoff.rows, payoff.cols);
  return withDelayedUpdates(
    size,
    size,
    (matrix: DelayedUpdates): Task<InteriorSolution> =>
      followPath(new GameEquations(payoff, new NormalMatrix(matrix, size)), near),
    // Products may place the payoffs in the common heap, so the normal matrix needs one of its own.
    false,
  );
}

function* followPath(equations: GameEquations, near: Point): Task<InteriorSolution> {
  let players = startNear(equations, near);
  let [best, leastGap] = [players, Infinity];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const gap = gapAt(equations.payoff, weightsOf(players));
    if (gap < leastGap) [best, leastGap] = [players, gap];
    if (!(gap > LEAST_GAP && gap < LOST_TO_ROUNDING * complementarity(players))) break;
    yield* equations.factorise(weightsOf(players), ratiosOf(players));
    players = yield* stepFrom(players, equations);
  }
  const point = bothOf((side: Side): Float64Array => scaled(1 / sum(best[side].weights), best[side].weights));
  return { point, ratios: ratiosOf(best) };
}

/** Any positive strategies are feasible with low enough levels, so the slacks start at the size of the gap. */
function startNear(equations: GameEquations, near: Point): Players {
  const weights = mapPoint(
    near,
    (weight: number, _: number, side: Side): number => (1 - EVEN_SHARE) * weight + EVEN_SHARE / near[side].length,
  );
  const costs = bothOf((side: Side): Float64Array => equations.costs(side, weights[OTHER[side]]));
  const margin = Math.max(gapAt(equations.payoff, weights), LEAST_GAP);
  return bothOf((side: Side): Player => {
    const level = extremes(costs[side]).least - margin;
    return { weights: weights[side], slacks: costs[side].map((cost: number): number => cost - level), level };
  });
}

function* stepFrom(players: Players, equations: GameEquations): Task<Players> {
  const costs = bothOf((side: Side): Float64Array => equations.costs(side, players[OTHER[side]].weights));
  const count = costs.x.length + costs.y.length;
  const [products, now] = [productsOf(players), complementarity(players)];
  const towards = (change: Point, tolerance: number): Task<Players> =>
    direction(players, costs, equations, change, tolerance);
  const predictor = yield* towards(
    bothOf((side: Side): Float64Array => scaled(-1, products[side])),
    RESIDUAL.predictor * now,
  );
  const predicted = complementarity(moved(players, predictor, stepLengths(players, predictor)));
  const shrinking = Math.min(predicted / now, 1);
  const target = (shrinking ** 3 * now) / count;
  const secondOrder = productsOf(predictor);
  const change = mapPoint(
    products,
    (product: number, i: number, side: Side): number => target - product - secondOrder[side][i],
  );
  const directions: Directions<Players> = {
    towards: (changes: Float64Array): Task<Players> =>
      towards(
        { x: changes.subarray(0, costs.x.length), y: changes.subarray(costs.x.length) },
        RESIDUAL.corrector * predicted,
      ),
    length: (step: Players): number => {
      const { x, y } = stepLengths(players, step);
      return (x + y) / 2;
    },
    productsBeyond: (step: Players, extra: number): Float64Array => {
      const { x, y } = stepLengths(players, step);
      const beyond = productsOf(moved(players, step, { x: Math.min(x + extra, 1), y: Math.min(y + extra, 1) }));
      return concatenated(beyond.x, beyond.y);
    },
  };
  const step = yield* centredStep(directions, concatenated(change.x, change.y), target, MOST_CORRECTORS);
  const lengths = stepLengths(players, step);
  const share = 1 - Math.min(Math.max(shrinking, SHORTFALL.least), SHORTFALL.most);
  return moved(players, step, { x: share * lengths.x, y: share * lengths.y });
}

/** Newton's step that restores feasibility, and changes each product of a weight and its slack by `change`. */
function* direction(
  players: Players,
  costs: Point,
  equations: GameEquations,
  change: Point,
  tolerance: number,
): Task<Players> {
  const right = bothOf((side: Side): Bordered => {
    const { weights, slacks, level } = players[side];
    const entries = weights.map(
      (weight: number, i: number): number => change[side][i] / weight - (costs[side][i] - level - slacks[i]),
    );
    return { entries, border: 1 - sum(weights) };
  });
  const solution = yield* equations.solve(right, tolerance);
  return bothOf((side: Side): Player => {
    const [{ weights, slacks }, { entries, border }] = [players[side], solution[side]];
    return {
      weights: entries,
      slacks: slacks.map((slack: number, i: number): number => (change[side][i] - slack * entries[i]) / weights[i]),
      level: border,
    };
  });
}

/** A player's weights determine the opponent's slacks and level, so these share a step length. */
function stepLengths(players: Players, step: Players): Pair<number> {
  return bothOf((side: Side): number =>
    Math.min(
      toBoundary(players[side].weights, step[side].weights),
      toBoundary(players[OTHER[side]].slacks, step[OTHER[side]].slacks),
    ),
  );
}

function toBoundary(values: Float64Array, changes: Float64Array): number {
  let length = 1;
  for (let i = 0; i < values.length; i++) if (values[i] + length * changes[i] < 0) length = -values[i] / changes[i];
  return length;
}

function moved(players: Players, step: Players, lengths: Pair<number>): Players {
  return bothOf((side: Side): Player => {
    const [{ weights, slacks, level }, theirs] = [players[side], lengths[OTHER[side]]];
    return {
      weights: combine(weights.slice(), 1, weights, lengths[side], step[side].weights),
      slacks: combine(slacks.slice(), 1, slacks, theirs, step[side].slacks),
      level: level + theirs * step[side].level,
    };
  });
}

function complementarity({ x, y }: Players): number {
  return dot(x.weights, x.slacks) + dot(y.weights, y.slacks);
}

function weightsOf({ x, y }: Players): Point {
  return { x: x.weights, y: y.weights };
}

function productsOf(players: Players): Point {
  return bothOf((side: Side): Float64Array => entrywise(players[side].weights, players[side].slacks));
}

function ratiosOf(players: Players): Point {
  return bothOf((side: Side): Float64Array => {
    const { weights, slacks } = players[side];
    return weights.map((weight: number, i: number): number => weight / slacks[i]);
  });
}
