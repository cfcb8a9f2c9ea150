// Games with a planted saddle point: quadratic ones, programs, and objectives of the user's own.
import { box, type ConvexSet, formulaGame, type Problem, quadraticGame, type Solution, smoothGame } from 'saddlepoint';
import { type Case, column, type Draw, dot, list, type Rewrites } from './draw.js';
import {
  extend,
  idlePlayer,
  inPlainTerms,
  type Player,
  placed,
  plantedPlayer,
  type Row,
  type Writing,
  writingOf,
  writtenRows,
  writtenSet,
} from './player.js';

export type GameForm = 'quadratic' | 'constrained' | 'program' | 'lagrangian' | 'formula' | 'gradients';

/** A written game around its planted point (u, v), where the players' costs have the gradients g and h. */
type Around = Record<'P' | 'Q' | 'A', number[][]> &
  Record<'g' | 'h' | 'u' | 'v' | 'unit', number[]> & { readonly scale: number };

export function rewrittenGame(form: GameForm, draw: Draw, rewrites: Rewrites): Case {
  const isProgram = form === 'program' || form === 'lagrangian';
  const isOwn = form === 'formula' || form === 'gradients';
  const isCurved = isOwn || form === 'constrained' || draw.chance(isProgram ? 0.4 : 0.7);
  const hasRows = isProgram || form === 'constrained';
  const x = plantedPlayer(draw, isCurved, hasRows, !isProgram);
  const y = isProgram ? idlePlayer() : plantedPlayer(draw, isCurved, hasRows && draw.chance(0.5), true);
  const entry = (): number => (isProgram ? 0 : draw.entry());
  const coupling = x.point.map(() => y.point.map(entry));
  const plain = structuredClone({ x, y, coupling });

  const added = [extend(x, draw, rewrites), isProgram ? 0 : extend(y, draw, rewrites)];
  for (const row of coupling) row.unshift(...list(added[1], entry));
  coupling.unshift(...list(added[0], () => y.point.map(entry)));
  const [inX, inY] = [x, y].map((player) => writingOf(player, draw, rewrites));
  const scale = rewrites.scale ? draw.pick([1e-12, 1e12, draw.wild(12)]) : 1;
  const written = (matrix: number[][], left: Writing, right: Writing): number[][] =>
    matrix.map((row, i) => row.map((value, j) => scale * (left.unit[i] * right.unit[j]) * value));
  const [u, v] = [placed(x.point, inX), placed(y.point, inY)];
  const [P, Q, A] = [written(x.hessian, inX, inX), written(y.hessian, inY, inY), written(coupling, inX, inY)];
  const g = x.gradient.map((slope, i) => scale * inX.unit[i] * slope);
  const h = y.gradient.map((slope, j) => scale * inY.unit[j] * slope);
  const b = g.map((slope, i) => slope - dot(P[i], u) - dot(A[i], v));
  const c = h.map((slope, j) => slope - dot(Q[j], v) + dot(column(A, j), u));
  const [rowsX, rowsY] = [writtenRows(x, inX, draw, rewrites), writtenRows(y, inY, draw, rewrites)];
  const X = writtenSet(x, inX, form === 'lagrangian' ? [] : rowsX, draw, rewrites);
  const Y = writtenSet(y, inY, rowsY, draw, rewrites);
  return {
    problem(): Problem {
      if (form === 'lagrangian') return lagrangianOf(P, b, X, rowsX, scale);
      return isOwn
        ? ownObjective(form, { P, Q, A, g, h, u, v, scale, unit: inX.unit }, inY, X, Y)
        : quadraticGame({ A, P, Q, b, c, X, Y });
    },
    errorOf(solution: Solution): number {
      const found = [inPlainTerms(solution.x, inX), isProgram ? [0] : inPlainTerms(solution.y, inY)];
      const taken = [x, y].flatMap((player, k) => list(added[k], (i) => Math.abs(found[k][i] - player.point[i])));
      return Math.max(...taken, plainError(plain, found[0].slice(added[0]), found[1].slice(added[1]), isCurved));
    },
  };
}

/** A program with its rows written into f, each finite bound with a multiplier of its own. */
function lagrangianOf(P: number[][], b: number[], X: ConvexSet, rows: readonly Row[], scale: number): Problem {
  const bounds = rows.flatMap(({ entries, lower, upper }) => [
    { entries, limit: upper, from: lower === upper ? -Infinity : 0, to: Infinity },
    ...(lower < upper && lower > -Infinity ? [{ entries, limit: lower, from: -Infinity, to: 0 }] : []),
  ]);
  const A = b.map((_, i) => bounds.map(({ entries }) => scale * entries[i]));
  const Y = box(
    bounds.map(({ from }) => from),
    bounds.map(({ to }) => to),
  );
  return quadraticGame({ A, P, b, c: bounds.map(({ limit }) => scale * limit), X, Y });
}

/** The game plus a Huber term at its planted point, so that it is not quadratic and has the same answer. */
function ownObjective(form: GameForm, data: Around, inY: Writing, X: ConvexSet, Y: ConvexSet): Problem {
  const { P, Q, A, g, h, u, v, scale, unit } = data;
  const modulus = (units: number[]): number => (scale * Math.min(...units) ** 2) / 4;
  const shared = { X, Y, muX: modulus(unit), muY: modulus(inY.unit) };
  if (form === 'formula') {
    const inX = '(x-u) @ P @ (x-u) / 2 + g @ (x-u) + scale * sum(huber(unit * (x-u), 0.5))';
    return formulaGame({ f: `${inX} + (x-u) @ A @ (y-v) - (y-v) @ Q @ (y-v) / 2 - h @ (y-v)`, data, ...shared });
  }
  const from = (point: Float64Array, origin: number[]): number[] => origin.map((entry, i) => point[i] - entry);
  return smoothGame({
    ...shared,
    gradX(x, y, out): void {
      const [dx, dy] = [from(x, u), from(y, v)];
      for (let i = 0; i < out.length; i++)
        out[i] =
          g[i] + dot(P[i], dx) + dot(A[i], dy) + scale * unit[i] * Math.min(Math.max(unit[i] * dx[i], -0.5), 0.5);
    },
    gradY(x, y, out): void {
      const [dx, dy] = [from(x, u), from(y, v)];
      for (let j = 0; j < out.length; j++) out[j] = dot(column(A, j), dx) - h[j] - dot(Q[j], dy);
    },
  });
}

/** With curvature, the distance to the planted point. Otherwise the answer need not be unique, so its gap or its excess cost. */
function plainError(
  plain: { x: Player; y: Player; coupling: number[][] },
  u: number[],
  v: number[],
  isCurved: boolean,
): number {
  const { x, y, coupling } = plain;
  const [dx, dy] = [u.map((entry, i) => entry - x.point[i]), v.map((entry, j) => entry - y.point[j])];
  if (isCurved) return Math.max(...dx.map(Math.abs), ...dy.map(Math.abs));
  if (x.rows.length > 0) {
    const broken = x.rows.map(({ entries, lower, upper }) =>
      Math.max(lower - dot(entries, u), dot(entries, u) - upper),
    );
    return Math.max(Math.abs(dot(x.gradient, dx)), ...broken);
  }
  const regret = ({ boxed, lower, upper, block }: Player, point: number[], slopes: number[]): number => {
    const rest = slopes.slice(boxed);
    const inBlock = block === 'simplex' ? Math.min(...rest) : -Math.hypot(...rest);
    return (
      dot(point, slopes) -
      dot(
        lower.map((low, i) => (slopes[i] > 0 ? low : upper[i])),
        slopes,
      ) -
      inBlock
    );
  };
  return (
    regret(
      x,
      u,
      x.gradient.map((slope, i) => slope + dot(coupling[i], dy)),
    ) +
    regret(
      y,
      v,
      y.gradient.map((slope, j) => slope - dot(column(coupling, j), dx)),
    )
  );
}
