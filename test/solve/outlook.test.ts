import { expect, it } from 'vitest';
import { WASTE } from '../../src/methods/exact/waste.js';
import { Outlook } from '../../src/solve/stages/outlook.js';

/** The gradients that a finish is forecast to save, after 900 that led to the given gaps. */
function saved(gapAt, tolerance) {
  const outlook = new Outlook();
  for (const k of [1, 100, 300, 900]) outlook.note(k, gapAt(k));
  return outlook.worth(gapAt(900) / tolerance) - WASTE * 900;
}

it('forecasts linear convergence exactly', () => {
  expect(saved((k) => Math.exp(-k / 100), Math.exp(-11))).toBeCloseTo(200);
  expect(saved((k) => Math.exp(-k / 100), 1)).toBe(0);
});

it('forecasts more for a power law than its latest rate suggests, and less than it needs', () => {
  const forecast = saved((k) => 1 / k, 1 / 5400);
  expect(forecast).toBeGreaterThan((600 * Math.log(6)) / Math.log(3));
  expect(forecast).toBeLessThan(4500);
});

it('stays bounded where the iterations have stopped gaining', () => {
  expect(saved((k) => 1 / Math.min(k, 100), 1e-9)).toBe(8 * 900);
});
