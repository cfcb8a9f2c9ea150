import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { softwareGpuEnvironment } from '../../../tools/chrome.js';

it('the command solves on a GPU in Node, and exits by itself', async () => {
  const env = await softwareGpuEnvironment();
  const args = ['dist/cli.js', 'solve', '-', '--json', '--backend', 'webgpu', '--method', 'minimax-appa'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    env,
    input: '3 -1\n-2 4\n',
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(status, stderr).toBe(0);
  const solution = JSON.parse(stdout);
  expect(solution).toMatchObject({ backend: 'webgpu', warnings: [], value: expect.closeTo(1, 7) });
  expect(solution.gpuGradients).toBeGreaterThan(0.9 * solution.gradients);
});
