// Dense matrix games with structure. They play from a few of their strategies to all, and some are singular to rounding.
import { badlyScaled, blotto, type Dense, lowRank, noisyElo, tabulate, uniform } from './games.js';

/** Both players pick a point of an even grid on [0, 1]. */
function onLine(side: number, payoff: (s: number, t: number) => number): Dense {
  return tabulate(side, side, (i: number, j: number): number => payoff(i / (side - 1), j / (side - 1)));
}

/** Each player picks one of its own random points in a square. */
function inPlane(side: number, payoff: (distance: number) => number): Dense {
  const [mine, theirs] = [uniform(side, 2, 11).data, uniform(side, 2, 12).data];
  return tabulate(side, side, (i: number, j: number): number =>
    payoff(Math.hypot(mine[2 * i] - theirs[2 * j], mine[2 * i + 1] - theirs[2 * j + 1])),
  );
}

/** Each player fires once, unheard. The row player hits with probability s at time s, and the other with t² at time t. */
function silentDuel(s: number, t: number): number {
  const [mine, theirs] = [s, t * t];
  return mine - theirs + Math.sign(t - s) * mine * theirs;
}

/** The payoff depends only on how far one choice is ahead of the other around a circle. */
function cyclic(side: number): Dense {
  const [steps, weights] = [uniform(1, side, 13).data, uniform(1, side, 14).data];
  return tabulate(side, side, (i: number, j: number): number => steps[(i - j + side) % side] * (2 + weights[j]));
}

/** A searcher finds the hider only within a few cells, and then by chance. */
function banded(side: number, reach: number): Dense {
  const { data } = uniform(side, side, 15);
  return tabulate(side, side, (i: number, j: number): number =>
    Math.abs(i - j) <= reach ? (1 + data[i * side + j]) / 2 : 0,
  );
}

/** Blotto on three fields, with as many soldiers as give at most `side` allocations, against a tenth fewer. */
function blottoUpTo(side: number): Dense {
  const soldiers = Math.floor((Math.sqrt(8 * side + 1) - 3) / 2);
  return blotto(soldiers, Math.round(0.9 * soldiers), 3);
}

/** Each game has about `side` strategies for each player. */
export const STRUCTURED_GAMES: Record<string, (side: number) => Dense> = {
  'root of distance on a line': (side: number): Dense =>
    onLine(side, (s: number, t: number): number => Math.sqrt(Math.abs(s - t))),
  'exponential kernel on a line': (side: number): Dense =>
    onLine(side, (s: number, t: number): number => Math.exp(-10 * Math.abs(s - t))),
  'Gaussian kernel on a line': (side: number): Dense =>
    onLine(side, (s: number, t: number): number => Math.exp(-100 * (s - t) ** 2)),
  'Cauchy kernel on a line': (side: number): Dense =>
    onLine(side, (s: number, t: number): number => 1 / (1 + 400 * (s - t) ** 2)),
  'root of distance in the plane': (side: number): Dense => inPlane(side, Math.sqrt),
  'Gaussian kernel in the plane': (side: number): Dense =>
    inPlane(side, (distance: number): number => Math.exp(-10 * distance ** 2)),
  'silent duel': (side: number): Dense => onLine(side, silentDuel),
  'all-pay auction': (side: number): Dense =>
    onLine(side, (s: number, t: number): number => Math.sign(s - t) / 2 - s + 0.8 * t),
  Blotto: blottoUpTo,
  cyclic,
  banded: (side: number): Dense => banded(side, 10),
  'rank 20': (side: number): Dense => lowRank(side, 20),
  'wins, ties and losses': (side: number): Dense => {
    const game = uniform(side, side, 16);
    return { ...game, data: game.data.map(Math.round) };
  },
  'noisy Elo': (side: number): Dense => noisyElo(side, 0.1),
  'badly scaled': (side: number): Dense => badlyScaled(side, 3),
};
