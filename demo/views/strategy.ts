import { create, element } from '../ui/dom.js';

const MOST_SHOWN = 8;
const LEAST_PLAYED = 1e-7;

/** Lists a player's likeliest strategies by label, as bars. */
export function showStrategy(id: 'row' | 'column', weights: Float64Array, labels: readonly string[] | undefined): void {
  const played = [...weights.keys()]
    .filter((i: number): boolean => weights[i] > LEAST_PLAYED)
    .sort((a: number, b: number): number => weights[b] - weights[a]);
  const items = played.slice(0, MOST_SHOWN).map((i: number): HTMLElement => {
    const name = create('span', labels?.[i] ?? `${id} ${i + 1}`);
    const bar = create('i');
    bar.style.width = `${(100 * weights[i]) / weights[played[0]]}%`;
    return create('li', name, bar, create('b', weights[i] < 5e-4 ? '<0.1%' : `${(100 * weights[i]).toFixed(1)}%`));
  });
  const rest = played.length > MOST_SHOWN ? '; the download has them all' : '';
  const summary = create('li', `Plays ${played.length} of ${weights.length}${rest}.`);
  summary.className = 'hint';
  element(id).replaceChildren(...items, summary);
}
