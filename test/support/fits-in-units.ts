// Fits that are written as formulas, with their columns in any units.
import { formulaGame, reals, rowwise, simplex } from '../../src/index.js';
import { dot, range, seeded, uniform, uniformRows } from './twins.js';

const CLASSES = 3;
const LOSSES = {
  logistic: 'softplus(-t * (F @ w))',
  huber: 'huber(F @ w - b, 0.5)',
  multinomial: '(logsumexp(F @ w, axis=1) - sum(T * (F @ w), axis=1))',
};
const FORMS = {
  plain: { f: 'mean(#)' },
  ridge: { f: 'mean(#) + 0.005 * sumsq(s * w)' },
  l1: { f: 'mean(#) + 0.01 * sum(abs(s * w))' },
  adversary: { f: 'p @ # - 20 * sumsq(p) + 0.005 * sumsq(s * w)', weights: 'samples' },
  groups: { f: 'p @ (G @ #)', weights: 'groups' },
  ridgeGroups: { f: 'p @ (G @ #) + 0.005 * sumsq(s * w)', weights: 'groups' },
  both: { f: 'p @ (G @ #) + 0.01 * sum(abs(s * w))', weights: 'groups' },
  constrained: { f: 'mean(#) + 0.005 * sumsq(s * w)', subjectTo: ['sum(s * w) == 1', 's * w <= 0.6'] },
};
export const FITS = Object.keys(LOSSES).flatMap((loss) => Object.keys(FORMS).map((form) => [loss, form]));

/**
 * The columns are in units of 10^±decades, after a shift by `offset`; the last is an intercept. The penalties follow the
 * units, so that all are one problem, unless `rawPenalty` is set.
 */
export function fitInUnits(
  loss,
  form,
  decades,
  { seed = 1, offset = 0, rawPenalty = false, n = 120, d = 6, noise = 4 } = {},
) {
  const random = seeded(seed);
  const plain = uniformRows(n, d, random).map((row) => row.map((entry, j) => (j < d - 1 ? Math.sqrt(3) * entry : 1)));
  const truths = range(CLASSES, () => uniform(d, random));
  const scores = plain.map((row) => truths.map((truth) => dot(row, truth) + noise * (random() - 0.5)));
  const units = range(d, (j) => (j < d - 1 ? 10 ** (decades * [1, -1, 0.37, -0.61, 0.83][j % 5]) : 1));
  const weights = units.map((unit) => (rawPenalty ? 1 : unit));
  const isMatrix = loss === 'multinomial';
  const { f, weights: over, subjectTo } = FORMS[form];
  const data = {
    F: plain.map((row) => row.map((entry, j) => units[j] * (j < d - 1 ? entry + offset : entry))),
    s: isMatrix ? weights.map((weight) => [weight]) : weights,
    t: scores.map(([score]) => Math.sign(score)),
    b: scores.map(([score]) => score),
    T: scores.map((row) => row.map((score) => Number(score === Math.max(...row)))),
    G: range(4, (g) => range(n, (i) => (i % 4 === g ? 4 / n : 0))),
  };
  const problem = formulaGame({
    f: f.replace('#', LOSSES[loss]),
    data,
    subjectTo,
    minimize: { w: isMatrix ? rowwise(d, reals(CLASSES)) : reals(d) },
    maximize: over && { p: simplex(over === 'groups' ? 4 : n) },
  });
  const standardised = ({ x }) =>
    Array.from(x, (entry: number, k) => entry * units[isMatrix ? Math.floor(k / CLASSES) : k]);
  return { problem, standardised };
}
