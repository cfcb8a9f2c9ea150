import type { AgainstIterating, Timed } from '../node/processor-time.js';
import type { Contest } from '../node/structured.js';
import { QUADRATIC_GAMES } from '../quadratic-games.js';
import { digits, duration, table } from '../report.js';
import { STRUCTURED_GAMES } from '../structured-games.js';
import { inNode } from './in-node.js';
import { atLeast, atMost, type SectionResult, type Target } from './section.js';

const SIDES = [1200, 2500];

type Named = Contest & { readonly name: string };

export async function structured(): Promise<SectionResult> {
  const smaller = Object.keys(STRUCTURED_GAMES).map((name: string): Named => contestOf(name, SIDES[0]));
  // At the larger size, one run of the peer can take a minute, so it gets only the setting that won at the smaller.
  const larger = smaller.map(({ name, highs }: Named): Named => contestOf(name, SIDES[1], highs.setting));
  const results = [smaller, larger];
  const tables = results.map(
    (contests: Named[], k: number): string =>
      table([`${SIDES[k]}×${SIDES[k]}`, 'saddlepoint', 'iterating alone', 'highs'], contests.map(rowOf)) +
      `\n\nThe geometric mean of the ratios to \`highs\` is ${contests.every(({ highs }: Named): boolean => highs.answered) ? '' : 'over '}${digits(meanLead(contests), 2)}.`,
  );
  const targets = results.flatMap((contests: Named[], k: number): Target[] => targetsOf(contests, SIDES[k]));
  return { results, markdown: tables.join('\n\n'), targets };
}

/** Sets 'auto' against iterating alone on quadratic games. */
export async function waste(): Promise<SectionResult> {
  const names = Object.keys(QUADRATIC_GAMES);
  const results = names.map((name: string): AgainstIterating => inNode('quadratic', name));
  const rows = results.map((result: AgainstIterating, k: number): string[] => [names[k], ...ownCells(result)]);
  const targets = [atMost('the greatest time over that of iterating alone', greatestWaste(results), 1.3)];
  return { results, markdown: table(['game', 'saddlepoint', 'iterating alone'], rows), targets };
}

/** The section is long, so each row is printed as it comes. */
function contestOf(name: string, side: number, setting = ''): Named {
  const contest = { name, ...inNode<Contest>('structured', name, side, setting) };
  console.log(side, rowOf(contest).join(' | '));
  return contest;
}

function rowOf(contest: Named): string[] {
  const { name, highs, ours } = contest;
  return [name, ...ownCells(contest), `${cell(highs, ours)} (${highs.setting})`];
}

function ownCells({ ours, how, alone }: AgainstIterating): string[] {
  return [`${duration(ours)} (${how})`, alone.answered ? cell(alone, ours) : 'slower'];
}

function cell({ time, answered }: Timed, ours: number): string {
  return `${answered ? '' : 'over '}${duration(time)}, ${digits(time / ours, 2)}×`;
}

function greatestWaste(results: readonly AgainstIterating[]): number {
  return Math.max(...results.map(({ ours, alone }: AgainstIterating): number => ours / alone.time));
}

function meanLead(contests: readonly Named[]): number {
  const logs = contests.map(({ ours, highs }: Named): number => Math.log(highs.time / ours));
  return Math.exp(logs.reduce((a: number, b: number): number => a + b) / logs.length);
}

function targetsOf(contests: readonly Named[], side: number): Target[] {
  const leads = contests.map(({ ours, highs }: Named): number => highs.time / ours);
  return [
    atLeast(`the least lead over highs at side ${side}`, Math.min(...leads), 3),
    atLeast(`the geometric mean of the leads over highs at side ${side}`, meanLead(contests), 20),
    atMost(`the greatest time over that of iterating alone at side ${side}`, greatestWaste(contests), 1.3),
  ];
}
