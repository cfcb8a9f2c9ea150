import type { SolveOptions } from 'saddlepoint';
import type { Whole } from '../node/whole.js';
import { digits, duration, table } from '../report.js';
import { measureWhole } from './in-node.js';
import { atMost, type SectionResult, type Target } from './section.js';

const LONGEST_BLOCK = 100;
const ALONE: SolveOptions = { threads: 1 };

const CASES: [name: string, kind: string, side: number, options: SolveOptions][] = [
  ['uniform 4000² game, one thread', 'game', 4000, ALONE],
  ['4000² A, P and Q, one thread', 'curved', 4000, ALONE],
  ['fit on 4000² features, one thread', 'fit', 4000, ALONE],
  ['uniform 12,000² game', 'game', 12_000, {}],
  ['sparse game of 1e7 entries, `tolerance: 1e-6`', 'sparseGame', 1e6, { tolerance: 1e-6 }],
  ['9,000,000² game of two entries, `maxSeconds: 2`', 'twoEntries', 9e6, { maxSeconds: 2 }],
];

export async function large(): Promise<SectionResult> {
  const results: Record<string, Whole> = {};
  const targets: Target[] = [];
  const rows = CASES.map(([name, kind, side, options]): string[] => {
    results[name] = measureWhole(kind, side, options);
    const { milliseconds, bytes, longestBlock, status, gap = NaN } = results[name];
    if (side <= 4000) targets.push(atMost(`the longest block in ms (${name})`, longestBlock, LONGEST_BLOCK));
    return [
      name,
      `${status}, ${gap.toExponential(1)}`,
      duration(milliseconds),
      `${digits(bytes / 1e6)} MB`,
      duration(longestBlock),
    ];
  });
  return { results, targets, markdown: table(['problem', 'status and gap', 'time', 'memory', 'longest block'], rows) };
}
