import type { Progress } from 'saddlepoint';
import { formatValue } from 'saddlepoint/io';
import { picture } from '../ui/canvas.js';
import { type Curve, logChart } from '../ui/chart.js';
import { create, digits, element, showStatus, write } from '../ui/dom.js';
import type { LoadedGame, SolvedGame } from '../worker/game.js';
import { paintHeatMap, payoffText, showNames } from './heat-map.js';
import { showStrategy } from './strategy.js';

/** The right-hand side of the game view: one game, from its payoffs to its solution. */
export class GameResult {
  private readonly showHeatMap = picture(element<HTMLCanvasElement>('heat-map'), paintHeatMap);
  private readonly plot = logChart(element('gap-chart'), {
    height: 250,
    xLabel: 'gradients',
    logX: false,
    series: { gap: 'blue' },
  });
  private game!: LoadedGame;
  private solution: SolvedGame | undefined;
  private gaps: Curve[number][] = [];

  begin(game: LoadedGame): void {
    this.game = game;
    this.solution = undefined;
    this.gaps = [];
    this.showHeatMap(game.thumbnail);
    showNames('row', game.rows, game.rowLabels);
    showNames('column', game.cols, game.columnLabels);
    const { least, greatest } = game.thumbnail;
    const sampled = game.thumbnail.data.length < game.rows * game.cols ? ', sampled' : '';
    write({
      shape: `${game.rows} × ${game.cols}${sampled}`,
      least: payoffText(least, game.thumbnail),
      greatest: payoffText(greatest, game.thumbnail),
    });
    write({ value: '…', 'gap-note': '', 'game-notes': game.notes.join(' ') });
    element('gap-chart').hidden = false;
    showStatus('status', 'running');
    element<HTMLButtonElement>('download').disabled = true;
  }

  /** Shows a checked point if it is the best so far. */
  progress({ gradients, seconds, certificate, x, y }: Omit<Progress, 'index' | 'latest'>): void {
    const best = Math.min(certificate.value, this.gaps.at(-1)?.[1] ?? Infinity);
    if (gradients !== this.gaps.at(-1)?.[0]) this.gaps.push([gradients, best]);
    this.plot([this.gaps]);
    write({
      gap: digits(best, 2),
      seconds: seconds < 1 ? `${digits(1000 * seconds, 2)} ms` : `${digits(seconds, 2)} s`,
    });
    if (certificate.value > best) return;
    showStrategy('row', y, this.game.rowLabels);
    showStrategy('column', x, this.game.columnLabels);
  }

  finish(solution: SolvedGame): void {
    const { value, status, warnings } = solution;
    this.solution = solution;
    this.progress(solution);
    this.showWorth(solution);
    const notes = [...this.game.notes, ...(status === 'aborted' ? ['This is the best point so far.'] : warnings)];
    write({
      value: formatValue(value, solution),
      'gap-note': status === 'converged' ? gapNote(this.gaps) : '',
      'game-notes': notes.join(' '),
    });
    element('gap-chart').hidden = status === 'converged' && this.gaps.length < 2;
    showStatus('status', status);
    element<HTMLButtonElement>('download').disabled = false;
  }

  private showWorth({ row, column, actionValues, certificate, status }: SolvedGame): void {
    const { thumbnail, rowLabels, columnLabels } = this.game;
    const rounding = 16 * Number.EPSILON * Math.max(-thumbnail.least, thumbnail.greatest);
    const noise = rounding + (status === 'converged' ? certificate.value : 0);
    const text = (payoff: number): string => payoffText(Math.abs(payoff) <= noise ? 0 : payoff, thumbnail);
    showStrategy('row', row, rowLabels, { winnings: actionValues.row, text });
    showStrategy('column', column, columnLabels, { winnings: actionValues.column, text });
  }

  /** Leaves nothing that could pass for the answer to the new input. */
  fail(): void {
    for (const id of ['value', 'gap', 'seconds']) write({ [id]: '–' });
    for (const id of [
      'shape',
      'least',
      'greatest',
      'gap-note',
      'game-notes',
      'row',
      'column',
      'row-names',
      'column-names',
    ])
      write({ [id]: '' });
    this.showHeatMap();
    element('gap-chart').hidden = true;
    showStatus('status', 'failed');
    element<HTMLButtonElement>('download').disabled = true;
  }

  download(): void {
    const { rowLabels, columnLabels } = this.game;
    const plain = (_key: string, value: unknown): unknown => (value instanceof Float64Array ? [...value] : value);
    const json = JSON.stringify({ ...this.solution, rowLabels, columnLabels }, plain);
    const link = create('a');
    link.href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
    link.download = 'solution.json';
    link.click();
    URL.revokeObjectURL(link.href);
  }
}

function gapNote(gaps: Curve): string {
  if (gaps.length < 2) return 'No iterations were needed: playing all strategies evenly is already an equilibrium.';
  const [[, before], [, last]] = gaps.slice(-2);
  return last < before / 1e4 ? 'The last drop is the exact finish: the likely strategies are solved by pivoting.' : '';
}
