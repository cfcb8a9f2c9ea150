// A Fisher market, by Eisenberg and Gale's program. Row j of S shares good j out among the buyers, who value it at U[j].
import assert from 'node:assert/strict';
import { formulaGame, rowwise, simplex, solve } from 'saddlepoint';

const budgets = [1, 2, 3];
const U = [
  [4, 1, 2],
  [1, 3, 2],
  [2, 2, 5],
  [3, 5, 1],
];
const f = 'budgets @ log(sum(U * S, axis=0))';
const { variables } = await solve(formulaGame({ f, maximize: { S: rowwise(4, simplex(3)) }, data: { budgets, U } }));
const utilities = budgets.map((_, i) => U.reduce((sum, row, j) => sum + row[i] * variables.S[j][i], 0));
const prices = U.map((row) => Math.max(...row.map((value, i) => (budgets[i] * value) / utilities[i])));
console.log(prices);

// In proportional response, each buyer bids on each good in proportion to the utility that it last brought.
const total = (v) => v.reduce((sum, entry) => sum + entry);
let bids = U.map(() => budgets);
for (let k = 0; k < 5000; k++) {
  const gains = bids.map((row, j) => row.map((bid, i) => (U[j][i] * bid) / total(row)));
  bids = gains.map((row) => row.map((gain, i) => (budgets[i] * gain) / total(gains.map((other) => other[i]))));
}
for (const [j, price] of prices.entries()) assert.ok(Math.abs(price - total(bids[j])) < 1e-5);
