// Slow, plain Float64 versions of what the back ends do. They share no code with the library.

export function seeded(seed) {
  let state = seed * 7919 + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export const range = (n, entry = (i) => i) => Array.from({ length: n }, (_, i) => entry(i));
export const uniform = (n, random, scale = 1) => range(n, () => scale * (2 * random() - 1));
export const uniformRows = (rows, cols, random) => range(rows, () => uniform(cols, random));
export const sum = (v) => Array.from(v).reduce((a, b) => a + b, 0);
export const dot = (a, b) => sum(range(a.length, (i) => a[i] * b[i]));
export const norm = (v) => Math.sqrt(dot(v, v));
export const most = (v) => Array.from(v).reduce((a, b) => Math.max(a, b), -Infinity);
export const least = (v) => -most(Array.from(v, (entry) => -entry));
export const add = (a, factor, b) => range(a.length, (i) => a[i] + factor * b[i]);
export const farthest = (a, b) => most(range(a.length, (i) => Math.abs(a[i] - b[i])));
export const times = (rows, v) => rows.map((row) => dot(row, v));
export const transpose = (rows) => range(rows[0].length, (j) => rows.map((row) => row[j]));
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function toCsr(rows) {
  const csr = { rows: rows.length, cols: rows[0].length, indptr: [0], indices: [], data: [] };
  for (const row of rows) {
    for (const [j, entry] of row.entries()) {
      if (entry === 0) continue;
      csr.indices.push(j);
      csr.data.push(entry);
    }
    csr.indptr.push(csr.data.length);
  }
  return csr;
}

const pairwiseSum = (v) =>
  v.length <= 16 ? sum(v) : pairwiseSum(v.slice(0, v.length >> 1)) + pairwiseSum(v.slice(v.length >> 1));

export function ontoSimplex(v, total = 1, cap = Infinity) {
  const at = (theta) => Array.from(v, (entry) => clamp(entry - theta, 0, cap));
  let [low, high] = [least(v) - total, most(v)];
  for (let halving = 0; halving < 100; halving++) {
    const middle = (low + high) / 2;
    if (pairwiseSum(at(middle)) > total) low = middle;
    else high = middle;
  }
  return at(high);
}

export function ontoBall(v, radius, center) {
  const offset = add(v, -1, center);
  return add(center, Math.min(1, radius / norm(offset)), offset);
}

export function ontoL1Ball(v, radius) {
  const magnitudes = Array.from(v, Math.abs);
  if (sum(magnitudes) <= radius) return Array.from(v);
  return ontoSimplex(magnitudes, radius).map((magnitude, i) => Math.sign(v[i]) * magnitude);
}

/** The exact duality gap of a matrix game, for strategies that are distributions. */
export function gameGap(payoff, { row, column }) {
  return most(times(payoff, column)) - least(times(transpose(payoff), row));
}
