import { copyText } from './ui/copy.js';
import { element } from './ui/dom.js';
import { startJob } from './ui/jobs.js';
import { startBenchmarkView } from './views/benchmark.js';
import { startFormulaView } from './views/formula.js';
import { startGameView } from './views/game.js';
import { startPokerView } from './views/poker.js';
import { startRaceView } from './views/race.js';
import { startRankView } from './views/rank.js';
import { startRobustView } from './views/robust.js';
import type { Adapter } from './worker/adapter.js';

const VIEWS = new Map<string, () => void>([
  ['game', startGameView],
  ['rank', startRankView],
  ['poker', startPokerView],
  ['playground', startFormulaView],
  ['race', startRaceView],
  ['robust', startRobustView],
  ['benchmark', startBenchmarkView],
]);
const started = new Set<string>();

function showView(): void {
  const current = VIEWS.has(location.hash.slice(1)) ? location.hash.slice(1) : 'game';
  for (const name of VIEWS.keys()) {
    element(`${name}-view`).hidden = element(`${name}-code`).hidden = name !== current;
    (document.querySelector(`nav a[href="#${name}"]`) as HTMLElement).ariaCurrent = name === current ? 'page' : null;
  }
  element('rules-note').hidden = current !== 'poker';
  element('code-copied').textContent = '';
  element('copy-code').onclick = (): Promise<void> => {
    const code = element(`${current}-code`);
    getSelection()?.selectAllChildren(code);
    return copyText(code.textContent ?? '', 'code-copied');
  };
  if (!started.has(current)) VIEWS.get(current)?.();
  started.add(current);
}

function describe(adapter: Adapter | undefined): string {
  if (!adapter) return 'This browser offers no WebGPU, so everything runs on the CPU.';
  if (adapter.software)
    return `WebGPU here is a software adapter (${adapter.name}), so solves run on the CPU, which is faster.`;
  return `Large problems run on WebGPU (${adapter.name}). Every answer is checked in Float64 on the CPU.`;
}

// The address's fragment names the view, so this link must leave it as it is.
element('to-library').onclick = (event: MouseEvent): void => {
  event.preventDefault();
  element('library').scrollIntoView();
  element('library').focus();
};
addEventListener('hashchange', showView);
showView();
element('adapter').textContent = describe(await startJob('adapter', undefined).result);
