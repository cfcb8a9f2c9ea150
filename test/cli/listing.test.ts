import { expect, it, vi } from 'vitest';
import { listSupport, listVector } from '../../src/cli/listing.js';

it('lists the likeliest of very many strategies, and formats no others', () => {
  const values = new Float64Array(1e5).fill(0.7e-5);
  [values[99_999], values[500]] = [0.2, 0.1];
  const formatted = vi.spyOn(Number.prototype, 'toFixed');
  const even = listSupport('It', { name: 'row', values: new Float64Array(1e5).fill(1e-5) });
  expect(formatted.mock.calls.length).toBeLessThan(200);
  formatted.mockRestore();
  expect([even[1], even[50], even[51]]).toEqual([
    '  0.0000100  row 1',
    '  0.0000100  row 50',
    expect.stringContaining('and 99950 more'),
  ]);
  expect(listSupport('It', { name: 'row', values }).slice(0, 3)).toEqual([
    'It plays 2 of 100000:',
    '  0.2000  row 100000',
    '  0.1000  row 501',
  ]);
  expect(listVector('x', { name: 'x', values })[3]).toMatch(/ x 1$/);
});
