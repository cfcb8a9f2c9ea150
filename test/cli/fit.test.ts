import { describe, expect, it } from 'vitest';
import { fixturePath, saddlepoint } from './helpers.js';

const PATIENTS = fixturePath('patients.csv');
const fit = async (args, input?) => JSON.parse((await saddlepoint(['fit', ...args, '--json'], { input })).stdout);

describe('saddlepoint fit', () => {
  it('prints the classes, the losses and the weights by name', async () => {
    const { code, stdout, stderr } = await saddlepoint(['fit', PATIENTS, '--label', 'outcome', '--intercept']);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(stdout).toMatch(/6 samples, 3 features.*\nA positive score predicts "well"/);
    expect(stdout).toMatch(/Mean loss +0\.\d+\nWorst-case loss +0\.\d+/);
    expect(stdout).toMatch(/Weights:\n +-[\d.]+ {2}dose\n.*age\n.*weight\n.*\(intercept\)\n/);
  });

  it('fits the same model to LIBSVM and CSV, and its mirror image with --positive', async () => {
    const sparse = await fit([fixturePath('patients.libsvm')]);
    const mirrored = await fit([PATIENTS, '--positive', 'ill']);
    expect(mirrored.classes).toEqual(['well', 'ill']);
    expect(mirrored.x).toEqual(sparse.x.map((weight) => expect.closeTo(-weight, 3)));
  });

  it('finds the midrange when it minimises the largest squared loss', async () => {
    const flags = '- --loss squared --worst 1 --l2 1e-4 --tolerance 1e-6 --label price --ignore town'.split(' ');
    expect(await fit(flags, 'one,town,price\n1,a,0\n1,b,1\n1,c,4\n')).toMatchObject({
      status: 'converged',
      model: { loss: 'squared', worst: 1, penalty: 0 },
      x: [expect.closeTo(2, 3)],
      meanLoss: expect.closeTo(1.5, 3),
      worstCaseLoss: expect.closeTo(2, 3),
      largestLoss: expect.closeTo(2, 3),
    });
  });

  it('finds the slope against Unix timestamps', async () => {
    const flags = '--loss squared --intercept --l2 0 --worst 7'.split(' ');
    expect(await fit([fixturePath('timestamps.csv'), ...flags])).toMatchObject({
      status: 'converged',
      x: [expect.closeTo(0.1, 7), expect.any(Number)],
      meanLoss: expect.closeTo(0, 11),
    });
  });

  it('refuses more worst samples than there are', async () => {
    const result = await saddlepoint(['fit', PATIENTS, '--worst', '7']);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('only 6 samples') });
  });
});
