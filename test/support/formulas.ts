// Random formulas, each with a twin in plain JavaScript.
import { ball, box, formulaGame, InputError, simplex } from '../../src/index.js';
import { dot, range, seeded, sum, times, toCsr, transpose, uniform, uniformRows } from './twins.js';

const N = 3;
const K = [0.5, -1];
const UNARY = {
  'exp(#/4)': (v) => Math.exp(v / 4),
  'sin(#)': Math.sin,
  'cos(#/2)': (v) => Math.cos(v / 2),
  'tanh(#)': Math.tanh,
  'sigmoid(#)': (v) => 1 / (1 + Math.exp(-v)),
  'softplus(#)': (v) => Math.log(1 + Math.exp(v)),
  'huber(#, 0.5)': (v) => (Math.abs(v) < 0.5 ? (v * v) / 2 : Math.abs(v) / 2 - 1 / 8),
  '#^2': (v) => v * v,
  '-#**2': (v) => -(v * v),
  '#^3': (v) => v ** 3,
  '-#': (v) => -v,
  '2^-#': (v) => 2 ** -v,
  'log(4 + #)': (v) => Math.log(4 + v),
  'sqrt(4 + #)': (v) => Math.sqrt(4 + v),
  'log(2 + exp(#) + exp(-#))': (v) => Math.log(2 + 2 * Math.cosh(v)),
  '1 - sigmoid(#)': (v) => 1 / (1 + Math.exp(v)),
  '1/(4 + #)^2': (v) => (4 + v) ** -2,
  '(4 + #) * (1 - 3 * log((4 + #) / 2))': (v) => (4 + v) * (1 - 3 * Math.log(2 + v / 2)),
  '1/(4 + #)': (v) => 1 / (4 + v),
  '(4 + #)^-1.5': (v) => (4 + v) ** -1.5,
  '(# - 4)^-2': (v) => (v - 4) ** -2,
  '(4 + #) * log(4 + #)': (v) => (4 + v) * Math.log(4 + v),
  'log(1 + 2/(4 + #))': (v) => Math.log(1 + 2 / (4 + v)),
};
const REDUCING = {
  'sum(#)': sum,
  'mean(#)': (v) => sum(v) / v.length,
  'sumsq(#)': (v) => dot(v, v),
  'logsumexp(#)': (v) => Math.log(sum(v.map(Math.exp))),
  'sqrt(1 + sumsq(#))': (v) => Math.sqrt(1 + dot(v, v)),
  '#[-1]': (v) => v.at(-1),
  'sum(logsumexp(#[:, None] * k, axis=0))': (v) =>
    sum(K.map((k) => Math.log(sum(v.map((entry) => Math.exp(k * entry)))))),
  'trace(diag(#) @ (reshape(#, (-1, 1)) + 1 + 0 * #))': (v) => dot(v, v) + sum(v),
  'sum(#[:2])': (v) => sum(v.slice(0, 2)),
};
const BINARY = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };
const SETS = [
  [() => simplex(N), (v) => v.map(Math.abs).map((entry, _, all) => entry / sum(all))],
  [() => box(-1, [1, 1, 1]), (v) => v],
  [() => box(0, [1, 1, 1]), (v) => v.map(Math.abs)],
  [() => ball(N, { center: [-1, -1, 2] }), (v) => v.map((entry, i) => entry / 2 + [-1, -1, 2][i])],
];

export function randomFormula(seed) {
  const random = seeded(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const [A, a] = [uniformRows(N, N, random), uniform(N, random)];
  const [B, b] = [A.map((row) => row.map((entry) => Math.max(entry, 0))), a.map(Math.abs)];
  const leaves = [
    ...range(3, () => ['x', (x) => x]),
    ...range(3, () => ['y', (_, y) => y]),
    ['a', () => a],
    ['b', () => b],
    ['0.7', () => [0.7]],
  ];
  function expression(depth) {
    const kind = depth === 0 ? 0 : random();
    if (kind < 0.15) return pick(leaves);
    const [text, twin] = expression(depth - 1);
    const inside = (pattern) => `(${pattern.replaceAll('#', text)})`;
    const isVector = twin(a, a).length === N;
    if (kind < 0.5) {
      const [pattern, apply] = pick(Object.entries(UNARY));
      return [inside(pattern), (x, y) => twin(x, y).map(apply)];
    }
    if (kind < 0.6 && isVector) {
      const [pattern, matrix] = pick([
        ['A @ #', A],
        ['# @ A', transpose(A)],
        ['B.T @ #', transpose(B)],
      ]);
      return [inside(pattern), (x, y) => times(matrix, twin(x, y))];
    }
    if (kind < 0.7) {
      const [pattern, reduce] = pick(Object.entries(REDUCING));
      return [inside(pattern), (x, y) => [reduce(twin(x, y))]];
    }
    const [[operator, apply], [other, second]] = [pick(Object.entries(BINARY)), expression(depth - 1)];
    const joined = (u, v) => range(Math.max(u.length, v.length), (i) => apply(u[i % u.length], v[i % v.length]));
    return [inside(`# ${operator} ${other}`), (x, y) => joined(twin(x, y), second(x, y))];
  }
  const [[first, one], [second, two]] = [expression(1 + (seed % 4)), expression(2)];
  const [[X, intoX], [Y, intoY]] = [pick(SETS), pick(SETS)];
  return {
    options: { f: `sum(${first}) + mean(${second})`, X: X(), Y: Y(), data: { A, B: toCsr(B), a, b, k: K } },
    twin: (x, y) => sum(one(x, y)) + REDUCING['mean(#)'](two(x, y)),
    sample: () => ({ x: intoX(uniform(N, random)), y: intoY(uniform(N, random)) }),
  };
}

/** The problem if it is proved concave in y; else on the user's word, unless it is a quadratic that disproves that. */
export function build(options) {
  for (const word of [{}, { muY: 0 }]) {
    try {
      return { problem: formulaGame({ ...options, ...word }), isProved: !('muY' in word) };
    } catch (error) {
      if (!(error instanceof InputError && /concave|comes to/.test(error.message))) throw error;
    }
  }
  return {};
}
