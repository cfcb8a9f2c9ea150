// Small random programs, solved by HiGHS in their plain units and by saddlepoint in wild ones.
import type { Highs } from 'highs';
import { box, type Problem, polyhedron, type QuadraticGameOptions, quadraticGame, type Solution } from 'saddlepoint';
import { randomStream } from '../../src/base/random.js';
import { programWithHighs } from './highs.js';
import { type Outcome, programOf } from './program.js';

export interface RandomProgram {
  readonly problem: Problem;
  /** What multiplies f. */
  readonly scale: number;
  readonly expected: Outcome;
}

const list = <T>(length: number, entry: (i: number) => T): T[] =>
  Array.from({ length }, (_: unknown, i: number): T => entry(i));
const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum: number, entry: number, i: number): number => sum + entry * b[i], 0);

/** Small integers give ties, repeated rows and degenerate vertices. A third have their rows as a polyhedron. */
export function randomProgram(highs: Highs, seed: number): RandomProgram {
  const random = randomStream(seed);
  const whole = (low: number, high: number): number => low + Math.floor((high - low + 1) * random());
  const [n, m, density] = [whole(1, 9), whole(1, 8), 0.3 + 0.7 * random()];
  const entry = (): number => (random() < density ? whole(-4, 4) : 0);
  const rows: number[][] = [];
  for (let j = 0; j < m; j++)
    rows.push(j > 0 && random() < 0.15 ? rows[whole(0, j - 1)].map((a: number): number => -a) : list(n, entry));
  const rank = random() < 0.5 ? 0 : whole(1, n);
  const factor = list(n, (): number[] => list(rank, entry));
  const P = factor.map((a: number[]): number[] => factor.map((b: number[]): number => dot(a, b)));
  const inside = list(n, (): number => whole(-2, 3));
  const lower = inside.map((x: number): number => (random() < 0.25 ? -Infinity : x - whole(0, 2)));
  const upper = inside.map((x: number): number => (random() < 0.5 ? Infinity : x + whole(0, 3)));
  const equal = list(m, (): boolean => random() < 0.25);
  const feasible = random() < 0.7;
  const c = rows.map(
    (row: number[], j: number): number => dot(row, inside) + (feasible ? (equal[j] ? 0 : whole(0, 2)) : whole(-6, 2)),
  );
  const b = list(n, entry);

  const inUnits = (
    x: readonly number[],
    y: readonly number[],
    scale: number,
  ): QuadraticGameOptions & { A: number[][] } => ({
    A: list(n, (i: number): number[] => list(m, (j: number): number => scale * x[i] * rows[j][i] * y[j])),
    P: list(n, (i: number): number[] => list(n, (k: number): number => scale * (x[i] * x[k]) * P[i][k])),
    b: list(n, (i: number): number => scale * b[i] * x[i]),
    c: list(m, (j: number): number => scale * c[j] * y[j]),
    X: box(
      list(n, (i: number): number => lower[i] / x[i]),
      list(n, (i: number): number => upper[i] / x[i]),
    ),
    Y: box(
      list(m, (j: number): number => (equal[j] ? -Infinity : 0)),
      Infinity,
    ),
  });
  const wild = (decades: number): number => 10 ** (decades * (2 * random() - 1));
  const scale = wild(6);
  const game = inUnits(
    list(n, (): number => wild(3)),
    list(m, (): number => wild(3)),
    scale,
  );
  const expected = expectedOf(
    highs,
    inUnits(
      list(n, (): number => 1),
      list(m, (): number => 1),
      1,
    ),
  );
  if (seed % 3 !== 0) return { problem: quadraticGame(game), scale, expected };
  const limits = Array.from(game.c ?? []);
  const X = polyhedron({
    A: list(m, (j: number): number[] => game.A.map((column: number[]): number => column[j])),
    lower: limits.map((limit: number, j: number): number => (equal[j] ? limit : -Infinity)),
    upper: limits,
    within: game.X,
  });
  return {
    problem: quadraticGame({ A: list(n, (): number[] => [0]), P: game.P, b: game.b, X, Y: box([0], 0) }),
    scale,
    expected,
  };
}

/** Feasibility and unboundedness are each asked as a linear program, on which HiGHS is surest. */
function expectedOf(highs: Highs, game: QuadraticGameOptions & { A: number[][] }): Outcome {
  const program = programOf(game);
  const linear = programOf({ ...game, P: 0 });
  if (programWithHighs(highs, { ...linear, b: linear.b.map((): number => 0) }, 1).status === 'infeasible')
    return { status: 'infeasible', value: NaN };
  const P = game.P as number[][];
  const cone = (bounds: Float64Array): Float64Array =>
    bounds.map((bound: number): number => (Number.isFinite(bound) ? 0 : Math.sign(bound)));
  const flat = P.map((): number => 0);
  const ray = programOf({
    A: game.A.map((column: number[], i: number): number[] => [...column, ...P[i]]),
    b: game.b,
    c: [...linear.rowUpper.map((): number => 0), ...flat],
    X: box(cone(linear.lower), cone(linear.upper)),
    Y: box(
      [
        ...linear.rowLower.map((limit: number): number => (limit > -Infinity ? -Infinity : 0)),
        ...flat.map((): number => -Infinity),
      ],
      Infinity,
    ),
  });
  if (programWithHighs(highs, ray, 1).value < -1e-7) return { status: 'unbounded', value: NaN };
  const outcome = programWithHighs(highs, program, 0.2);
  // HiGHS now and then calls a wrong point of a quadratic program optimal. A right one minimises its own gradient.
  const x = Array.from(outcome.x ?? []);
  if (outcome.status !== 'solved' || !x.every(Number.isFinite)) return { status: 'other', value: NaN };
  const gradient = program.b.map((entry: number, i: number): number => entry + dot(x, P[i]));
  const gain = dot(x, [...gradient]) - programWithHighs(highs, { ...linear, b: gradient }, 1).value;
  const sure = Math.abs(gain) <= 1e-5 * (1 + Math.abs(outcome.value));
  return sure ? outcome : { status: 'other', value: NaN };
}

/** What is wrong with a solution, if anything. Where HiGHS fails, the program is still known to have an answer. */
export function faultOf({ expected, scale }: RandomProgram, { status, value, warnings }: Solution): string | undefined {
  const cause = warnings.join(' ');
  if (expected.status === 'infeasible' || expected.status === 'unbounded') {
    return status === 'diverged' && cause.includes(`is ${expected.status}`)
      ? undefined
      : `${status}, not ${expected.status}: ${cause}`;
  }
  if (status !== 'converged' || cause) return `${status}, not solved: ${cause}`;
  const wrong = Math.abs(value / scale - expected.value) > 1e-5 * (1 + Math.abs(expected.value));
  return wrong ? `a value of ${value / scale}, not ${expected.value}` : undefined;
}
