import type { InputError } from 'saddlepoint';
import { gameCode } from '../code/game.js';
import { digits, element, labelSlider, showError, write } from '../ui/dom.js';
import { takeFiles } from '../ui/files.js';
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
    const input = source.from === 'game' ? source : { ...source, options: readingOptions('reading') };
    write({ 'game-code': gameCode(input) });
    running = startJob('game', input, (update: Update<'game'>): void => {
      if ('thumbnail' in update) {
        result.begin({
          ...update,
          notes: update.notes.map((note: string, k: number): string =>
            withControlNames('reading', note, update.mentions?.[k]),
          ),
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
      showError(from, new Error(withControlNames('reading', message, mentions)));
      result.fail();
    }
    if (document.activeElement === stop) element('solve').focus();
    stop.disabled = true;
  }

  function use(next: GameSource): void {
    source = next;
    resetReading('reading');
    void solve();
  }

  const usePreset = (): void => use({ from: 'game', preset: preset.value as Preset, side: side.valueAsNumber });
  preset.onchange = usePreset;
  side.onchange = usePreset;
  table.oninput = (event: Event): void => {
    if (source.from !== 'table') resetReading('reading');
    source = { from: 'table', text: table.value };
    if ((event as InputEvent).inputType === 'insertFromPaste') use(source);
  };
  element('reading').onchange = (): void => {
    if (source.from !== 'game') void solve();
  };
  takeFiles({ view: 'game-view', input: 'file', zone: 'drop' }, (file: File): void => use({ from: 'file', file }));
  element('game-form').onsubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    void solve();
  };
  stop.onclick = (): void => running?.stop();
  element('download').onclick = (): void => result.download();
  usePreset();
}
