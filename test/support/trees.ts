// Random game trees with perfect recall, and slow twins of what the library works out on them.
import { range, seeded } from './twins.js';

/** Each player sees some of the moves and deals, and remembers all that it saw and did. */
export function randomTree(seed, { unit = 1, offset = 0 } = {}) {
  const random = seeded(seed);
  const pick = (count) => Math.floor(random() * count);
  const [depth, seen, whole] = [2 + pick(5), random(), random() < 0.5];
  const widths = new Map();
  function node(views, left) {
    if (left === 0 || random() < 0.08) return { payoff: offset + unit * (whole ? pick(5) - 2 : 2 * random() - 1) };
    const told = [random() < seen, random() < seen];
    const after = (event, mover) => views.map((view, p) => (p === mover || told[p] ? `${view} ${event}` : view));
    if (random() < 0.3) {
      const weights = range(1 + pick(3), (k) => (k > 0 && random() < 0.15 ? 0 : 0.05 + random()));
      const total = weights.reduce((a, b) => a + b);
      return {
        chance: weights.map((weight, k) => ({ probability: weight / total, next: node(after(`c${k}`), left - 1) })),
      };
    }
    const mover = pick(2);
    const infoset = `${mover}${views[mover]}`;
    if (!widths.has(infoset)) widths.set(infoset, 1 + pick(3) + Number(random() < 0.3));
    const actions = range(widths.get(infoset), (k) => [`a${k}`, node(after(`${mover}a${k}`, mover), left - 1)]);
    return { player: mover + 1, infoset, actions: Object.fromEntries(actions) };
  }
  return node(['', ''], depth);
}

export function expectedPayoff(node, strategies) {
  if ('payoff' in node) return node.payoff;
  const branches = node.chance
    ? node.chance.map(({ probability, next }) => [probability, next])
    : Object.entries(node.actions).map(([name, next]) => [strategies[node.player - 1][node.infoset][name], next]);
  return branches.reduce((sum, [probability, next]) => sum + probability * expectedPayoff(next, strategies), 0);
}

/** What player 1 wins if `player` answers the other's strategy as well as it can. */
export function bestAgainst(root, player, strategies) {
  function best(weighted) {
    const sets = new Map();
    let total = 0;
    for (const [node, weight] of weighted) {
      if ('payoff' in node) total += weight * node.payoff;
      else if (node.chance)
        for (const { probability, next } of node.chance) weighted.push([next, weight * probability]);
      else if (node.player === player) sets.set(node.infoset, [...(sets.get(node.infoset) ?? []), [node, weight]]);
      else
        for (const [name, next] of Object.entries(node.actions))
          weighted.push([next, weight * strategies[2 - player][node.infoset][name]]);
    }
    for (const nodes of sets.values()) {
      const values = Object.keys(nodes[0][0].actions).map((name) =>
        best(nodes.map(([node, weight]) => [node.actions[name], weight])),
      );
      total += player === 1 ? Math.max(...values) : Math.min(...values);
    }
    return total;
  }
  return best([[root, 1]]);
}

export const gapOf = (root, strategies) => bestAgainst(root, 1, strategies) - bestAgainst(root, 2, strategies);

export function wholeTree({ root, expand }) {
  const node = expand(root);
  const below = (next) => wholeTree({ root: next, expand });
  if (node.chance) return { chance: node.chance.map(({ probability, next }) => ({ probability, next: below(next) })) };
  if (!node.actions) return node;
  return {
    ...node,
    actions: Object.fromEntries(Object.entries(node.actions).map(([name, next]) => [name, below(next)])),
  };
}
