import { InputError } from '../../base/errors.js';
import { count, quote } from '../messages.js';
import { numberOnLine, wholeNumberOnLine } from '../numbers.js';
import { lineAt } from '../text.js';

/** Splits a Gambit file into braces, quoted texts and words, with one token of look-ahead. Commas count as space. */
export class Tokens {
  next: string | undefined;
  line = 1;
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
    if (!this.atText || this.next === '"') throw this.unexpected('a text in quotes');
    return this.take('a text', (token) => token.slice(1, -1).replace(/\\(["\\])/g, '$1'));
  }

  get atText(): boolean {
    return this.next?.startsWith('"') === true;
  }

  number(meaning = 'a payoff'): number {
    return this.take(meaning, (token) => numberOnLine(token, this.line));
  }

  wholeNumber(meaning: string): number {
    return this.take(meaning, (token) => wholeNumberOnLine(token, this.line, meaning));
  }

  error(fault: string, line: number = this.line): InputError {
    return new InputError(`Line ${line}: ${fault}.`);
  }

  private take<Value>(meaning: string, convert: (token: string) => Value): Value {
    if (this.next === undefined) throw this.unexpected(meaning);
    const value = convert(this.next);
    this.advance();
    return value;
  }

  unexpected(wanted: string): InputError {
    return this.error(`expected ${wanted}, but ${this.next ? `found ${quote(this.next)}` : 'the file ends'}`);
  }

  private advance(): void {
    const match = this.pattern.exec(this.source);
    const passed = (this.next ?? '') + (match?.[1] ?? '');
    this.line += lineAt(passed, passed.length) - 1;
    this.next = match?.[2];
  }
}

/** Reads what both of Gambit's formats start with, and returns the two players' names. */
export function readPrologue(tokens: Tokens, kind: 'NFG' | 'EFG', version: string): string[] {
  tokens.expect(kind);
  tokens.expect(version);
  if (!tokens.skip('D')) tokens.expect('R');
  tokens.text();
  const players = tokens.list(() => tokens.text());
  if (players.length === 2) return players;
  throw new InputError(
    `This game has ${count(players.length, 'player')}. Only two-player games can be solved; try Gambit.`,
  );
}
