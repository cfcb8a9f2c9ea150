import { combine, dot, extremes, sum } from '../../backend/cpu/vectors.js';
import { randomStream } from '../../base/random.js';
import { inRanges, type Task } from '../../base/task.js';
import type { DelayedUpdates } from '../../linalg/delayed-updates.js';

/** Entries of the tableau are of order 1; a smaller pivot is taken for rounding noise. */
const SMALLEST_PIVOT = 1e-11;
const SMALLEST_VIOLATION = 1e-15;
/** A pivot below this size costs digits. A guess declines it, and otherwise the solution is refined against the payoffs. */
const SMALLEST_HARMLESS_PIVOT = 1e-3;
const MOST_REFINEMENTS = 3;
/** Below this μ, a point is near enough to the solution to be worth keeping. */
const SMALL_MU = 1e-6;
/** Refinement usually gains more than this factor, so a vertex gives way only to a point that is better by more. */
const REFINEMENT_GAIN = 10;
/** In exact arithmetic μ only falls, so a rise by this factor shows that rounding has ruined the tableau. */
const RUINOUS_RISE = 1e6;

/** Writes the payoffs of one row, what the row player wins, from `start` on. */
type RowWriter = (row: number, floats: Float64Array, start: number) => void;

/** The two strategies, not normalised. */
interface Strategies {
  readonly rows: number[];
  readonly columns: number[];
}

/** The primal and the dual value of each variable. */
interface Values {
  readonly primal: Float64Array;
  readonly dual: Float64Array;
}

/** The rows or the columns of the tableau. Each has a variable, and a value + μ·perturbation that is feasible if it is 0 or more. */
interface Margin {
  readonly variables: number[];
  readonly values: number[];
  readonly perturbations: number[];
}

/**
 * The parametric self-dual simplex method (Dantzig, 1963; Vanderbei, 2001) for a dense zero-sum game M > 0, as the
 * linear program max Σu subject to M·u ≤ 1, u ≥ 0. It can start from any basis, so a guessed support is a warm start.
 *
 * Each row reads basic = value + Σ entry·nonbasic, and a column's value is its dual slack. Variables below `cols` are
 * u; the rest are the rows' slacks.
 */
export class Tableau {
  pivots = 0;
  private readonly basic: Margin;
  private readonly nonbasic: Margin;
  private smallestPivot = Infinity;
  /** M is 1 + scale·(payoff − the least payoff), which lies between 1 and 2. */
  private scale = 1;

  constructor(
    private readonly matrix: DelayedUpdates,
    private readonly rows: number,
    private readonly cols: number,
    private readonly fill: RowWriter,
  ) {
    this.basic = marginOf(rows, cols, 1);
    this.nonbasic = marginOf(cols, 0, -1);
  }

  *load(): Task<void> {
    const { rows, cols, fill } = this;
    const { floats, width } = this.matrix;
    let least = Infinity;
    let greatest = -Infinity;
    yield* inRanges(rows, cols, (first: number, end: number): void => {
      let low = least;
      let high = greatest;
      for (let i = first; i < end; i++) {
        fill(i, floats, i * width);
        for (let k = i * width; k < i * width + cols; k++) {
          if (floats[k] < low) low = floats[k];
          if (floats[k] > high) high = floats[k];
        }
      }
      least = low;
      greatest = high;
    });
    this.scale = 1 / (greatest - least || 1);
    yield* inRanges(rows, cols, (first: number, end: number): void => {
      const [low, scale] = [least, this.scale];
      for (let i = first; i < end; i++)
        for (let k = i * width; k < i * width + cols; k++) floats[k] = -1 - scale * (floats[k] - low);
    });
  }

  /** Pivots the first `guesses` columns in against the first `candidates` rows, and from there to the optimum. */
  *solve(guesses: number, candidates: number, mostPivots: number): Task<Strategies> {
    const { matrix, rows, cols } = this;
    for (; this.pivots < guesses; this.pivots++) {
      this.guess(this.pivots, candidates);
      if (matrix.isFull) yield* matrix.apply();
    }
    const most = Math.min(mostPivots, 50 + 4 * (rows + cols));
    const perturbed = yield* this.optimise(most);
    let best = this.strategies(0);
    if (this.smallestPivot >= SMALLEST_HARMLESS_PIVOT) return best;
    if (perturbed && !((yield* this.gapOf(best)) <= REFINEMENT_GAIN * Math.abs(yield* this.gapOf(perturbed))))
      return perturbed;
    // Refinement diverges on a basis that is singular to rounding, so a round counts only if it lowers the error.
    for (let round = 0, least = Infinity; ; round++) {
      const values = yield* this.trueValues();
      const error = this.errorOf(values);
      if (!(error < least)) return best;
      [best, least] = [this.strategies(0), error];
      if (round === MOST_REFINEMENTS || this.pivots >= most) return best;
      yield* this.correct(values);
      yield* this.optimise(most);
    }
  }

  private strategies(mu: number): Strategies {
    const { rows, cols, basic, nonbasic } = this;
    const result = { rows: new Array(rows).fill(0), columns: new Array(cols).fill(0) };
    for (let i = 0; i < rows; i++)
      if (basic.variables[i] < cols) result.columns[basic.variables[i]] = Math.max(valueAt(basic, i, mu), 0);
    for (let j = 0; j < cols; j++)
      if (nonbasic.variables[j] >= cols)
        result.rows[nonbasic.variables[j] - cols] = Math.max(valueAt(nonbasic, j, mu), 0);
    return result;
  }

  /**
   * Lowers μ to 0. Rounding may ruin the last pivots if the payoffs are singular or degenerate, but the point at a small μ solves
   * a game that differs by about μ. The last such point is returned.
   */
  private *optimise(mostPivots: number): Task<Strategies | undefined> {
    const { basic, nonbasic } = this;
    // The present basis is optimal for a large μ. Random sizes break the ties of a degenerate game.
    const random = randomStream(this.rows);
    for (const { perturbations } of [basic, nonbasic])
      for (let k = 0; k < perturbations.length; k++) perturbations[k] = 1 + random();
    let kept: { readonly mu: number; readonly strategies?: Strategies } = { mu: Infinity };
    for (; this.pivots < mostPivots; this.pivots++) {
      const row = firstToVanish(basic, 0);
      const column = firstToVanish(nonbasic, row < 0 ? 0 : vanishingAt(basic, row));
      if (row < 0 && column < 0) break;
      const mu = column < 0 ? vanishingAt(basic, row) : vanishingAt(nonbasic, column);
      if (mu < Math.min(SMALL_MU, kept.mu / 2)) kept = { mu, strategies: this.strategies(mu) };
      const isRuined = mu > RUINOUS_RISE * kept.mu;
      if (isRuined || !(column < 0 ? this.leave(row, mu) : this.enter(column, mu))) break;
      if (this.matrix.isFull) yield* this.matrix.apply();
    }
    return kept.strategies;
  }

  /** The duality gap in the payoffs' own units. */
  private *gapOf({ rows, columns }: Strategies): Task<number> {
    const [rowWeights, columnWeights] = [Float64Array.from(rows), Float64Array.from(columns)];
    const { wins, costs } = yield* this.payoffsOf(rowWeights, columnWeights);
    return extremes(wins).greatest / sum(columnWeights) - extremes(costs).least / sum(rowWeights);
  }

  /** What each row wins against the columns' weights, and what each column pays against the rows'. */
  private *payoffsOf(
    rowWeights: Float64Array,
    columnWeights: Float64Array,
  ): Task<{ wins: Float64Array; costs: Float64Array }> {
    const { rows, cols } = this;
    const [wins, costs, line] = [new Float64Array(rows), new Float64Array(cols), new Float64Array(cols)];
    yield* inRanges(rows, cols, (first: number, end: number): void => {
      for (let i = first; i < end; i++) {
        this.fill(i, line, 0);
        wins[i] = dot(line, columnWeights);
        combine(costs, 1, costs, rowWeights[i], line);
      }
    });
    return { wins, costs };
  }

  /** How far the values are from optimal: none may be negative, and each variable has one that must be 0. */
  private errorOf({ primal, dual }: Values): number {
    let error = 0;
    for (const k of this.basic.variables) error = Math.max(error, -primal[k], Math.abs(dual[k]));
    for (const k of this.nonbasic.variables) error = Math.max(error, -dual[k], Math.abs(primal[k]));
    return error;
  }

  /** Takes the rounding errors of past pivots out of the values, with the tableau as an approximate inverse of the basis. */
  private *correct({ primal, dual }: Values): Task<void> {
    const { matrix, rows, cols, basic, nonbasic } = this;
    const across = Float64Array.from(nonbasic.variables, (variable: number): number => primal[variable]);
    const down = Float64Array.from(basic.variables, (variable: number): number => dual[variable]);
    yield* matrix.apply();
    const { floats, width } = matrix;
    for (let j = 0; j < cols; j++) nonbasic.values[j] = dual[nonbasic.variables[j]];
    yield* inRanges(rows, cols, (first: number, end: number): void => {
      for (let i = first; i < end; i++) {
        let value = primal[basic.variables[i]];
        for (let j = 0; j < cols; j++) {
          value -= floats[i * width + j] * across[j];
          nonbasic.values[j] += floats[i * width + j] * down[i];
        }
        basic.values[i] = value;
      }
    });
  }

  /**
   * Works the slacks out afresh from the weights and the payoffs. They are measured from the game's value, since M's
   * constant part would round the small payoffs away.
   */
  private *trueValues(): Task<Values> {
    const { rows, cols, basic, nonbasic, scale } = this;
    const [primal, dual] = [new Float64Array(cols + rows), new Float64Array(cols + rows)];
    for (let i = 0; i < rows; i++) primal[basic.variables[i]] = basic.values[i];
    for (let j = 0; j < cols; j++) dual[nonbasic.variables[j]] = nonbasic.values[j];
    const [columnWeights, rowWeights] = [primal.subarray(0, cols), dual.subarray(cols)];
    const { wins, costs } = yield* this.payoffsOf(rowWeights, columnWeights);
    const value = dot(rowWeights, wins);
    const [meanWin, meanCost] = [value / sum(rowWeights), value / sum(columnWeights)];
    for (let i = 0; i < rows; i++) primal[cols + i] = scale * (meanWin - wins[i]);
    for (let j = 0; j < cols; j++) dual[j] = scale * (costs[j] - meanCost);
    return { primal, dual };
  }

  /** Brings a column into the basis, if one of the candidates still offers a sound pivot. */
  private guess(column: number, candidates: number): void {
    const { matrix, cols } = this;
    const { variables } = this.basic;
    matrix.readColumn(column);
    let best = -1;
    let size = SMALLEST_HARMLESS_PIVOT;
    for (let i = 0; i < candidates; i++) {
      const entry = Math.abs(matrix.floats[matrix.column + i]);
      if (entry > size && variables[i] >= cols) {
        best = i;
        size = entry;
      }
    }
    if (best < 0) return;
    matrix.readRow(best);
    this.pivot(best, column);
  }

  /** Pivots on the column whose value vanishes at μ. Returns false if it offers no sound pivot. */
  private enter(column: number, mu: number): boolean {
    const { matrix } = this;
    matrix.readColumn(column);
    const row = ratioTest(this.basic, matrix.floats, matrix.column, -1, mu);
    if (row < 0) return false;
    matrix.readRow(row);
    this.pivot(row, column);
    return true;
  }

  /** Pivots on the row whose value vanishes at μ. Returns false if it offers no sound pivot. */
  private leave(row: number, mu: number): boolean {
    const { matrix } = this;
    matrix.readRow(row);
    const column = ratioTest(this.nonbasic, matrix.floats, matrix.row, 1, mu);
    if (column < 0) return false;
    matrix.readColumn(column);
    this.pivot(row, column);
    return true;
  }

  /** The pivot's row and column must just have been read. */
  private pivot(row: number, column: number): void {
    const { matrix, basic, nonbasic } = this;
    const { floats, row: right, column: left } = matrix;
    const inverse = 1 / floats[right + column];
    this.smallestPivot = Math.min(this.smallestPivot, Math.abs(floats[right + column]));
    for (let j = right; j < right + this.cols; j++) floats[j] *= -inverse;
    floats[right + column] = inverse;
    floats[left + row] = 1;
    exchange(basic, row, -inverse, floats, left);
    exchange(nonbasic, column, 1, floats, right);
    matrix.clearCross(row, column);
    matrix.update();
    const leaving = basic.variables[row];
    basic.variables[row] = nonbasic.variables[column];
    nonbasic.variables[column] = leaving;
  }
}

function marginOf(count: number, firstVariable: number, value: number): Margin {
  const margin: Margin = { variables: [], values: [], perturbations: [] };
  for (let k = 0; k < count; k++) {
    margin.variables.push(firstVariable + k);
    margin.values.push(value);
    margin.perturbations.push(0);
  }
  return margin;
}

function valueAt({ values, perturbations }: Margin, k: number, mu: number): number {
  return values[k] + mu * perturbations[k];
}

function vanishingAt({ values, perturbations }: Margin, k: number): number {
  return -values[k] / perturbations[k];
}

/** The line that turns infeasible first as μ falls, if that is above `floor`; else −1. */
function firstToVanish({ values, perturbations }: Margin, floor: number): number {
  let best = -1;
  let mu = floor;
  for (let k = 0; k < values.length; k++) {
    if (-values[k] > mu * perturbations[k] && values[k] < -SMALLEST_VIOLATION && perturbations[k] > 0) {
      mu = -values[k] / perturbations[k];
      best = k;
    }
  }
  return best;
}

/** Along a column (sign −1) or a row (sign 1), the entry whose perturbed value reaches 0 first. */
function ratioTest(
  { values, perturbations }: Margin,
  floats: Float64Array,
  line: number,
  sign: number,
  mu: number,
): number {
  let best = -1;
  let least = Infinity;
  for (let k = 0; k < values.length; k++) {
    const entry = sign * floats[line + k];
    const value = values[k] + mu * perturbations[k];
    // Signs come at random, so the test that nearly always fails goes first.
    if (Math.abs(value) + value > 2 * least * entry || entry <= SMALLEST_PIVOT) continue;
    const ratio = Math.max(value, 0) / entry;
    if (ratio < least) {
      least = ratio;
      best = k;
    }
  }
  return best;
}

/** A margin's part in a pivot on its line `at`: that line's numbers, scaled, are spread over all by the factors. */
function exchange(
  { values, perturbations }: Margin,
  at: number,
  scale: number,
  floats: Float64Array,
  factors: number,
): void {
  const value = scale * values[at];
  const perturbation = scale * perturbations[at];
  values[at] = perturbations[at] = 0;
  for (let k = 0; k < values.length; k++) {
    values[k] += value * floats[factors + k];
    perturbations[k] += perturbation * floats[factors + k];
  }
}
