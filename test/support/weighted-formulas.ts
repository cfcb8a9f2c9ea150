// Random formulas whose curvature the opponent weights, each with a twin in plain JavaScript.
import { box, product, reals, simplex } from '../../src/index.js';
import { add, dot, range, seeded, sum, times, uniform, uniformRows } from './twins.js';

/** A cost in (w, b), where only b is bounded, against q, as text and as plain JavaScript. */
export function weightedFormula(seed) {
  const random = seeded(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const [A, S1, S2] = range(3, () => uniformRows(2, 2, random));
  const [c, s] = [uniform(2, random), range(2, () => pick([1, 1, 1e3, 1e-3]))];
  const form = (S, v) => dot(v, times(S, v));
  const squares = (v) => v.map((entry) => entry * entry);
  const terms = [
    ['sumsq(#)', (w) => dot(w, w)],
    ['2 * sumsq(# - c)', (w) => 2 * sum(squares(add(w, -1, c)))],
    ['q @ (# - c)^2', (w, _, q) => dot(q, squares(add(w, -1, c)))],
    [
      'sum(q[:, None] * (# - A)^2)',
      (w, _, q) =>
        dot(
          q,
          A.map((row) => sum(squares(add(w, -1, row)))),
        ),
    ],
    ['# @ (q[0] * S1 + q[1] * S2) @ # / 2', (w, _, q) => (q[0] * form(S1, w) + q[1] * form(S2, w)) / 2],
    ['# @ (A.T @ diag(q) @ A) @ #', (w, _, q) => dot(q, squares(times(A, w)))],
    ['# @ (S1 / 2 + diag(q)) @ #', (w, _, q) => form(S1, w) / 2 + dot(q, squares(w))],
    ['sumsq(A @ # + b)', (w, b) => sum(squares(add(times(A, w), 1, b)))],
    ['sum(softplus(A @ # - b))', (w, b) => sum(add(times(A, w), -1, b).map((v) => Math.log1p(Math.exp(v))))],
    ['q @ (A @ # + b)', (w, b, q) => dot(q, add(times(A, w), 1, b))],
    ['norm(q - 0.3, 1) * -1', (_, __, q) => -sum(q.map((entry) => Math.abs(entry - 0.3)))],
    ['norm(#, 1)', (w) => sum(w.map(Math.abs))],
  ];
  const chosen = [terms[seed % 4], pick(terms), pick(terms)];
  const clip = (low) => (v) => v.map((entry) => Math.min(Math.max(entry, low), 1));
  const onSimplex = ([first]) => clip(0)([first, 1 - first]);
  const sets = [[simplex(2), onSimplex], ...[-0.5, 0, 0.5].map((low) => [box(low, [1, 1]), clip(low)])];
  const [[B, intoB], [Q, intoQ]] = [pick(sets), pick(sets)];
  const [f, isSwapped] = [chosen.map(([text]) => text.replaceAll('#', '(s * v[:2])')).join(' + '), random() < 0.5];
  const [own, other] = [{ v: product(reals(2), B) }, { q: Q }];
  return {
    options: {
      f: `${isSwapped ? '-' : ''}(${f.replace(/\bb\b/g, 'v[2:]')})`,
      data: { A, S1, S2, c, s },
      ...(isSwapped ? { minimize: other, maximize: own } : { minimize: own, maximize: other }),
    },
    cost: (v, q) => sum(chosen.map(([, twin]) => twin(v.slice(0, 2), v.slice(2), q))),
    intoV: (v) => [v[0], v[1], ...intoB(v.slice(2))],
    written: (v) => [v[0] / s[0], v[1] / s[1], v[2], v[3]],
    intoQ,
    random,
  };
}
