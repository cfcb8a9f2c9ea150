import type { Contest, Timed } from '../node/structured.js';
import { digits, duration, table } from '../report.js';
import { STRUCTURED_GAMES } from '../structured-games.js';
import { inNode } from './in-node.js';
import { atLeast, atMost, type SectionResult, type Target } from './section.js';

const SIDES = [1200, 2500];

type Named = Contest & { readonly name: string };

export async function structured(): Promise<SectionResult> {
  const results = SIDES.map((side: number): Named[] =>
    Object.keys(STRUCTURED_GAMES).map(
      (name: string): Named => ({ name, ...inNode<Contest>('structured', name, side) }),
    ),
  );
  const tables = results.map((contests: Named[], k: number): string =>
    table([`${SIDES[k]}×${SIDES[k]}`, 'saddlepoint', 'iterating alone', 'highs'], contests.map(rowOf)),
  );
  const targets = results.flatMap((contests: Named[], k: number): Target[] => targetsOf(contests, SIDES[k]));
  return { results, markdown: tables.join('\n\n'), targets };
}

function rowOf({ name, ours, how, alone, highs }: Named): string[] {
  const cell = ({ time, answered }: Timed): string =>
    `${answered ? '' : 'over '}${duration(time)}, ${digits(time / ours, 2)}×`;
  return [name, `${duration(ours)} (${how})`, cell(alone), cell(highs) + (highs.answered ? ` (${highs.setting})` : '')];
}

function targetsOf(contests: readonly Named[], side: number): Target[] {
  const leads = contests.map(({ ours, highs }: Named): number => highs.time / ours);
  const mean = Math.exp(
    leads.reduce((total: number, lead: number): number => total + Math.log(lead), 0) / leads.length,
  );
  const waste = Math.max(...contests.map(({ ours, alone }: Named): number => ours / alone.time));
  return [
    atLeast(`the least lead over highs at side ${side}`, Math.min(...leads), 3),
    atLeast(`the geometric mean of the leads over highs at side ${side}`, mean, 20),
    atMost(`the greatest time over that of iterating alone at side ${side}`, waste, 1.3),
  ];
}
