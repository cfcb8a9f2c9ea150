// Liar's dice, with one die each. Players take turns to bid that so many of the two dice show a face, each bid higher
// than the last, until one says "liar". The highest face is wild. Whoever was wrong loses 1.
export function liarsDice(faces = 6) {
  const sides = Array.from({ length: faces }, (_, k) => k + 1);
  const bids = [1, 2].flatMap((count) => sides.map((face) => ({ count, face, name: `${count}×${face}` })));

  function expand({ dice, bid, turn, history, called }) {
    if (dice.length < 2) {
      const thrown = (face) => ({ dice: [...dice, face], bid, turn, history });
      return { chance: sides.map((face) => ({ probability: 1 / faces, next: thrown(face) })) };
    }
    if (called) {
      const { count, face } = bids[bid];
      const isTrue = dice.filter((die) => die === face || die === faces).length >= count;
      return { payoff: isTrue === (turn === 0) ? -1 : 1 };
    }
    const actions = bid < 0 ? {} : { liar: { dice, bid, turn, called: true } };
    for (const [k, { name }] of bids.entries())
      if (k > bid) actions[name] = { dice, bid: k, turn: 1 - turn, history: `${history} ${name}` };
    return { player: turn + 1, infoset: dice[turn] + history, actions };
  }

  return { root: { dice: [], bid: -1, turn: 0, history: '' }, expand };
}
