import type { InputError, RankedAgent, RankProgress } from 'saddlepoint';
import { rankCode } from '../code/views.js';
import { digits, element, fillTable, showError, write } from '../ui/dom.js';
import { takeFiles } from '../ui/files.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import { readingOptions, resetReading, withControlNames } from './reading.js';

const PANEL = 'rank-reading';

function rowOf({ name, rating, interval, weight, games }: RankedAgent): string[] {
  const percent = (share: number): string => (100 * share).toFixed(1);
  return [name, `${percent(rating)}%`, `${interval.map(percent).join('–')}%`, `${percent(weight)}%`, digits(games, 12)];
}

export function startRankView(): void {
  const table = element<HTMLTextAreaElement>('rank-table');
  let running: RunningJob<'ranking'> | undefined;
  /** What Rank ranks: the input that was touched last. */
  let source: string | File = table.value;

  async function show(): Promise<void> {
    const control = typeof source === 'string' ? 'rank-table' : 'rank-file';
    running?.discard();
    for (const id of ['rank-table', 'rank-file']) showError(id);
    fillTable('ranking', []);
    const input = { source, options: readingOptions(PANEL) };
    write({ 'rank-status': 'reading…', 'rank-notes': '', 'rank-code': rankCode(input) });
    running = startJob('ranking', input, ({ done, resamples }: RankProgress): void =>
      write({ 'rank-status': `resample ${done} of ${resamples}…` }),
    );
    try {
      const { ranking, warnings, notes, mentions } = await running.result;
      const reworded = notes.map((note: string, k: number): string => withControlNames(PANEL, note, mentions?.[k]));
      fillTable('ranking', [['Player', 'Rating', '95% interval', 'Weight', 'Games'], ...ranking.map(rowOf)]);
      write({ 'rank-status': `${ranking.length} players`, 'rank-notes': [...reworded, ...warnings].join(' ') });
    } catch (error) {
      const { message, mentions } = error as InputError;
      showError(control, new Error(withControlNames(PANEL, message, mentions)));
      write({ 'rank-status': 'no answer' });
    }
  }

  function use(next: string | File): void {
    source = next;
    resetReading(PANEL);
    void show();
  }

  table.oninput = (event: Event): void => {
    if (typeof source !== 'string') resetReading(PANEL);
    source = table.value;
    if ((event as InputEvent).inputType === 'insertFromPaste') use(source);
  };
  takeFiles({ view: 'rank-view', input: 'rank-file', zone: 'rank-drop' }, use);
  element(PANEL).onchange = show;
  element('rank-form').onsubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    void show();
  };
  void show();
}
