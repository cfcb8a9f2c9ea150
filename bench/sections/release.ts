import { execFileSync, execSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { uniform } from '../games.js';
import { digits, duration, table } from '../report.js';
import { inNode, measureWhole, pathOf } from './in-node.js';
import { atLeast, atMost, type SectionResult, type Target } from './section.js';

const RELEASE = '701ded6';
const CSV_SIDE = 3162;
/** The sections `large` and `scaling` publish today's times for these kinds of work. */
const PUBLISHED_ELSEWHERE = ['game', 'iteration'];

/** Builds the released commit in a folder, with today's development tools. */
function buildRelease(folder: string): string {
  const root = pathOf('../..');
  execFileSync('tar', ['-x', '-C', folder], {
    input: execFileSync('git', ['archive', RELEASE], { cwd: root, maxBuffer: 2 ** 28 }),
  });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, [join(root, 'node_modules/vite/bin/vite.js'), 'build'], { cwd: folder });
  // The release imports packages that today's code no longer has.
  unlinkSync(join(folder, 'node_modules'));
  execSync('npm ci --omit=dev --ignore-scripts', { cwd: folder });
  return join(folder, 'dist');
}

function writeCsv(path: string): string {
  for (let i = 0; i < CSV_SIDE; i++) appendFileSync(path, `${uniform(1, CSV_SIDE, i * CSV_SIDE).data.join(',')}\n`);
  return path;
}

export async function release(): Promise<SectionResult> {
  const folder = mkdtempSync(join(tmpdir(), 'saddlepoint-release-'));
  try {
    const [old, csv] = [buildRelease(folder), writeCsv(join(folder, 'game.csv'))];
    const cases: [name: string, work: string, argument: string | number, rounds: number, wanted?: number][] = [
      ['uniform 4000² game', 'game', 4000, 1, 3],
      ['a PDHG iteration, 1e5 sparse rows', 'iteration', 1e5, 3, 2],
      ['a PDHG iteration, 1e6 sparse rows', 'iteration', 1e6, 1, 2],
      ['correlated 20,000×50 fit, penalty n', 'fit', 2e4, 9, 4],
      ['`quadraticGame` with a dense P of 3000²', 'construct', 'P', 1],
      ['`quadraticGame` with a dense Q of 3000²', 'construct', 'Q', 1],
      [`reading a ${CSV_SIDE}² CSV`, 'read', csv, 3, 5],
    ];
    const results: Record<string, number[]> = {};
    const targets: Target[] = [];
    const rows: string[][] = [];
    for (const [name, work, argument, rounds, wanted] of cases) {
      results[name] = inNode<number[]>('release', work, argument, rounds, old, pathOf('../../dist'));
      const [before, now, alone] = results[name];
      console.log(`${name}: ${duration(before)} in ${RELEASE}, ${duration(now)} now, ${duration(alone)} on one thread`);
      if (wanted) targets.push(atLeast(`the speed-up since ${RELEASE} (${name})`, before / now, wanted));
      if (!PUBLISHED_ELSEWHERE.includes(work)) rows.push([name, duration(now), duration(alone)]);
    }
    const copies = measureWhole('read', csv).bytes / (8 * CSV_SIDE ** 2);
    targets.push(atMost('the count of copies in reading the CSV', copies, 2));
    const memory = `Reading the CSV takes ${digits(copies)} Float64 copies of the matrix beyond the file's bytes.`;
    const markdown = `${table(['work', 'time', 'with `threads: 1`'], rows)}\n\n${memory}`;
    return { results: { ...results, copies }, markdown, targets };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
