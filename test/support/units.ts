// A game with a known saddle point, and the same game in other units.
import { box, quadraticGame, smoothGame } from '../../src/index.js';
import { semidefinite } from './problems.js';
import { add, clamp, dot, range, seeded, times, transpose, uniform, uniformRows } from './twins.js';

/** Coordinates are rescaled by up to 10^±decades, and f by the square of that. `mu` is each player's plain modulus. */
export function inWildUnits(seed, { decades = 3, mu } = {}) {
  const random = seeded(seed);
  uniform(3, random);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const wild = () => 10 ** (decades * (2 * random() - 1));
  const player = () => {
    const n = pick(range(8)) + 1;
    const bounds = range(n, () =>
      pick([
        [-Infinity, Infinity],
        [0, Infinity],
        [-0.5, 0.5],
      ]),
    );
    const raw = uniform(n, random);
    const point = raw.map((entry, i) => clamp(entry, ...bounds[i]));
    const hessian = semidefinite(n, pick([1, n]), mu ?? pick([0, 0.1]), random);
    const flat = mu === undefined && random() < 0.3;
    const units = range(n, wild);
    return {
      n,
      point,
      units,
      hessian: flat ? hessian.map((row) => row.map(() => 0)) : hessian,
      normal: add(point, -1, raw),
      set: box(...[0, 1].map((end) => bounds.map((pair, i) => pair[end] / units[i]))),
    };
  };
  const [x, y, scale] = [player(), player(), wild() ** 2];
  const A = uniformRows(x.n, y.n, random);
  const b = add(add(x.normal, -1, times(x.hessian, x.point)), -1, times(A, y.point));
  const c = add(add(y.normal, -1, times(y.hessian, y.point)), 1, times(transpose(A), x.point));
  const own = (side, linear) => dot(side.point, times(side.hessian, side.point)) / 2 + dot(linear, side.point);
  const matrix = (rows, left, right) =>
    rows.map((row, i) => row.map((entry, j) => scale * (left.units[i] * right.units[j]) * entry));
  const vector = (entries, side) => entries.map((entry, i) => scale * side.units[i] * entry);
  const parts = {
    A: matrix(A, x, y),
    P: matrix(x.hessian, x, x),
    Q: matrix(y.hessian, y, y),
    b: vector(b, x),
    c: vector(c, y),
    X: x.set,
    Y: y.set,
  };
  const start = (side, distance) =>
    uniform(side.n, random, distance).map((entry, i) => (side.point[i] + entry) / side.units[i]);
  return {
    parts,
    scale,
    problem: quadraticGame(parts),
    /** In the plain units. */
    value: own(x, b) + dot(x.point, times(A, y.point)) - own(y, c),
    startAt: (distance) => ({ x0: start(x, distance), y0: start(y, distance) }),
  };
}

/** The same quadratic game, known only by its gradients. */
export function asBlackBox({ A, P, Q, b, c, X, Y }, moduli) {
  const At = transpose(A);
  return smoothGame({
    X,
    Y,
    ...moduli,
    value: (x, y) => dot(x, times(P, x)) / 2 + dot(b, x) + dot(x, times(A, y)) - dot(y, times(Q, y)) / 2 - dot(c, y),
    gradX: (x, y, out) => out.set(add(add(times(P, x), 1, times(A, y)), 1, b)),
    gradY: (x, y, out) => out.set(add(add(times(At, x), -1, times(Q, y)), -1, c)),
  });
}
