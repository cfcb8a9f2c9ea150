// Leduc poker. The deck has two cards of each rank. Each player antes 1 and gets a card; a third is shown between two
// rounds of betting, with bets of 2 and then 4, and at most one raise. A pair with it wins, or else the higher card.

/** @typedef {{ cards: number[], stakes: number[], round: string[], history: string }} LeducState */

export function leduc(ranks = 3) {
  /** @type {(rank: number) => string} */
  const name = (rank) => (ranks === 3 ? 'JQK'[rank] : String(rank + 1));

  function deal(state) {
    const { cards } = state;
    const left = (rank) => 2 - cards.filter((card) => card === rank).length;
    const possible = [...Array(ranks).keys()].filter((rank) => left(rank) > 0);
    const history = (rank) => (cards.length === 2 ? `${state.history} | ${name(rank)}` : '');
    return {
      chance: possible.map((rank) => ({
        probability: left(rank) / (2 * ranks - cards.length),
        next: { cards: [...cards, rank], stakes: state.stakes, round: [], history: history(rank) },
      })),
    };
  }

  /** @type {(state: LeducState) => import('saddlepoint').GameNode<LeducState>} */
  function expand(state) {
    const { cards, stakes, round, history } = state;
    const [turn, last] = [round.length % 2, round.at(-1)];
    if (last === 'fold') return { payoff: turn === 0 ? stakes[1] : -stakes[0] };
    const settled = last === 'call' || round[1] === 'check';
    if (cards.length < 2 || (settled && cards.length === 2)) return deal(state);
    const strength = (card) => (card === cards[2] ? ranks : card);
    if (settled) return { payoff: stakes[0] * Math.sign(strength(cards[0]) - strength(cards[1])) };

    const after = (move, more) => {
      const stake = move === 'fold' ? stakes[turn] : stakes[1 - turn] + more;
      return { cards, stakes: stakes.with(turn, stake), round: [...round, move], history: `${history} ${move}` };
    };
    const bet = cards.length === 2 ? 2 : 4;
    const actions =
      last === 'bet' || last === 'raise'
        ? { fold: after('fold', 0), call: after('call', 0), ...(last === 'bet' && { raise: after('raise', bet) }) }
        : { check: after('check', 0), bet: after('bet', bet) };
    return { player: turn + 1, infoset: name(cards[turn]) + history, actions };
  }

  /** @type {LeducState} */
  const root = { cards: [], stakes: [1, 1], round: [], history: '' };
  return { root, expand, name };
}
