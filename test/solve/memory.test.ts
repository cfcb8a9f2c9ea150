import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

const LOOP = `
  const { matrixGame, solveSync } = await import('${new URL('../../dist/index.js', import.meta.url)}');
  for (let k = 0; k < 600; k++) {
    const data = new Float64Array(370 * 370);
    data[k] = 1;
    solveSync(matrixGame({ rows: 370, cols: 370, data }), { maxGradients: 6 });
  }
  gc();
  gc();
  console.log(process.memoryUsage().rss);`;

it('a synchronous loop does not keep the 650 MB of matrices that it has solved', () => {
  const printed = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '--eval', LOOP]);
  expect(Number(printed)).toBeLessThan(300e6);
});
