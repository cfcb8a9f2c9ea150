import type { Heap } from '../../backend/cpu/heap.js';
import { randomStream } from '../../random.js';

/** Entries of the tableau are of order 1; a smaller pivot is taken for rounding noise. */
const SMALLEST_PIVOT = 1e-11;
const SMALLEST_GUESSED_PIVOT = 1e-6;
const SMALLEST_VIOLATION = 1e-15;

/**
 * The parametric self-dual simplex method (Dantzig, 1963; Vanderbei, 2001) for a dense zero-sum game M > 0, as the
 * linear program max Σu subject to M·u ≤ 1, u ≥ 0. It can start from any basis, so a guessed support is a warm start.
 *
 * Each row reads basic = constant + Σ entry·nonbasic. After the game's columns come the constant and its perturbation;
 * after its rows, the objective and its perturbation. Variables below `cols` are u; the rest are the rows' slacks.
 */
export class Tableau {
  private readonly width: number;
  private readonly floats: Float64Array;
  private readonly basic: Uint32Array;
  private readonly nonbasic: Uint32Array;

  static length(rows: number, cols: number): number {
    return (rows + 3) * (cols + 3);
  }

  /** `fill` writes the payoffs of one row, what the row player wins. */
  constructor(
    private readonly heap: Heap,
    private readonly rows: number,
    private readonly cols: number,
    fill: (row: number, floats: Float64Array, start: number) => void,
  ) {
    const { floats } = heap;
    const width = cols + 2;
    this.floats = floats;
    this.width = width;
    this.basic = new Uint32Array(rows).map((_: number, i: number): number => cols + i);
    this.nonbasic = new Uint32Array(cols).map((_: number, j: number): number => j);
    floats.fill(0, 0, Tableau.length(rows, cols));
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = 0; i < rows; i++) {
      fill(i, floats, i * width);
      for (let k = i * width; k < i * width + cols; k++) {
        if (floats[k] < least) least = floats[k];
        if (floats[k] > greatest) greatest = floats[k];
      }
    }
    const scale = 1 / (greatest - least || 1);
    for (let i = 0; i < rows; i++) {
      for (let k = i * width; k < i * width + cols; k++) floats[k] = -1 - scale * (floats[k] - least);
      floats[i * width + cols] = 1;
    }
    floats.fill(1, rows * width, rows * width + cols);
  }

  /** Brings a column into the basis against the first `candidates` rows, if one of them still offers a sound pivot. */
  guess(column: number, candidates: number): void {
    const { floats, width } = this;
    let best = -1;
    let size = SMALLEST_GUESSED_PIVOT;
    for (let i = 0; i < candidates; i++) {
      const entry = Math.abs(floats[i * width + column]);
      if (this.basic[i] >= this.cols && entry > size) {
        best = i;
        size = entry;
      }
    }
    if (best >= 0) this.pivot(best, column);
  }

  /** Makes the present basis optimal for a large parameter μ. Random sizes break the ties of a degenerate game. */
  perturb(): void {
    const { floats, width, rows, cols } = this;
    const random = randomStream(rows);
    for (let i = 0; i < rows; i++) floats[i * width + cols + 1] = 1 + random();
    for (let j = 0; j < cols; j++) floats[(rows + 1) * width + j] = -1 - random();
  }

  /** Lowers μ until a sign changes, and pivots there. False at the optimum, or when no sound pivot is left. */
  improve(): boolean {
    const { floats, width, rows, cols } = this;
    const objective = rows * width;
    let mu = 0;
    let row = -1;
    let column = -1;
    for (let i = 0, k = cols; i < rows; i++, k += width) {
      if (floats[k] < -SMALLEST_VIOLATION && floats[k + 1] > 0 && -floats[k] > mu * floats[k + 1]) {
        mu = -floats[k] / floats[k + 1];
        row = i;
      }
    }
    for (let j = 0, k = objective; j < cols; j++, k++) {
      if (floats[k] > SMALLEST_VIOLATION && floats[k + width] < 0 && floats[k] > -mu * floats[k + width]) {
        mu = -floats[k] / floats[k + width];
        column = j;
      }
    }
    if (column >= 0) row = this.ratioTest(rows, column, cols, 1, width, -1, mu);
    else if (row >= 0) column = this.ratioTest(cols, row * width, objective, width, 1, 1, mu);
    if (row < 0 || column < 0) return false;
    this.pivot(row, column);
    return true;
  }

  /** The two strategies, not normalised. */
  strategies(): { readonly rows: Float64Array; readonly columns: Float64Array } {
    const { floats, width, rows, cols, basic, nonbasic } = this;
    const result = { rows: new Float64Array(rows), columns: new Float64Array(cols) };
    for (let i = 0; i < rows; i++)
      if (basic[i] < cols) result.columns[basic[i]] = Math.max(floats[i * width + cols], 0);
    for (let j = 0; j < cols; j++)
      if (nonbasic[j] >= cols) result.rows[nonbasic[j] - cols] = Math.max(-floats[rows * width + j], 0);
    return result;
  }

  /** Along a column (sign −1) or a row (sign 1) of `count` entries, the one whose perturbed value reaches 0 first. */
  private ratioTest(
    count: number,
    entries: number,
    values: number,
    toPerturbation: number,
    stride: number,
    sign: number,
    mu: number,
  ): number {
    const { floats } = this;
    let best = -1;
    let least = Infinity;
    for (let k = 0; k < count; k++) {
      const entry = sign * floats[entries + k * stride];
      if (entry <= SMALLEST_PIVOT) continue;
      const value = values + k * stride;
      const ratio = Math.max(-sign * (floats[value] + mu * floats[value + toPerturbation]), 0) / entry;
      if (ratio < least) {
        least = ratio;
        best = k;
      }
    }
    return best;
  }

  private pivot(row: number, column: number): void {
    const { floats, width } = this;
    const height = this.rows + 2;
    const left = height * width;
    const right = left + height;
    const inverse = 1 / floats[row * width + column];
    for (let j = 0; j < width; j++) floats[right + j] = -inverse * floats[row * width + j];
    floats[right + column] = inverse;
    for (let i = 0; i < height; i++) {
      floats[left + i] = floats[i * width + column];
      floats[i * width + column] = 0;
    }
    floats[left + row] = 1;
    floats.fill(0, row * width, (row + 1) * width);
    this.heap.kernels.addOuter(0, height, width, left, right);
    const leaving = this.basic[row];
    this.basic[row] = this.nonbasic[column];
    this.nonbasic[column] = leaving;
  }
}
