import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certificateFact, listSupport } from '../../src/cli/listing.js';
import { matrixGame } from '../../src/index.js';
import { formatBound, formatValue, formatWithin } from '../../src/io/digits.js';
import { readMatrix, reword } from '../../src/io/index.js';
import { flagFor } from '../../src/io/messages.js';
import { solve, solveBatch } from '../support/solve.js';

describe('printed numbers', () => {
  it.each([
    [2 / 3, 4e-9, '0.66666667'],
    [0.499999998, 5e-9, '0.5'],
    [-3e-10, 1e-8, '0'],
    [0.3, 0.2, '0.3'],
    [1e9 + 0.123456, 2e-4, '1000000000.123'],
    [0.1 + 0.2, 0, '0.3'],
    [1.23456e-30, 1e-33, '1.235e-30'],
    [Number.NaN, 1, 'NaN'],
  ])('%d ± %d is %s', (value, error, text) => {
    expect(formatWithin(value, error)).toBe(text);
  });

  it('stop at ten digits, unless the tolerance asks for more', () => {
    const exact = (tolerance) => ({ certificate: { kind: 'gap', value: 1e-15 }, tolerance, status: 'converged' });
    expect([formatValue(2 / 3, exact(1e-8)), formatValue(2 / 3, exact(9e-13))]).toEqual([
      '0.6666666667',
      '0.666666666667',
    ]);
  });

  it.each([
    [0.69, 'gap', 8.6, 'converged', '0.7 ± 8.6'],
    [2.04, 'gap', 1, 'converged', '2 ± 1'],
    [-3e-10, 'gap', 1e-8, 'converged', '0'],
    [0, 'gap', 0, 'converged', '0'],
    [0.66667, 'gap', 9e-5, 'converged', '0.6667'],
    [0.334251, 'moreau', 1e-7, 'converged', '0.334251'],
    [0.334251, 'moreau', 40, 'budget', 'about 0.33 (its error is unknown)'],
  ])('show %d with a %s of %d (%s) as %s', (value, kind, bound, status, text) => {
    expect(formatValue(value, { certificate: { kind, value: bound }, tolerance: 10, status })).toBe(text);
  });

  it('show the least tolerance as 0', () => {
    const solution = { certificate: { kind: 'gap', value: 0 }, tolerance: 5e-324, status: 'converged' };
    expect(certificateFact(solution)).toEqual(['Gap', '0 (converged; tolerance 0)']);
  });

  it('never understate a bound, nor overstate it by more than a digit', () => {
    const property = fc.property(fc.double({ min: 1e-300, max: 1e300, noNaN: true }), (bound) => {
      const printed = Number(formatBound(bound));
      expect(printed).toBeGreaterThanOrEqual(bound);
      expect(printed).toBeLessThanOrEqual(1.1 * bound);
    });
    fc.assert(property, { seed: 2020 });
  });
});

describe("the library's messages", () => {
  const game = matrixGame([
    [3, -1],
    [-2, 4],
  ]);

  it('carry the options that they name, and are reworded by those', async () => {
    const solution = await solve(game, { method: 'ogda', maxGradients: 9 });
    expect(reword(solution.warnings[0], solution.mentions[0], flagFor)).toBe(
      'The solve reached --max-gradients (9) before its tolerance.',
    );
    expect(JSON.stringify(solution)).not.toContain('mentions');
    const { message, mentions } = await solveBatch([game], { method: 'pdhg', schedule: 'paper' }).catch(
      (error) => error,
    );
    expect(reword(message, mentions, flagFor)).toMatch(
      /^problems\[0\]: --method pdhg does not fit this problem: --schedule paper covers/,
    );
  });

  it("do not take a file's own words for an option", async () => {
    const { message, mentions } = await readMatrix('1,2\n3,--header (option header)', { name: 'a.csv' }).catch(
      (error) => error,
    );
    expect(reword(message, mentions, () => 'X')).toContain('--header (option header)');
    const doubt = await readMatrix('"1,200",3\n4,5', { name: 'a.csv' }).catch((error) => error);
    expect(reword(doubt.message, doubt.mentions, ({ option, value }) => `${option}=${value}`)).toContain(
      'decimal=comma or decimal=point',
    );
  });
});

describe('a listed support', () => {
  it('tells repeated labels apart and accounts for what it leaves out', () => {
    const part = { name: 'row', values: Float64Array.of(0.25, 1e-9, 0.75), labels: ['a', 'b', 'a'] };
    expect(listSupport('She', part)).toEqual([
      'She plays 2 of 3:',
      '  0.7500  a (row 3)',
      '  0.2500  a (row 1)',
      '  (the other rows together: 1e-9)',
    ]);
  });

  it('keeps the digits of small weights, and stays short', () => {
    const lines = listSupport('She', { name: 'row', values: new Float64Array(80_000).fill(1 / 80_000) });
    expect([lines[1], lines.length]).toEqual(['  0.0000125  row 1', 52]);
    expect(lines.at(-1)).toContain('79950 more');
  });
});
