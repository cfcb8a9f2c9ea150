import { clamp, range, sum } from './twins.js';

/** The point at which a rising function passes 0. */
function bisect(rising, low, high) {
  let [below, above] = [low, high];
  for (let k = 0; k < 70; k++) {
    const middle = (below + above) / 2;
    if (rising(middle) > 0) above = middle;
    else below = middle;
  }
  return (below + above) / 2;
}

/** The slow twin of a term's proximal map, for entries below 1000: bisections on its optimality conditions. */
export function proximalTwin(regions, { weights, slopes }, v, step) {
  const out = [...v];
  const slopeAt = (u, weight) => (weight > 0 ? weight * (Math.log(u) + 1) : weight / u);
  const alone = (i, theta) => bisect((u) => u - v[i] + theta + step * (slopes[i] + slopeAt(u, weights[i])), 0, 1e3);
  for (const { kind, start, length, lower, upper, total } of regions) {
    const at = (theta) => range(length, (k) => clamp(alone(start + k, theta), lower[k] ?? lower, upper[k] ?? upper));
    const theta = kind === 'slice' ? bisect((level) => total - sum(at(level)), -1e4, 1e4) : 0;
    for (const [k, entry] of at(theta).entries()) out[start + k] = entry;
  }
  return out;
}

/** The least value of a convex function on an interval, by golden sections. */
export function leastOn(cost, low, high) {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [a, b] = [low, high];
  let [left, right] = [b - ratio * (b - a), a + ratio * (b - a)];
  let [atLeft, atRight] = [cost(left), cost(right)];
  for (let k = 0; k < 45; k++) {
    if (atLeft < atRight) {
      [b, right, atRight] = [right, left, atLeft];
      left = b - ratio * (b - a);
      atLeft = cost(left);
    } else {
      [a, left, atLeft] = [left, right, atRight];
      right = a + ratio * (b - a);
      atRight = cost(right);
    }
  }
  return Math.min(atLeft, atRight);
}

export function softmax(scores) {
  const greatest = Math.max(...scores);
  const weights = scores.map((score) => Math.exp(score - greatest));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}
