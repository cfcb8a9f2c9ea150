import { areEqual } from '../../base/equal.js';
import type { Text } from '../../base/message.js';
import type { PayoffPair } from '../constant-sum.js';
import { count } from '../messages.js';
import { decimalsOf } from '../numbers.js';
import type { Tokens } from './tokens.js';

/** With fewer decimals, a sum that misses 1 is more likely a mistake than rounding. */
const LEAST_DECIMALS = 3;
/** A program that computes probabilities in float32 is off by a few units of that type, however many digits it prints. */
const FLOAT32_ERROR = 4 * 2 ** -23;
const ROUNDED = 'Rounded probabilities were scaled to sum to 1.';

export interface Infoset {
  label: string;
  /** The names of the actions, made distinct. */
  readonly actions: readonly string[];
  /** Only a chance move has probabilities. */
  readonly probabilities: readonly number[];
  readonly nodes: { infoset: string }[];
}

/** The information sets and outcomes of an .efg file. Each is described once, and may then be given by its number alone. */
export class Declarations {
  /** The information sets of chance, of player 1 and of player 2, by their numbers. */
  private readonly infosets: Map<number, Infoset>[] = [new Map(), new Map(), new Map()];
  private readonly outcomes = new Map<number, PayoffPair>();

  constructor(
    private readonly tokens: Tokens,
    private readonly notes: Text[],
  ) {}

  infoset(player: number): Infoset {
    const { tokens } = this;
    const number = tokens.wholeNumber('the number of an information set');
    const name = `information set ${number} of ${player ? `player ${player}` : 'chance'}`;
    const known = this.infosets[player].get(number);
    const { line } = tokens;
    const label = tokens.atText ? tokens.text() : '';
    if (tokens.next !== '{') {
      if (known) return known;
      throw tokens.error(`${name} is used before its actions are listed`, line);
    }
    const listed = tokens.list(
      () => [tokens.text(), tokens.next ?? '', player ? 0 : tokens.number('a probability')] as const,
    );
    if (listed.length === 0) throw tokens.error(`${name} has no actions`, line);
    const actions = distinct(listed.map(([action], k) => [action, k + 1]));
    const probabilities = player ? [] : this.normalised(listed, line);
    const infoset = known ?? { label, actions, probabilities, nodes: [] };
    if (!areEqual(infoset.probabilities, probabilities) || (player > 0 && !areEqual(infoset.actions, actions)))
      throw tokens.error(`${name} has other ${player ? 'actions' : 'probabilities'} here than before`, line);
    infoset.label ||= label;
    this.infosets[player].set(number, infoset);
    return infoset;
  }

  outcome(): PayoffPair {
    const { tokens } = this;
    const { line } = tokens;
    const number = tokens.wholeNumber('the number of an outcome');
    const known = number === 0 ? ([0, 0] as const) : this.outcomes.get(number);
    if (tokens.atText) tokens.text();
    if (tokens.next !== '{') {
      if (known) return known;
      throw tokens.error(`outcome ${number} is used before its payoffs are given`, line);
    }
    const payoffs = tokens.list(() => tokens.number());
    if (payoffs.length !== 2)
      throw tokens.error(`outcome ${number} has ${count(payoffs.length, 'payoff')}, not 2`, line);
    if (known && !areEqual(known, payoffs))
      throw tokens.error(`outcome ${number} pays ${payoffs.join(', ')} here, but ${known.join(', ')} elsewhere`, line);
    this.outcomes.set(number, [payoffs[0], payoffs[1]]);
    return [payoffs[0], payoffs[1]];
  }

  /** Gives each information set a distinct name, since the file's labels may be empty or repeat. */
  nameInfosets(): void {
    for (const sets of this.infosets) {
      const names = distinct(Array.from(sets, ([number, { label }]) => [label, number]));
      for (const [k, { nodes }] of [...sets.values()].entries()) for (const node of nodes) node.infoset = names[k];
    }
  }

  private normalised(
    listed: readonly (readonly [action: string, written: string, value: number])[],
    line: number,
  ): number[] {
    const total = listed.reduce((sum, [, , value]) => sum + value, 0);
    const rounding = listed.reduce((sum, [, written, value]) => sum + roundingOf(written, value), 1e-12);
    if (listed.some(([, , value]) => value < 0)) throw this.tokens.error('a probability is negative', line);
    if (Math.abs(total - 1) > rounding)
      throw this.tokens.error(`the probabilities sum to ${Number(total.toPrecision(12))}, not 1`, line);
    if (Math.abs(total - 1) > 1e-12 && !this.notes.includes(ROUNDED)) this.notes.push(ROUNDED);
    return listed.map(([, , value]) => value / total);
  }
}

/** How far a probability may be from the one that was meant. */
function roundingOf(written: string, value: number): number {
  const decimals = decimalsOf(written);
  return decimals < LEAST_DECIMALS ? 0 : 0.49 * 10 ** -decimals + FLOAT32_ERROR * value;
}

/** Makes labels distinct: one that is empty or repeats gets its number appended. */
function distinct(labelled: readonly (readonly [label: string, number: number])[]): string[] {
  const uses = new Map<string, number>();
  for (const [label] of labelled) uses.set(label, (uses.get(label) ?? 0) + 1);
  return labelled.map(([label, number]) => {
    if (label && uses.get(label) === 1) return label;
    let name = label;
    while (uses.has(name)) name = `${name} #${number}`.trimStart();
    uses.set(name, 2);
    return name;
  });
}
