// A plain random fit, and twins of it that are written differently and can make the same predictions.
import { dot, range, seeded, uniform } from './twins.js';

/** The last column is the intercept. Each sample of a classifier comes with both labels now and then, so a best model exists. */
export function plainFit(seed, { rows, cols, ...chosen } = {}) {
  const random = seeded(seed);
  uniform(3, random);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const width = cols ?? pick([1, 2, 3, 6]);
  const count = rows ?? pick([24, 60, 150]);
  const loss = chosen.loss ?? pick(['squared', 'squared', 'logistic']);
  const truth = uniform(width + 1, random, 2);
  const features = range(count, () => [...uniform(width, random), 1]);
  const noise = loss === 'squared' ? pick([0, 0.01, 1, 1]) : 1;
  const labels = features.map((row) => dot(row, truth) + noise * uniform(1, random)[0]);
  if (loss === 'squared') {
    const adversary = pick([{ worst: count }, { worst: count / 4 }, { worst: 1 }, { penalty: count }]);
    return { features, labels, loss, l2: 0, penalty: 0, ...adversary, ...chosen };
  }
  const signs = labels.map((label) => (label > 0 ? 1 : -1));
  for (let i = 0; i <= width; i++) [features[count - 1 - i], signs[count - 1 - i]] = [features[i], -signs[i]];
  const adversary = pick([{ worst: count }, { worst: 0.9 * count }, { penalty: count }]);
  return { features, labels: signs, loss, l2: 0, penalty: 0, ...adversary, ...chosen };
}

/** Applies each rewrite with a chance of a half. `inPlainTerms` takes the twin's weights to the plain fit's predictions. */
export function rewrittenFit(plain, seed) {
  const random = seeded(seed + 1e6);
  uniform(3, random);
  const power = (least, most) => (random() < 0.5 ? -1 : 1) * 10 ** (least + (most - least) * random());
  const applied = [];
  const applies = (name) => random() < 0.5 && applied.push(name);
  let columns = range(plain.features[0].length, (j) => plain.features.map((row) => row[j]));
  const width = columns.length - 1;
  const collinear = width > 1 && applies('collinear');
  const nearness = collinear ? Math.abs(power(-9, -2)) : 1;
  if (collinear) columns[1] = columns[1].map((entry, i) => columns[0][i] + nearness * entry);
  if (applies('redundant')) columns.push(columns[0].map((entry, i) => 0.3 * entry - 0.7 * columns[width - 1][i]));
  if (applies('offset features')) {
    // Offsets and nearness together leave the data seven digits of what tells the features apart.
    const most = Math.min(6.3, 9 + Math.log10(nearness));
    columns = columns.map((column, j) => {
      const offset = j === width ? 0 : power(most - 3, most);
      return column.map((entry) => entry + offset);
    });
  }
  if (applies('feature units')) {
    columns = columns.map((column) => {
      const unit = power(-12, 12);
      return column.map((entry) => unit * entry);
    });
  }
  if (applies('order')) columns.reverse();
  const isRegression = plain.loss === 'squared';
  const offset = isRegression && applies('offset targets') ? power(3, 6.3) : 0;
  const unit = isRegression && applies('target units') ? power(-12, 12) : 1;
  const features = plain.features.map((_, i) => columns.map((column) => column[i]));
  const labels = plain.labels.map((label) => unit * (label + offset));
  return {
    parts: { ...plain, features, labels, penalty: plain.penalty * unit ** 2 },
    applied,
    inPlainTerms: (x) => features.map((row) => dot(row, x) / unit - offset),
  };
}
