// Matrices that are not stored, and a stored twin.
import type { CsrMatrix, EntryMatrix } from 'saddlepoint';
import { uniform } from './games.js';

/** All the ways to share soldiers between fields, one after another in a flat array. */
function allocations(soldiers: number, fields: number): Uint8Array {
  const ways = (left: number, count: number): number[][] =>
    count === 1
      ? [[left]]
      : Array.from({ length: left + 1 }, (_: unknown, here: number): number[][] =>
          ways(left - here, count - 1).map((rest: number[]): number[] => [here, ...rest]),
        ).flat();
  return Uint8Array.from(ways(soldiers, fields).flat());
}

/** Blotto on fields that are worth 1, 2, 3 and so on. */
export function weightedBlotto(rowSoldiers: number, columnSoldiers: number, fields: number): EntryMatrix {
  const [mine, theirs] = [allocations(rowSoldiers, fields), allocations(columnSoldiers, fields)];
  function entry(i: number, j: number): number {
    let won = 0;
    for (let k = 0; k < fields; k++) won += (k + 1) * Math.sign(mine[i * fields + k] - theirs[j * fields + k]);
    return won;
  }
  return { rows: mine.length / fields, cols: theirs.length / fields, entry };
}

/** A searcher finds a hider with the chance exp(−8·distance²). Each picks one of its own random points in the unit square. */
export function search(side: number): EntryMatrix {
  const [mine, theirs] = [11, 12].map(
    (seed: number): Float64Array => uniform(side, 2, seed).data.map((entry: number): number => entry / 2),
  );
  const entry = (i: number, j: number): number =>
    Math.exp(-8 * ((mine[2 * i] - theirs[2 * j]) ** 2 + (mine[2 * i + 1] - theirs[2 * j + 1]) ** 2));
  return { rows: side, cols: side, entry };
}

/** The row player's x and the column player's y lie on a grid over [−1, 1]. The value tends to −0.48. */
export function polynomial(side: number): EntryMatrix {
  function entry(i: number, j: number): number {
    const x = (2 * i) / (side - 1) - 1;
    const y = (2 * j) / (side - 1) - 1;
    return 5 * x * y - 2 * x * x - 2 * x * y * y - y;
  }
  return { rows: side, cols: side, entry };
}

/** Each player fires once, unheard, and hits with probability t at time t. Two thirds of the instants are played. */
export function silentDuel(side: number): EntryMatrix {
  function entry(i: number, j: number): number {
    const s = i / (side - 1);
    const t = j / (side - 1);
    return s - t + Math.sign(j - i) * s * t;
  }
  return { rows: side, cols: side, entry };
}

/** The stored twin of the operator in examples/images/total-variation.js. */
export function sparseDifferences(side: number): CsrMatrix {
  const across = side * (side - 1);
  const [indptr, indices, data] = [
    new Uint32Array(side * side + 1),
    new Uint32Array(4 * across),
    new Float64Array(4 * across),
  ];
  let count = 0;
  const add = (edge: number, sign: number): void => {
    indices[count] = edge;
    data[count++] = sign;
  };
  for (let pixel = 0; pixel < side * side; pixel++) {
    const edge = pixel - Math.floor(pixel / side);
    if (pixel % side > 0) add(edge - 1, 1);
    if (pixel % side < side - 1) add(edge, -1);
    if (pixel >= side) add(across + pixel - side, 1);
    if (pixel < across) add(across + pixel, -1);
    indptr[pixel + 1] = count;
  }
  return { rows: side * side, cols: 2 * across, indptr, indices, data };
}
