import { expect, it } from 'vitest';
import { reals } from '../../src/index.js';
import { piecesOf } from '../../src/sets/pieces.js';

it('refuses a region of an unknown shape', () => {
  const set = { ...reals(3), regions: [{ kind: 'cone', start: 0, length: 3 }] };
  expect(() => piecesOf(set)).toThrow("No set is known for a region of the kind 'cone'.");
});
