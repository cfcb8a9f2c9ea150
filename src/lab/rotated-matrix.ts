import type { CsrMatrix, DenseMatrix } from '../input/types.js';

/** Turns the coordinates (i, j) and (i + 1, j + 1) by one angle. */
interface Turn {
  readonly i: number;
  readonly j: number;
  readonly cos: number;
  readonly sin: number;
}

/**
 * An orthogonal matrix U that first turns each pair of neighbours by 45°, and then mixes whole pairs. Its first two columns
 * thus agree in every magnitude. If they are the extreme eigenvectors of a matrix, no diagonal scaling lowers its
 * condition number (Forsythe and Straus, 1955).
 */
export interface Basis {
  readonly size: number;
  readonly turns: readonly Turn[];
}

/** A basis whose pairs are mixed by a butterfly of random turns. */
export function denseBasis(size: number, random: () => number): Basis {
  const turns: Turn[] = [];
  for (let stride = 2; stride < size; stride *= 2) {
    for (let i = 0; i + stride + 1 < size; i += 2) {
      if (i & stride) continue;
      const angle = (Math.PI / 2) * (Math.floor(4 * random()) + 0.25 + random() / 2);
      turns.push({ i, j: i + stride, cos: Math.cos(angle), sin: Math.sin(angle) });
    }
  }
  return { size, turns };
}

/** U·v. */
export function rotatedVector(basis: Basis, v: Float64Array): Float64Array {
  const data = v.map((_: number, i: number): number => {
    const k = i - (i % 2);
    return pairEntry(basis, i, k) * v[k] + pairEntry(basis, i, k + 1) * (v[k + 1] ?? 0);
  });
  turnRows(basis, data, 1);
  return data;
}

/** U·diag(values)·Vᵀ. It has two entries a row if neither basis mixes its pairs. */
export function rotatedMatrix(U: Basis, values: Float64Array, V: Basis): CsrMatrix | DenseMatrix {
  const [rows, cols] = [U.size, V.size];
  const [indptr, indices, entries]: number[][] = [[0], [], []];
  for (let i = 0; i < rows; i++) {
    const first = i - (i % 2);
    for (let j = first; j < Math.min(first + 2, cols); j++) {
      const term = (k: number): number => pairEntry(U, i, k) * (values[k] ?? 0) * pairEntry(V, j, k);
      indices.push(j);
      entries.push(term(first) + term(first + 1));
    }
    indptr.push(entries.length);
  }
  if (U.turns.length + V.turns.length === 0) return { rows, cols, indptr, indices, data: entries };
  const data = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) data[i * cols + indices[k]] = entries[k];
    turnRows(V, data.subarray(i * cols, (i + 1) * cols), 1);
  }
  turnRows(U, data, cols);
  return { rows, cols, data };
}

/** The entry (i, k) of the 45° turns, for i and k of one pair. The last coordinate of an odd size has no partner. */
function pairEntry({ size }: Basis, i: number, k: number): number {
  if ((i | 1) === size) return Number(i === k);
  return i & k & 1 ? -Math.SQRT1_2 : Math.SQRT1_2;
}

function turnRows({ turns }: Basis, data: Float64Array, width: number): void {
  for (const { i, j, cos, sin } of turns) {
    for (let a = i * width, b = j * width; a < (i + 2) * width; a++, b++) {
      const upper = data[a];
      data[a] = cos * upper - sin * data[b];
      data[b] = sin * upper + cos * data[b];
    }
  }
}
