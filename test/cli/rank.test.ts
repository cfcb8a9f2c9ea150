import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fixturePath, saddlepoint, scratchFolder } from './helpers.js';

it('prints a ranking as JSON', async () => {
  const { code, stdout, stderr } = await saddlepoint(['rank', fixturePath('misreads/cross-table.csv'), '--json']);
  const { ranking, warnings, notes } = JSON.parse(stdout);
  expect([code, warnings, stderr]).toEqual([0, [], `note: ${notes[0]}\n`]);
  expect(ranking[0]).toEqual({
    name: 'Ash',
    weight: expect.closeTo(0.5, 6),
    rating: 0.5,
    interval: [expect.any(Number), 0.5],
    games: 4,
  });
});

it('takes columns by flag, warns of pairs that never met, and saves a table', async () => {
  const cwd = scratchFolder();
  const flags = ['--first', 'Heim', '--second', 'Gast', '--first-score', '3', '--second-score', '4', '-o', 'out.csv'];
  const input = 'Heim;Gast;Tore;Tore\n=x;y;2;0\ny;z;3;1\n';
  const { code, stdout, stderr } = await saddlepoint(['rank', '-', ...flags], { input, cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^3 players, 2 games.*\n\nrating.*\n0\.500 .* 1\.0000 +1 +=x\n/);
  expect(stderr).toMatch(/warning: 1 of the 3 pairs never met/);
  expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toMatch(/^name,weight,rating,low,high,games\n"'=x",/);
});

it('refuses groups that are not connected', async () => {
  const { code, stdout, stderr } = await saddlepoint(['rank', '-'], { input: 'winner,loser\nx,y\nu,v\n' });
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: .*not connected/);
});
