// Kuhn poker. Each player antes 1 and gets one of three cards. A player may bet 1, which the other calls or folds to.
const CARDS = 'JQK';
const DEALS = ['JQ', 'JK', 'QJ', 'QK', 'KJ', 'KQ'];

/** @typedef {{ cards: string, moves: string[] }} State */

/** @type {State} */
export const root = { cards: '', moves: [] };

/**
 * @param {State} state
 * @returns {import('saddlepoint').GameNode<State>}
 */
export function expand({ cards, moves }) {
  if (!cards) return { chance: DEALS.map((deal) => ({ probability: 1 / 6, next: { cards: deal, moves } })) };
  const [turn, last] = [moves.length % 2, moves.at(-1)];
  const higher = Math.sign(CARDS.indexOf(cards[0]) - CARDS.indexOf(cards[1]));
  if (last === 'fold') return { payoff: turn === 0 ? 1 : -1 };
  if (last === 'call') return { payoff: 2 * higher };
  if (moves[1] === 'check') return { payoff: higher };
  const names = last === 'bet' ? ['fold', 'call'] : ['check', 'bet'];
  return {
    player: turn === 0 ? 1 : 2,
    infoset: [cards[turn], ...moves].join(' '),
    actions: Object.fromEntries(names.map((name) => [name, { cards, moves: [...moves, name] }])),
  };
}
