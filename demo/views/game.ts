import type { InputError } from 'saddlepoint';
import { digits, element, labelSlider, showError } from '../ui/dom.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import type { GameSource } from '../worker/game.js';
import type { Preset } from '../worker/presets.js';
import type { Update } from '../worker/protocol.js';
import { GameResult } from './game-result.js';
import { readingOptions, resetReading, withControlNames } from './reading.js';

const HINTS: Record<Preset, string> = {
  penalties: "The chance of a goal, by the kicker's and the keeper's choices.",
  rps: 'Win 1, lose 1, or draw.',
  blotto: 'Ten soldiers against eight, split over three fields. The payoff is fields won less fields lost.',
  random: 'Every payoff is uniform between −1 and 1.',
};

export function startGameView(): void {
  const result = new GameResult();
  const preset = element<HTMLSelectElement>('preset');
  const side = labelSlider('side', (value: number): string => digits(value, 4));
  const table = element<HTMLTextAreaElement>('table');
  const file = element<HTMLInputElement>('file');
  const stop = element<HTMLButtonElement>('stop');
  let running: RunningJob<'game'> | undefined;
  /** What Solve solves: the input that was touched last. */
  let source: GameSource;

  async function solve(): Promise<void> {
    const { from } = source;
    running?.discard();
    for (const id of ['game', 'table', 'file']) showError(id);
    element('preset-hint').textContent = source.from === 'game' ? HINTS[source.preset] : '';
    if (from !== 'game') preset.selectedIndex = -1;
    element('side-label').hidden = preset.value !== 'random';
    const input = source.from === 'game' ? source : { ...source, options: readingOptions() };
    running = startJob('game', input, (update: Update<'game'>): void => {
      if ('thumbnail' in update) {
        result.begin({
          ...update,
          notes: update.notes.map((note: string, k: number): string => withControlNames(note, update.mentions?.[k])),
        });
      } else {
        result.progress(update);
      }
    });
    stop.disabled = false;
    try {
      result.finish(await running.result);
    } catch (error) {
      const { message, mentions } = error as InputError;
      showError(from, new Error(withControlNames(message, mentions)));
      result.fail();
    }
    if (document.activeElement === stop) element('solve').focus();
    stop.disabled = true;
  }

  function use(next: GameSource): void {
    source = next;
    resetReading();
    void solve();
  }

  const usePreset = (): void => use({ from: 'game', preset: preset.value as Preset, side: side.valueAsNumber });
  preset.onchange = usePreset;
  side.onchange = usePreset;
  table.oninput = (event: Event): void => {
    if (source.from !== 'table') resetReading();
    source = { from: 'table', text: table.value };
    if ((event as InputEvent).inputType === 'insertFromPaste') use(source);
  };
  element('reading').onchange = (): void => {
    if (source.from !== 'game') void solve();
  };
  // Or choosing the same file again would not count as a change.
  file.onclick = (): void => {
    file.value = '';
  };
  file.onchange = (): void => {
    if (file.files?.[0]) use({ from: 'file', file: file.files[0] });
  };
  // A file dropped anywhere on the view counts, or the browser would leave the page to open it.
  const view = element('game-view');
  view.ondragover = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    element('drop').classList.add('over');
  };
  view.ondragleave = (): void => element('drop').classList.remove('over');
  view.ondrop = (event: DragEvent): void => {
    element('drop').classList.remove('over');
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    file.files = event.dataTransfer.files;
    use({ from: 'file', file: file.files[0] });
  };
  element('game-form').onsubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    void solve();
  };
  stop.onclick = (): void => running?.stop();
  element('download').onclick = (): void => result.download();
  usePreset();
}
