import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as kuhn from '../../examples/trees/kuhn.js';
import { wholeTree } from '../support/trees.js';
import { saddlepoint, scratchFolder } from './helpers.js';

it('solves a tree, lists each information set, and resumes by name from a reordered file', async () => {
  const cwd = scratchFolder();
  const root = wholeTree(kuhn);
  writeFileSync(join(cwd, 'kuhn.json'), JSON.stringify(root));
  const { code, stdout } = await saddlepoint(['solve', 'kuhn.json', '-o', 'result.json'], { cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(/Value +-0.05555555556\n.*Player 2.*Q bet +fold 0.6667, call 0.3333/s);
  expect(JSON.parse(readFileSync(join(cwd, 'result.json'), 'utf8')).strategies[1]['K bet'].call).toBeCloseTo(1, 9);
  const input = JSON.stringify({ chance: root.chance.toReversed() });
  const resumed = await saddlepoint(['solve', '-', '--start', 'result.json', '--method', 'cfr', '--json'], {
    cwd,
    input,
  });
  expect(JSON.parse(resumed.stdout)).toMatchObject({ status: 'converged', gradients: 1 });
});

it.each([
  ['EFG 2 R "" { "A" "B" "C" } t "" 0', /3 players/],
  ['EFG 2 R "" { "A" "B" } p "" 1 1 "" { "l" "r" } 0 t "" 1 "" { 1 1 } t "" 0', /general-sum/],
  ['EFG 2 R "" { "A" "B" } p "" 1 1 "" { "l" "r" } 0 p "" 1 1 0 t "" 0 t "" 0 t "" 0', /imperfect recall/],
])('exits 2 with the cause: %#', async (input, cause) => {
  expect(await saddlepoint(['solve', '-'], { input })).toMatchObject({ code: 2, stderr: expect.stringMatching(cause) });
});
