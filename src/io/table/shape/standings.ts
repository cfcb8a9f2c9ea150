import { type Cell, isGap, wordsOf } from '../cell.js';
import { roughNumber, summariesNamed } from './summaries.js';

const STANDING =
  /^(?:(?:overall|total|avg|average|mean) )?(?:overall|total|avg|average|mean|win ?(?:rate|%)|wr|games|matches|played|rank|score|points|pts|record|wins|losses|elo|rating)$/;
/** Measured results of a player against itself differ by no more than this share. */
const MIRROR_SPREAD = 0.1;

/** The rows of a table, or its columns. Each of them is a "line", and the other kind runs "across" them. */
export interface Side {
  readonly kind: 'row' | 'column';
  readonly labels: readonly string[];
  readonly cellAt: (line: number, across: number) => Cell;
}

/** For each player of a match-up chart, its line and its place across. */
export type Players = readonly (readonly [line: number, across: number])[];

/** Whether a label may name what is listed beside a match-up chart, such as a rating or a count of games. */
export function namesStanding(label: string): boolean {
  return STANDING.test(wordsOf(label));
}

/** The players, if both sides have the same ones and each does equally well against itself. Otherwise there are none. */
export function chartPlayers(side: Side, other: Side): Players {
  const [mine, theirs] = [side, other].map(({ labels }) =>
    labels
      .map((label, at) => ({ name: wordsOf(label), at }))
      .filter(({ name }) => !namesStanding(name) && summariesNamed(name).length === 0)
      .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name)),
  );
  if (mine.length < 2 || mine.length !== theirs.length || mine.some(({ name }, k) => !name || name !== theirs[k].name))
    return [];
  const players = mine.map(({ at }, k) => [at, theirs[k].at] as const);
  const [least, greatest] = rangeOf(players.map(([line, across]) => side.cellAt(line, across)));
  return greatest - least <= MIRROR_SPREAD * Math.abs(greatest) ? players : [];
}

/**
 * Whether a line beside a chart holds standings. They are often weighted by games, so no formula confirms them. A player
 * may be called Mean or Total, so such a line must lie between the results that it sums up, or beyond any result.
 */
export function holdsStandings({ labels, cellAt }: Side, line: number, players: Players): boolean {
  if (players.length === 0 || !namesStanding(labels[line])) return false;
  if (summariesNamed(labels[line]).length === 0) return true;
  const ranges = players.map(([, across]) => rangeOf(players.map(([own]) => cellAt(own, across))));
  const stated = players.map(([, across]) => roughNumber(cellAt(line, across)));
  const [least, greatest] = rangeOf(ranges.flat().filter(Number.isFinite));
  const areMeans = players.length > 2 && ranges.every(([low, high], k) => stated[k] >= low && stated[k] <= high);
  // The best and the worst result are opposites, so their sum is the most that a player can score.
  return areMeans || (least >= 0 && stated.some((value) => value > least + greatest));
}

function rangeOf(cells: readonly Cell[]): [least: number, greatest: number] {
  const values = cells
    .filter((cell) => !isGap(cell))
    .map(roughNumber)
    .filter(Number.isFinite);
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}
