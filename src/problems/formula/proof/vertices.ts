import { piecesOf } from '../../../sets/pieces.js';
import type { ConvexSet } from '../../../sets/set.js';
import type { Range } from './ranges.js';

/** One way to set some coordinates. */
type Choice = readonly (readonly [index: number, value: number])[];

/** Every way to take one item from each list, unless there are more than `most`. */
export function combinations<Item>(lists: readonly (readonly Item[])[], most: number): Item[][] | undefined {
  if (lists.reduce((count: number, { length }: readonly Item[]): number => count * length, 1) > most) return undefined;
  return lists.reduce(
    (heads: Item[][], list: readonly Item[]): Item[][] =>
      heads.flatMap((head: Item[]) => list.map((item: Item): Item[] => [...head, item])),
    [[]],
  );
}

/**
 * Points whose convex hull holds the set, as far as the used coordinates go: a simplex gives its vertices, and anything else
 * the corners of its bounds. The result is undefined if they are more than `most`, or a used coordinate is unbounded.
 */
export function verticesOf(
  set: ConvexSet,
  { lower, upper }: Range,
  used: ReadonlySet<number>,
  most: number,
): Float64Array[] | undefined {
  const [lists, left] = [[] as Choice[][], new Set(used)];
  for (const { region } of piecesOf(set).blocks) {
    if (!('total' in region)) continue;
    const members = Array.from({ length: region.length }, (_: unknown, k: number): number => region.start + k).filter(
      (i: number) => left.delete(i),
    );
    const atVertices = members.map((i: number): Choice => [[i, region.total]]);
    if (members.length > 0) lists.push(members.length < region.length ? [...atVertices, []] : atVertices);
  }
  for (const i of left) {
    if (!(upper[i] - lower[i] < Infinity)) return undefined;
    lists.push([...new Set([lower[i], upper[i]])].map((bound: number): Choice => [[i, bound]]));
  }
  return combinations(lists, most)?.map((choices: Choice[]): Float64Array => {
    const vertex = new Float64Array(set.dimension);
    for (const [i, value] of choices.flat()) vertex[i] = value;
    return vertex;
  });
}
