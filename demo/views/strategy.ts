import { create, element } from '../ui/dom.js';

const MOST_PLAYED = 8;
const LEAST_PLAYED = 1e-7;

/** What each of a player's actions wins against the other's strategy, and how to write a payoff. */
export interface Worth {
  readonly winnings: Float64Array;
  text(payoff: number): string;
}

function hint(...children: (Node | string)[]): HTMLElement {
  return Object.assign(create('li', ...children), { className: 'hint' });
}

/** Lists a player's likeliest strategies by label, as bars. With `worth`, a sample of the unplayed ones follows. */
export function showStrategy(
  id: 'row' | 'column',
  weights: Float64Array,
  labels: readonly string[] | undefined,
  worth?: Worth,
): void {
  const isPlayed = (i: number): boolean => weights[i] > LEAST_PLAYED;
  const played = [...weights.keys()].filter(isPlayed).sort((a: number, b: number): number => weights[b] - weights[a]);
  const unplayed = worth
    ? [...weights.keys()]
        .filter((i: number): boolean => !isPlayed(i))
        .sort((a: number, b: number): number => worth.winnings[b] - worth.winnings[a])
    : [];
  const itemOf = (i: number): HTMLElement => {
    const bar = create('i');
    bar.style.width = `${(100 * weights[i]) / weights[played[0]]}%`;
    const share = !isPlayed(i) ? '0%' : weights[i] < 5e-4 ? '<0.1%' : `${(100 * weights[i]).toFixed(1)}%`;
    // Both lists are in the table's own payoffs, which the column player pays.
    const payoff = worth?.text(id === 'row' ? worth.winnings[i] : -worth.winnings[i]) ?? '…';
    return create('li', create('span', labels?.[i] ?? `${id} ${i + 1}`), bar, create('b', share), create('b', payoff));
  };
  const heading = hint(create('b', 'played'), create('b', id === 'row' ? 'wins' : 'costs'));
  heading.classList.add('heading');
  const sample = [...new Set([0, unplayed.length >> 1, unplayed.length - 1].flatMap((k) => unplayed[k] ?? []))];
  const isSampled = sample.length < unplayed.length;
  const isCut = played.length > MOST_PLAYED || isSampled;
  element(id).replaceChildren(
    heading,
    ...played.slice(0, MOST_PLAYED).map(itemOf),
    ...(unplayed.length > 0 ? [hint(`Never played${isSampled ? ' (best, middle and worst)' : ''}:`)] : []),
    ...sample.map(itemOf),
    hint(`Plays ${played.length} of ${weights.length}${isCut ? '; the download has them all' : ''}.`),
  );
}
