// One player's part of a game with a planted saddle point, and the ways of writing it.
import { ball, box, type ConvexSet, polyhedron, product, simplex } from 'saddlepoint';
import { type Draw, dot, list, type Rewrites } from './draw.js';

/** Its coordinates are `boxed` ones with bounds, and then those of one optional block. */
export interface Player {
  boxed: number;
  lower: number[];
  upper: number[];
  block: 'simplex' | 'ball' | undefined;
  /** The planted point, and the gradient of the player's cost there. */
  point: number[];
  gradient: number[];
  hessian: number[][];
  rows: Row[];
}

export interface Row {
  readonly entries: number[];
  readonly lower: number;
  readonly upper: number;
}

/** How a player's coordinates are written: plain = unit·written − shift. */
export interface Writing {
  readonly unit: number[];
  readonly shift: number[];
}

export function plantedPlayer(draw: Draw, isCurved: boolean, hasRows: boolean, mayHaveBlock: boolean): Player {
  const block = mayHaveBlock ? draw.pick(['simplex', 'ball', undefined, undefined] as const) : undefined;
  const boxed = draw.whole(block ? 0 : 1, draw.pick([3, 8]));
  const player: Player = { boxed, lower: [], upper: [], block, point: [], gradient: [], hessian: [], rows: [] };
  const margin = (): number => (draw.chance(0.2) ? 0 : draw.whole(1, 8) / 4);
  for (let i = 0; i < boxed; i++) {
    const [at, end] = [draw.whole(-4, 4) / 4, draw.pick([-1, 0, 0, 1])];
    // Without curvature or rows, only a bounded set lets the plain gap be worked out.
    const room = (): number => ((isCurved || hasRows) && draw.chance(0.4) ? Infinity : draw.whole(1, 4) / 4);
    player.lower.push(end < 0 ? at : at - room());
    player.upper.push(end > 0 ? at : at + room());
    player.point.push(at);
    player.gradient.push(-end * margin());
  }
  if (block === 'simplex') {
    const weights = list(draw.whole(2, 4), (k) => draw.whole(k === 0 ? 1 : 0, 3));
    const [total, level] = [weights.reduce((a, b) => a + b), draw.entry()];
    player.point.push(...weights.map((weight) => weight / total));
    player.gradient.push(...weights.map((weight) => level + (weight === 0 ? margin() : 0)));
  } else if (block === 'ball') {
    const [angle, pull] = [draw.whole(0, 99), draw.pick([0, 0.5, 1])];
    const point = [Math.cos(angle), Math.sin(angle)].map((entry) => (pull > 0 ? entry : entry / 2));
    player.point.push(...point);
    player.gradient.push(...point.map((entry) => -pull * entry));
  }
  const factor = player.point.map(() => list(2, () => (isCurved ? draw.entry() : 0)));
  player.hessian = factor.map((a, i) => factor.map((b, j) => dot(a, b) + (isCurved && i === j ? 0.5 : 0)));
  for (let k = hasRows ? draw.whole(1, 6) : 0; k > 0; k--) {
    const entries = player.point.map(() => draw.entry());
    const [at, kind] = [dot(entries, player.point), draw.pick(['equal', 'tight', 'tight', 'loose'] as const)];
    const multiplier = kind === 'loose' ? 0 : margin() * (kind === 'equal' ? draw.pick([-1, 1]) : 1);
    const upper = at + (kind === 'loose' ? draw.whole(1, 4) / 4 : 0);
    player.rows.push({ entries, lower: kind === 'equal' ? at : -Infinity, upper });
    player.gradient = player.gradient.map((slope, i) => slope - multiplier * entries[i]);
  }
  return player;
}

export function idlePlayer(): Player {
  return { boxed: 1, lower: [0], upper: [0], block: undefined, point: [0], gradient: [0], hessian: [[0]], rows: [] };
}

/** Puts fixed variables, and options that are too dear to take, before the player's own. Returns how many. */
export function extend(player: Player, draw: Draw, { dear, redundant }: Rewrites): number {
  const kinds = [
    ...list(dear ? draw.whole(1, 4) : 0, () => true),
    ...list(redundant ? draw.whole(0, 2) : 0, () => false),
  ];
  const price = 10 ** draw.whole(9, 18);
  for (const isDear of kinds) {
    const at = isDear ? 0 : draw.whole(-4, 4);
    player.boxed++;
    player.lower.unshift(at);
    player.upper.unshift(isDear ? draw.pick([1, Infinity]) : at);
    player.point.unshift(at);
    player.gradient.unshift(isDear ? draw.pick([price, 10 ** draw.whole(9, 18)]) : draw.entry());
    const curvature = player.hessian[0][0] > 0 ? 1 : 0;
    player.hessian = [[curvature, ...player.hessian.map(() => 0)], ...player.hessian.map((row) => [0, ...row])];
    player.rows = player.rows.map(({ entries, lower, upper }) => {
      const entry = draw.entry();
      return { entries: [entry, ...entries], lower: lower + entry * at, upper: upper + entry * at };
    });
  }
  return kinds.length;
}

export function writingOf({ point, boxed, block }: Player, draw: Draw, { units, shift }: Rewrites): Writing {
  const [blockUnit, far, share] = [units ? draw.wild(4) : 1, draw.pick([1e3, 1e4, 1e6, 1e6]), draw.pick([0.5, 1])];
  const moved = (): number => (shift && draw.chance(share) ? far * draw.pick([1, -1, draw.wild(0.3) / 2]) : 0);
  return {
    unit: point.map((_, i) => (i >= boxed ? blockUnit : units ? draw.wild(4) : 1)),
    shift: point.map((_, i) => (i >= boxed && block === 'simplex' ? 0 : moved())),
  };
}

export function placed(plain: readonly number[], { unit, shift }: Writing): number[] {
  return plain.map((entry, i) => (entry + shift[i]) / unit[i]);
}

export function inPlainTerms(written: Float64Array, { unit, shift }: Writing): number[] {
  return Array.from(written, (entry, i) => unit[i] * entry - shift[i]);
}

export function writtenRows(player: Player, { unit, shift }: Writing, draw: Draw, rewrites: Rewrites): Row[] {
  const rows = [...player.rows];
  for (let k = rewrites.redundant && rows.length > 0 ? draw.whole(1, 3) : 0; k > 0; k--) {
    const [first, second] = [draw.pick(player.rows), draw.pick(player.rows)];
    const entries = first.entries.map((entry, i) => entry + second.entries[i]);
    rows.push(draw.pick([first, { entries, lower: first.lower + second.lower, upper: first.upper + second.upper }]));
  }
  return rows.map(({ entries, lower, upper }) => {
    const [factor, moved] = [rewrites.units ? draw.wild(4) : 1, dot(entries, shift)];
    return {
      entries: entries.map((entry, i) => factor * entry * unit[i]),
      lower: lower === -Infinity ? -slack(draw, rewrites) * Math.max(factor, 1) : factor * (lower + moved),
      upper: factor * (upper + moved),
    };
  });
}

export function writtenSet(
  player: Player,
  writing: Writing,
  rows: readonly Row[],
  draw: Draw,
  rewrites: Rewrites,
): ConvexSet {
  const [{ boxed, block, point }, { unit }] = [player, writing];
  const [lower, upper] = [player.lower, player.upper].map((bounds) =>
    placed(bounds, writing).map((bound, i) =>
      Number.isFinite(bound) ? bound : Math.sign(bound) * slack(draw, rewrites) * Math.max(1 / unit[i], 1),
    ),
  );
  const parts = boxed > 0 ? [box(lower, upper)] : [];
  if (block === 'simplex') parts.push(simplex(point.length - boxed, { total: 1 / unit[boxed] }));
  if (block === 'ball')
    parts.push(
      ball(2, {
        radius: 1 / unit[boxed],
        center: placed(
          point.map(() => 0),
          writing,
        ).slice(boxed),
      }),
    );
  const within = parts.length > 1 ? product(...parts) : parts[0];
  if (rows.length === 0) return within;
  return polyhedron({
    A: rows.map((row) => row.entries),
    lower: rows.map((row) => row.lower),
    upper: rows.map((row) => row.upper),
    within,
  });
}

function slack(draw: Draw, rewrites: Rewrites): number {
  return rewrites.slack ? draw.pick([1e9, 1e20, 1e30]) : Infinity;
}
