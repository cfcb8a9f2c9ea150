import { norm } from '../backend/cpu/vectors.js';
import type { Region } from '../backend/region.js';
import { InputError } from '../base/errors.js';
import { checkDimension } from '../input/checks.js';
import { type ConvexSet, checkSet, type Rows } from './set.js';

interface Part {
  readonly set: ConvexSet;
  readonly start: number;
}

/** The Cartesian product: the coordinates of the first set, then those of the second, and so on. */
export function product(...sets: ConvexSet[]): ConvexSet {
  return productOf(sets);
}

export function productOf(sets: readonly ConvexSet[]): ConvexSet {
  if (sets.length === 0) throw new InputError('product has no sets. Give at least one.');
  let dimension = 0;
  const parts = sets.map((set: ConvexSet, k: number): Part => {
    const start = dimension;
    dimension += checkSet(`product: set ${k}`, set).dimension;
    return { set, start };
  });
  const rows = parts.flatMap(({ set, start }: Part): Rows[] =>
    (set.rows ?? []).map((own: Rows): Rows => ({ ...own, start: start + own.start })),
  );
  return {
    recipe: ['product', sets],
    rows: rows.length > 0 ? rows : undefined,
    term: sets.find(({ term }: ConvexSet) => term)?.term?.ofProduct(sets),
    dimension: checkDimension('product: the total dimension', dimension),
    diameter: norm(Float64Array.from(sets, (set: ConvexSet): number => set.diameter)),
    regions: parts.flatMap((part: Part): Region[] => placed(part, part.set.regions)),
    descent(point: Float64Array, gradient: Float64Array): number {
      let sum = 0;
      for (const part of parts) sum += part.set.descent(piece(part, point), piece(part, gradient));
      return sum;
    },
    around(point: Float64Array, gradient: Float64Array, unit: number): Region[] {
      return parts.flatMap((part: Part): Region[] =>
        placed(part, part.set.around(piece(part, point), piece(part, gradient), unit)),
      );
    },
    flatten(v: Float64Array): void {
      for (const part of parts) part.set.flatten?.(piece(part, v));
    },
  };
}

function piece({ set, start }: Part, v: Float64Array): Float64Array {
  return v.subarray(start, start + set.dimension);
}

function placed(part: Part, regions: readonly Region[]): Region[] {
  return regions.map((region: Region): Region => ({ ...region, start: part.start + region.start }));
}
