import { InputError } from '../errors.js';
import type { Text } from '../message.js';
import { type PayoffPair, rowPayoffs } from './constant-sum.js';
import { count, quote } from './messages.js';
import { numberOnLine, wholeNumberOnLine } from './numbers.js';
import { checkSize } from './sizes.js';
import { lineAt } from './text.js';
import type { MatrixContents } from './types.js';

/** Reads a Gambit strategic-form game, in its payoff form or its outcome form. */
export function readNfg(text: string, notes: Text[]): MatrixContents {
  const tokens = new Tokens(text);
  if (tokens.skip('EFG')) {
    throw new InputError('This is a Gambit game tree (.efg). Export its strategic form from Gambit as .nfg.');
  }
  tokens.expect('NFG');
  tokens.expect('1');
  if (!tokens.skip('D')) tokens.expect('R');
  tokens.text();
  const players = tokens.list(() => tokens.text()).length;
  if (players !== 2) {
    throw new InputError(`This game has ${count(players, 'player')}. Only two-player games can be solved; try Gambit.`);
  }
  const strategies = tokens.list(() =>
    tokens.next === '{' ? tokens.list(() => tokens.text()) : tokens.wholeNumber('a number of strategies'),
  );
  if (strategies.length !== 2) throw tokens.error(`strategies are given for ${count(strategies.length, 'player')}`);
  const [rows, cols] = strategies.map((named) => (Array.isArray(named) ? named.length : named));
  const [rowLabels, columnLabels] = strategies.map((named) => (Array.isArray(named) ? named : undefined));
  checkSize(rows, cols);
  if (tokens.next?.startsWith('"')) tokens.text();

  const readCell = tokens.next === '{' ? outcomeReader(tokens) : (): PayoffPair => [tokens.number(), tokens.number()];
  const listed: PayoffPair[] = [];
  while (tokens.next !== undefined) listed.push(readCell());
  if (listed.length !== rows * cols) {
    throw new InputError(`A ${rows}×${cols} game has ${rows * cols} cells, but the file lists ${listed.length}.`);
  }
  // Gambit runs through the first player's strategies fastest.
  const pairs = listed.map((_, at) => listed[(at % cols) * rows + Math.floor(at / cols)]);
  const data = rowPayoffs(pairs, (at) => `row ${Math.floor(at / cols) + 1}, column ${(at % cols) + 1}`, notes);
  return { matrix: { rows, cols, data }, rowLabels, columnLabels };
}

/** Reads the list of outcomes, and returns a reader of references to them. Outcome 0 pays nothing. */
function outcomeReader(tokens: Tokens): () => PayoffPair {
  const outcomes = tokens.list((): PayoffPair => {
    tokens.expect('{');
    tokens.text();
    const pair: PayoffPair = [tokens.number(), tokens.number()];
    tokens.expect('}');
    return pair;
  });
  return () => {
    if (Number(tokens.next) > outcomes.length) {
      throw tokens.error(`outcome ${tokens.next} is used, but only ${outcomes.length} are defined`);
    }
    const outcome = tokens.wholeNumber('the number of an outcome');
    return outcome === 0 ? [0, 0] : outcomes[outcome - 1];
  };
}

/** Braces, quoted texts and words, with one token of look-ahead. Commas count as space. */
class Tokens {
  next: string | undefined;
  private line = 1;
  private readonly pattern: RegExp = /([\s,]*)("[^"\\]*(?:\\.[^"\\]*)*"|[{}"]|[^\s,{}"]+)/sy;

  constructor(private readonly source: string) {
    this.advance();
  }

  skip(token: string): boolean {
    if (this.next?.toUpperCase() !== token) return false;
    this.advance();
    return true;
  }

  expect(token: string): void {
    if (!this.skip(token)) throw this.unexpected(token);
  }

  list<Item>(readItem: () => Item): Item[] {
    this.expect('{');
    const items: Item[] = [];
    while (!this.skip('}')) items.push(readItem());
    return items;
  }

  text(): string {
    if (!this.next?.startsWith('"') || this.next === '"') throw this.unexpected('a text in quotes');
    return this.take('a text', (token) => token.slice(1, -1).replace(/\\(["\\])/g, '$1'));
  }

  number(): number {
    return this.take('a payoff', (token) => numberOnLine(token, this.line));
  }

  wholeNumber(meaning: string): number {
    return this.take(meaning, (token) => wholeNumberOnLine(token, this.line, meaning));
  }

  error(fault: string): InputError {
    return new InputError(`Line ${this.line}: ${fault}.`);
  }

  private take<Value>(meaning: string, convert: (token: string) => Value): Value {
    if (this.next === undefined) throw this.unexpected(meaning);
    const value = convert(this.next);
    this.advance();
    return value;
  }

  private unexpected(wanted: string): InputError {
    return this.error(`expected ${wanted}, but ${this.next ? `found ${quote(this.next)}` : 'the file ends'}`);
  }

  private advance(): void {
    const match = this.pattern.exec(this.source);
    const passed = (this.next ?? '') + (match?.[1] ?? '');
    this.line += lineAt(passed, passed.length) - 1;
    this.next = match?.[2];
  }
}
