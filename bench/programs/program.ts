import { box, type ConvexSet, type Matrix, type QuadraticGameOptions } from 'saddlepoint';
import { expand } from '../../src/backend/region.js';

export type Entry = readonly [row: number, col: number, value: number];

export interface Compressed {
  readonly starts: number[];
  readonly indices: number[];
  readonly values: number[];
}

/** min ½xᵀPx + bᵀx subject to lower ≤ x ≤ upper and rowLower ≤ (columns)ᵀ·x ≤ rowUpper. */
export interface Program {
  /** By variable, then constraint. */
  readonly columns: readonly Entry[];
  readonly hessian: readonly Entry[];
  readonly b: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
}

export interface Outcome {
  readonly status: 'solved' | 'infeasible' | 'unbounded' | 'other';
  readonly value: number;
  readonly x?: ArrayLike<number>;
}

/** The program whose Lagrangian a game over boxes with no Q is. Each y is free or nonnegative. */
export function programOf({ A, P, b, c, X, Y }: QuadraticGameOptions): Program {
  const rowUpper = Float64Array.from(c ?? []);
  const multipliers = boundsOf(Y as ConvexSet).lower;
  return {
    columns: entriesOf(A),
    hessian: typeof P === 'object' ? entriesOf(P) : [],
    b: Float64Array.from(b ?? []),
    ...boundsOf(X as ConvexSet),
    rowLower: rowUpper.map((limit: number, j: number): number => (multipliers[j] === 0 ? -Infinity : limit)),
    rowUpper,
  };
}

/** The same game with `far` in place of each infinite bound, as modelling tools write it. */
export function withFarBounds(game: QuadraticGameOptions, far: number): QuadraticGameOptions {
  const written = (set: ConvexSet): ConvexSet => {
    const { lower, upper } = boundsOf(set);
    return box(
      lower.map((bound: number): number => Math.max(bound, -far)),
      upper.map((bound: number): number => Math.min(bound, far)),
    );
  };
  return { ...game, X: written(game.X as ConvexSet), Y: written(game.Y as ConvexSet) };
}

/** Compressed by the entries' first index. */
export function compressed(lines: number, entries: readonly Entry[]): Compressed {
  const sorted = entries.toSorted((a: Entry, b: Entry): number => a[0] - b[0] || a[1] - b[1]);
  const starts = new Array<number>(lines + 1).fill(0);
  for (const [line] of sorted) starts[line + 1]++;
  for (let line = 0; line < lines; line++) starts[line + 1] += starts[line];
  return {
    starts,
    indices: sorted.map((entry: Entry): number => entry[1]),
    values: sorted.map((entry: Entry): number => entry[2]),
  };
}

function boundsOf({ dimension, regions: [region] }: ConvexSet): Pick<Program, 'lower' | 'upper'> {
  const { lower, upper } = region?.kind === 'box' ? region : { lower: -Infinity, upper: Infinity };
  return { lower: expand(lower, dimension), upper: expand(upper, dimension) };
}

function entriesOf(matrix: Matrix): Entry[] {
  const entries: Entry[] = [];
  if ('indptr' in matrix) {
    const { rows, indptr, indices, data } = matrix;
    for (let i = 0; i < rows; i++)
      for (let k = indptr[i]; k < indptr[i + 1]; k++) entries.push([i, indices[k], data[k]]);
  } else if ('length' in matrix) {
    for (let i = 0; i < matrix.length; i++)
      for (let j = 0; j < matrix[i].length; j++) entries.push([i, j, matrix[i][j]]);
  } else {
    throw new Error('Give each matrix as a list of rows or as CSR.');
  }
  return entries.filter((entry: Entry): boolean => entry[2] !== 0);
}
