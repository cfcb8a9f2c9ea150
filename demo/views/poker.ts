import type { Progress } from 'saddlepoint';
import { formatValue } from 'saddlepoint/io';
import { pokerCode } from '../code/views.js';
import { type Curve, logChart } from '../ui/chart.js';
import { create, digits, element, fillTable, showError, showStatus, write } from '../ui/dom.js';
import { type RunningJob, startJob } from '../ui/jobs.js';
import type { SolvedPoker } from '../worker/poker.js';
import { Hand } from './hand.js';

export function startPokerView(): void {
  const deck = element<HTMLSelectElement>('ranks');
  const plot = logChart(element('poker-chart'), {
    height: 260,
    xLabel: 'gradients',
    logX: true,
    series: { gap: 'blue' },
  });
  let job: RunningJob<'poker'> | undefined;

  async function solve(): Promise<void> {
    const ranks = Number(deck.value);
    const gaps: Curve[number][] = [];
    job?.discard();
    showStatus('poker-status', 'running');
    write({
      'poker-value': '…',
      moves: 'The cards are dealt once the game is solved.',
      actions: '',
      score: '',
      advice: '',
      'poker-code': pokerCode(ranks),
    });
    job = startJob('poker', ranks, ({ gradients, certificate }: Progress): void => {
      gaps.push([gradients, certificate.value]);
      plot([gaps]);
      write({ 'poker-gap': digits(certificate.value, 2) });
    });
    try {
      const solution = await job.result;
      write({
        'poker-value': formatValue(solution.value, solution),
        'poker-gap': digits(solution.certificate.value, 2),
      });
      showStatus('poker-status', solution.status);
      playHands(ranks, solution);
    } catch (error) {
      showError('poker', error);
      showStatus('poker-status', 'failed');
    }
  }

  element<HTMLAnchorElement>('rules').href = new URL('../../examples/trees/leduc.js', import.meta.url).href;
  deck.onchange = solve;
  void solve();
}

function playHands(ranks: number, { strategies, actionValues }: SolvedPoker): void {
  let [hands, total] = [0, 0];
  let hand = new Hand(ranks, 0, strategies);

  function button(text: string, act: () => void): HTMLElement {
    const made = create('button', text);
    made.type = 'button';
    made.onclick = (): void => {
      act();
      show();
      element('actions').querySelector('button')?.focus();
    };
    return made;
  }

  function deal(): void {
    hand = new Hand(ranks, hands % 2, strategies);
  }

  function show(): void {
    const { cards, won, moves, pot, advice, seat, turn } = hand;
    if (won !== undefined) [hands, total] = [hands + 1, total + won];
    const ending =
      won === undefined
        ? 'Your turn.'
        : won === 0
          ? 'A split pot.'
          : `You ${won > 0 ? 'win' : 'lose'} ${Math.abs(won)}.`;
    const worth = actionValues[seat][turn?.infoset ?? ''];
    const rows = Object.entries(advice).map(([action, share]): string[] => [
      action,
      `${Math.round(100 * share)}%`,
      (Math.round(100 * worth[action]) / 100).toFixed(2),
    ]);
    fillTable('advice', turn ? [['Action', 'Played', 'Wins'], ...rows] : []);
    write({
      'own-card': cards[0] ?? '',
      'other-card': cards[1] ?? '?',
      'shared-card': cards[2] ?? '?',
      pot: `pot ${pot}`,
      moves: [...moves, ending].join(' '),
      'poker-code': pokerCode(ranks, seat, turn?.infoset),
      score: `After ${hands} hand${hands === 1 ? '' : 's'} you are ${total < 0 ? 'down' : 'up'} ${Math.abs(total)}.`,
    });
    const choices = Object.keys(advice).map(
      (action: string): HTMLElement => button(action, (): void => hand.play(action)),
    );
    element('actions').replaceChildren(...(won === undefined ? choices : [button('Next hand', deal)]));
  }

  show();
}
