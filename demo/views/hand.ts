import type { DecisionNode, Strategy } from 'saddlepoint';
import { type LeducState, leduc } from '../../examples/trees/leduc.js';

function draw<Item>(items: readonly Item[], probability: (item: Item) => number): Item {
  let left = Math.random();
  for (const item of items) {
    left -= probability(item);
    if (left < 0) return item;
  }
  return items.findLast((item: Item): boolean => probability(item) > 0) as Item;
}

/** One hand of Leduc poker between a person, in `seat` 0 or 1, and a strategy. */
export class Hand {
  readonly moves: string[] = [];
  /** The person's turn; or, once the hand is over, what the person won. */
  turn: DecisionNode<LeducState> | undefined;
  won: number | undefined;
  private state: LeducState;
  private readonly rules: ReturnType<typeof leduc>;

  constructor(
    ranks: number,
    readonly seat: number,
    private readonly strategies: readonly Strategy[],
  ) {
    this.rules = leduc(ranks);
    this.state = this.rules.root;
    this.playOn();
  }

  /** The names of the person's card, the other's, and the shared one. */
  get cards(): (string | undefined)[] {
    const names = this.state.cards.map(this.rules.name);
    return [names[this.seat], this.won === undefined ? undefined : names[1 - this.seat], names[2]];
  }

  get pot(): number {
    return this.state.stakes[0] + this.state.stakes[1];
  }

  /** How the solution would choose in the person's place. */
  get advice(): Readonly<Record<string, number>> {
    return this.turn ? this.choicesAt(this.turn) : {};
  }

  play(action: string): void {
    if (!this.turn) return;
    this.moves.push(`You ${action}.`);
    this.state = this.turn.actions[action];
    this.playOn();
  }

  private choicesAt({ player, infoset = '' }: DecisionNode<LeducState>): Record<string, number> {
    return this.strategies[player - 1][infoset];
  }

  private playOn(): void {
    for (this.turn = undefined; !this.turn && this.won === undefined; ) {
      const node = this.rules.expand(this.state);
      if ('payoff' in node) {
        this.won = this.seat === 0 ? node.payoff : 0 - node.payoff;
      } else if ('chance' in node) {
        this.state = draw(node.chance, ({ probability }): number => probability).next;
        if (this.cards[2]) this.moves.push(`The shared card is ${this.cards[2]}.`);
      } else if (node.player === this.seat + 1) {
        this.turn = node;
      } else {
        const [action] = draw(Object.entries(this.choicesAt(node)), ([, probability]): number => probability);
        this.moves.push(`The solver ${action}s.`);
        this.state = node.actions[action];
      }
    }
  }
}
