import { describe, expect, it } from 'vitest';
import { box, formulaGame, InputError, reals } from '../../../src/index.js';
import { range, seeded, toCsr } from '../../support/twins.js';

const A = [
  [1, 2, 3],
  [4, 5, 6],
];
const data = { A, S: toCsr(A), D: { diagonal: [1, 2, 3] }, v: new Float32Array([1, 2, 4]), c: 3, λ: 2, mean: 7 };
const game = (f, more) => formulaGame({ f, X: reals(3), Y: box([1], 2), data, ...more });

describe('a formula means what it does in NumPy', () => {
  it.each([
    ['-y^2', -4],
    ['2^-1', 0.5],
    ['2^3^2', 512],
    ['2**-c**0 * 4', 2],
    ['8 / 4 / 2 - 1 - 1', -1],
    ['--c + +c', 6],
    ['1e-3 * 1_000 + .5 + 2.', 3.5],
    ['x[0] + x[-1] * c', 16],
    ['sum(x[1:]) + sum(x[:-1]) + sum(x[1:99])', 7 + 3 + 7],
    ['x[::-1] @ v + sum(x[::2])', 13 + 6],
    ['(A @ x)[1] + (S @ x)[0]', 44 + 20],
    ['x.T @ (A.T @ A + 2 * D) @ x', 20 ** 2 + 44 ** 2 + 2 * 84],
    ['A[1] @ x + sum(A[:, 0]) + A[0, 2] + sum(A[:, 1:] @ x[:2])', 44 + 5 + 3 + 25],
    ['sum(-A / 2 @ x)', -32],
    ['sum(x * y + 1) + mean(v * c) + mean', 19 + 7 + 7],
    ['λ * cos(pi) + sum(v ^ v)', 259],
    ['sum(huber(x)) + huber(c, 2)', 0.5 + 1.5 + 4.5 + 4],
    ['softplus(1000 * x[0]) + logsumexp(1000 * x) + log(1 + exp(1000 * x[0])) + sigmoid(-1000 * x[0])', 7000],
    ['log(mean(exp(-1000 * x))) + log(3)', -1000],
    ['log(exp(-1000 * x[0]) + 2 * exp(-1000 * x[1]) + exp(-1000 * x[2]))', -1000],
    ['log(1 - sigmoid(40 * x[0]))', -40],
    ['log(sum(exp(1000 * x))) + log(sigmoid(-1000 * x[0]))', 4000],
  ])('%s', (f, known) => {
    expect(game(f).value([1, 2, 5], [2])).toBeCloseTo(known, 10);
  });

  it('a long sum needs no recursion', () => {
    expect(game(range(1500, (k) => `exp(x[${k % 3}])`).join(' + ')).value([0, 0, 0], [1])).toBe(1500);
  });

  it('data is copied', () => {
    const own = [1, 2, 3];
    const problem = game('own @ exp(x)', { data: { own } });
    own[0] = 100;
    expect(problem.value([0, 0, 0], [1])).toBe(6);
  });
});

describe('a mistake is refused with its place and a mend', () => {
  it.each([
    ['', /at the end: expected a number/],
    ['sum(x) + ', /at the end/],
    ['(y + 1', /\) to close the bracket at character 1/],
    ['2y', /"y" at character 2.*write \*/],
    ['y + relu(y)', /"relu" at character 5.*maximum\(v, 0\)/],
    ['max(x, 0)', /maximum\(a, b\).*axis=0/],
    ['y + constructor', /"constructor" at character 5.*unknown/],
    ['__proto__', /unknown/],
    ['toString(y)', /function is unknown/],
    ['x.constructor', /only .T/],
    ['np.exp(y)', /without "np."/],
    ['x1 + y', /x\[0\]/],
    ['a @ x', /Did you mean A/],
    ['x + y', /one number, but this is a vector of 3.*sum/],
    ['A', /2×3 matrix/],
    ['sum(A @ x + x)', /"A @ x \+ x" at character 5.*vector of 2 and a vector of 3/],
    ['sum(x @ A)', /Transpose/],
    ['sum(A * D)', /multiplied with @/],
    ['sum(A * (A @ x))', /v\[:, None\]/],
    ['sum(reshape(x, (2, 2)))', /cannot take the shape \(2, 2\)/],
    ['sum(A, axis=2)', /axes 0 and 1/],
    ['sum(A, axes=0)', /sum\(v, axis, keepdims=…\)/],
    ['sum(A[:, :, None])', /three axes/],
    ['norm(A * x, 2)', /spectral/],
    ['norm(x, 3)', /norm\(v, inf\)/],
    ['trace(x)', /takes a matrix/],
    ['sum(diff(y))', /too few/],
    ['sum(log(A - 1) * x)', /comes to -Infinity/],
    ['sum(x) <= 1', /subjectTo/],
    ['x[3]', /from 0 to 2/],
    ['x[y]', /whole number/],
    ['sum(x[2:1])', /empty/],
    ['exp(y, 0)', /one argument/],
    ['huber(1, y)', /threshold/],
    ['y / (c - 3)', /divides by 0/],
    ['y + log(0)', /comes to -Infinity/],
    ['y + sqrt(-1)', /comes to NaN/],
    ['y * 1e999', /comes to Infinity/],
    ['(-2)^y', /positive base/],
    ['y − 1', /plain -/],
    ['y; f32()', /not part of a formula/],
    ['[1, 2, 3] @ x', /name in data/],
    [`${'('.repeat(200)}y${')'.repeat(200)}`, /nested more than 100/],
    [`${'-'.repeat(5000)}y`, /nested/],
    [`(${'D+'.repeat(3000)}D) @ x @ x`, /more than 100 parts/],
    [`${'y+'.repeat(1e4)}y`, /past the limit/],
  ])('%#', (f, cause) => {
    expect(() => game(f)).toThrow(InputError);
    expect(() => game(f)).toThrow(cause);
  });

  it.each([
    [{ f: () => 0 }, /smoothGame/],
    [{ data: { x: 1 } }, /player's variable/],
    [{ data: { c: '3' } }, /data.c is the text/],
    [{ data: { c: [1, NaN] } }, /data.c\[1\] is NaN/],
    [{ data: [1] }, /data is an array/],
    [{ muY: -1 }, /muY/],
  ])('options %#', (more, cause) => expect(() => game('c * y', more)).toThrow(cause));

  it('any text gives a problem or an InputError', () => {
    const random = seeded(1);
    const pieces = [
      'x',
      'y',
      'A',
      'S',
      'D',
      'v',
      'c',
      '0',
      '1',
      '2',
      '.5',
      '1e308',
      'sum(',
      'exp(',
      'log(',
      'sqrt(',
      'huber(',
      'logsumexp(',
      'sumsq(',
      'abs(',
      'max(',
      'norm(',
      'diag(',
      'reshape(',
      'axis=',
      'None',
      '.T',
      '**',
      'constructor',
      '[0]',
      '[1:]',
      '\0',
      '😀',
      ...'+-*/^@()[]:,. +-*@))',
    ];
    let built = 0;
    for (let k = 0; k < 40_000; k++) {
      const f = range(1 + (k % 9), () => pieces[Math.floor(random() * pieces.length)]).join('');
      try {
        game(f);
        built++;
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(f, { cause: error });
      }
    }
    expect(built).toBeGreaterThan(500);
  });
});
