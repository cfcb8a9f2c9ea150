import { extremes } from '../../backend/cpu/vectors.js';
import type { Vec } from '../../backend/types.js';
import { blockSmoothness, type Gradient, type Model } from '../../model/model.js';
import { buildModel } from '../../model/parts.js';
import { bothOf, copyPoint, OTHER, type Pair, type Point, pointOf, SIDES, type Side } from '../../model/point.js';
import type { ConvexSet } from '../../sets/set.js';
import { plansOf } from './plans.js';
import type { Playable, Worth } from './playable.js';
import type { Position, PositionGame } from './positions.js';
import { byAction, checkComplete, evened, overlaid, PLAYERS, readBehaviours } from './strategies.js';

const TRUSTED =
  'The game was too large to confirm that all nodes of one infoset have the same future, so the names were trusted. States that are equal plain data at each position avoid that.';

/** A game of perfect information, held once for each position. Its points are behaviours, and backward induction solves it. */
export function positionModel(game: PositionGame, locks: Point): Model {
  const { positions, decisions, isTrusted } = game;
  const locked = (behaviours: Point): Point =>
    bothOf((side: Side): Float64Array => overlaid(locks[side], behaviours[side]));
  const payoffs = extremes(Float64Array.from(positions.flatMap(({ payoff }: Position): number | [] => payoff ?? [])));
  const [range, size] = [payoffs.greatest - payoffs.least, Math.max(payoffs.greatest, -payoffs.least)];
  const sets = bothOf((side: Side): ConvexSet => plansOf(decisions[side]));

  function worth(side: Side, behaviours: Point): Worth {
    const { behaviours: best, results } = induct(positions, { ...behaviours, [side]: locks[side] });
    const [values, reached] = [new Float64Array(locks[side].length), new Float64Array(locks[side].length)];
    const reach = reachOf(positions, (at: Position, a: number): number => probabilityOf(at, a, behaviours));
    for (const [place, { side: mover, first = 0, next }] of positions.entries()) {
      if (mover !== side) continue;
      for (const [a, child] of next.entries()) values[first + a] = side === 'y' ? results[child] : 0 - results[child];
      reached[first] = reach[place];
    }
    const { starts, parents } = decisions[side];
    return {
      values,
      best: best[side],
      reach: new Float64Array(parents.length).map((_: number, k: number): number => reached[starts[k]]),
    };
  }

  /** An action costs what it loses against the best one, times the chance of getting there. The gap is then exact. */
  const gradientOf =
    (side: Side): Gradient =>
    (out: Vec, own: Vec, other: Vec): void => {
      const { values, reach } = worth(side, locked(pointOf(side, own, other) as Point));
      const [{ starts }, costs] = [decisions[side], (out as Float64Array).fill(0)];
      for (let k = 1; k < reach.length; k++) {
        if (!Number.isNaN(locks[side][starts[k]])) continue;
        const { greatest } = extremes(values.subarray(starts[k], starts[k + 1]));
        for (let i = starts[k]; i < starts[k + 1]; i++) costs[i] = reach[k] * (greatest - values[i]);
      }
    };

  function pointFromFields({ strategies }: Readonly<Record<string, unknown>>): Point | undefined {
    if (strategies === undefined) return undefined;
    const given = locked(readBehaviours(decisions, strategies, 'strategies'));
    const behaviours = bothOf((side: Side): Float64Array => evened(decisions[side], given[side]));
    for (const side of SIDES) {
      const anyReply = { ...behaviours, [OTHER[side]]: behaviours[OTHER[side]].map((): number => 1) };
      const reach = reachOf(positions, (at: Position, a: number): number => Math.sign(probabilityOf(at, a, anyReply)));
      const firsts = new Set(
        positions.flatMap((at: Position, place: number) => (at.side === side && reach[place] !== 0 ? at.first : [])),
      );
      checkComplete(decisions[side], side, given[side], (k: number): boolean => firsts.has(decisions[side].starts[k]));
    }
    return behaviours;
  }

  const playable: Playable = {
    decisions,
    locks,
    behavioursAt: locked,
    worth,
    withLocks: (more: Point): Model => positionModel(game, more),
  };
  const model = buildModel(
    {
      sets,
      muX: 0,
      muY: 0,
      matrices: [],
      field: (): Pair<Gradient> => bothOf(gradientOf),
      value: (at: Point): number => induct(positions, locked(at)).results[positions.length - 1],
    },
    {
      proof: {
        bounds: () => blockSmoothness(0, 0, 0),
        noiseAt: () => bothOf((side: Side): number => (Number.EPSILON * size) / (sets[side].diameter || 1)),
      },
      stopping: { payoffs: { range, accuracy: 1e-5, modest: size, stakeAt: (): number => range } },
      strategy: { preferredMethod: 'cfr', induced: (): Point => induct(positions, locks).behaviours },
      result: {
        remarks: (): string[] => (isTrusted ? [TRUSTED] : []),
        fields: (at: Point): object => ({
          strategies: PLAYERS.map((side: Side) => byAction(decisions[side], locked(at)[side])),
        }),
        pointFromFields,
      },
    },
  );
  return Object.assign(model, { playable });
}

function probabilityOf({ side, first = 0, probabilities }: Position, a: number, behaviours: Point): number {
  return side ? behaviours[side][first + a] : (probabilities as readonly number[])[a];
}

/** Fills each open set with its best action. `results` has what player 1 then wins from each position. */
function induct(
  positions: readonly Position[],
  given: Point,
): { readonly behaviours: Point; readonly results: Float64Array } {
  const [behaviours, results] = [copyPoint(given), new Float64Array(positions.length)];
  for (const [place, at] of positions.entries()) {
    const { side, first = 0, next, payoff = 0 } = at;
    if (side && Number.isNaN(behaviours[side][first])) {
      const sign = side === 'y' ? 1 : -1;
      const best = next.reduce(
        (b: number, child: number, a: number): number => (sign * results[child] > sign * results[next[b]] ? a : b),
        0,
      );
      behaviours[side].fill(0, first, first + next.length)[first + best] = 1;
    }
    results[place] = next.reduce(
      (sum: number, child: number, a: number): number => sum + probabilityOf(at, a, behaviours) * results[child],
      payoff,
    );
  }
  return { behaviours, results };
}

function reachOf(positions: readonly Position[], weightOf: (at: Position, a: number) => number): Float64Array {
  const reach = new Float64Array(positions.length).fill(1, -1);
  for (let place = positions.length - 1; place >= 0; place--) {
    for (const [a, child] of positions[place].next.entries()) {
      const weight = weightOf(positions[place], a);
      if (weight > 0) reach[child] += reach[place] * weight;
    }
  }
  return reach;
}
