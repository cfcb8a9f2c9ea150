import { InputError } from '../../../base/errors.js';
import type { Graph } from '../graph.js';
import type { Node } from '../node.js';
import { callFunction, checkFunctionName } from './functions.js';
import { type Subscript, subscripted } from './indexing.js';
import { isMatrix, shapeOf, transposeOf, type Value } from './matrices.js';
import { binary } from './operators.js';
import { errorAt, Mistake } from './source.js';
import { type Token, tokensOf } from './tokens.js';

const MOST_CHARACTERS = 20_000;
const MOST_NESTING = 100;

/** Parses a formula into the node of its scalar value. `named` gives the value of a name. */
export function parse(text: string, graph: Graph, named: (name: string) => Value): Node {
  if (text.length > MOST_CHARACTERS) {
    throw new InputError(
      `f has ${text.length} characters, past the limit of ${MOST_CHARACTERS}. Put its numbers in data, as vectors and matrices.`,
    );
  }
  return new Parser(text, graph, named).formula();
}

/** Parses by recursive descent, with Python's order of operations, and builds each value as it goes. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly graph: Graph,
    private readonly named: (name: string) => Value,
  ) {
    this.tokens = tokensOf(text);
  }

  formula(): Node {
    const value = this.sum();
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return this.build(this.tokens[0], (): Node => {
      if (!isMatrix(value) && value.length === 1) return value;
      throw new Mistake(
        `f must be one number, but this is ${shapeOf(value)}. Add it up with sum(…), or take a dot product with @.`,
      );
    });
  }

  private sum(): Value {
    return this.chain(['+', '-'], (): Value => this.chain(['*', '/', '@'], (): Value => this.signed()));
  }

  private chain(operators: readonly string[], operand: () => Value): Value {
    const first = this.next;
    let value = operand();
    for (let mark = this.take(...operators); mark; mark = this.take(...operators)) {
      const [operator, left, right] = [mark, value, operand()];
      value = this.build(first, (): Value => binary(this.graph, operator, left, right));
    }
    return value;
  }

  /** A power binds tighter than a sign on its left, and takes one on its right. */
  private signed(): Value {
    const { graph, next: first } = this;
    if (++this.depth > MOST_NESTING)
      throw errorAt(this.text, first, `this is nested more than ${MOST_NESTING} deep. Write it more flatly.`);
    const sign = this.take('-', '+');
    const left = sign ? graph.number(sign === '-' ? -1 : 1) : this.postfix();
    const right = sign || this.take('^', '**') ? this.signed() : undefined;
    this.depth--;
    return right ? this.build(first, (): Value => binary(graph, sign ? '*' : '^', left, right)) : left;
  }

  private postfix(): Value {
    const first = this.next;
    let value = this.atom();
    for (let mark = this.take('.', '['); mark; mark = this.take('.', '[')) {
      const whole = value;
      if (mark === '[') {
        const subscripts = this.list(']', (): Subscript => this.subscript());
        value = this.build(first, (): Value => subscripted(this.graph, whole, subscripts));
      } else if (this.take('T')) {
        value = isMatrix(whole) ? transposeOf(whole) : whole;
      } else {
        throw errorAt(
          this.text,
          this.next,
          'only .T may follow a dot. Write a function as sum(v), and a product as A @ v.',
        );
      }
    }
    return value;
  }

  private atom(): Value {
    const { graph, next: first } = this;
    if (this.take('(')) {
      const value = this.sum();
      if (!this.take(')')) throw this.unexpected(`) to close the bracket at character ${first.start + 1}`);
      return value;
    }
    if (first.text === '[') throw errorAt(this.text, first, 'a list cannot stand here. Give it a name in data.');
    if (first.kind !== 'number' && first.kind !== 'name') throw this.unexpected('a number, a name or a bracket');
    this.position++;
    if (first.kind === 'number')
      return this.build(first, (): Value => graph.number(Number(first.text.replaceAll('_', ''))));
    if (this.next.text !== '(') return this.build(first, (): Value => this.named(first.text));
    this.build(first, (): unknown => checkFunctionName(first.text));
    this.position++;
    const args = this.list(')', (): Value => this.sum());
    return this.build(first, (): Value => callFunction(graph, first.text, args));
  }

  private subscript(): Subscript {
    const bound = (): Value | undefined => ([':', ',', ']'].includes(this.next.text) ? undefined : this.sum());
    const parts = [bound()];
    while (parts.length < 3 && this.take(':')) parts.push(bound());
    return parts;
  }

  private list<Item>(closing: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    if (this.take(closing)) return items;
    throw this.unexpected(closing);
  }

  /** Makes the value of the text from `first` up to here. */
  private build<Made>(first: Token, make: () => Made): Made {
    const span = { start: first.start, end: this.tokens[this.position - 1].end };
    this.graph.span = span;
    try {
      const made = make();
      const fault = (made as Node | undefined)?.values?.find((value: number): boolean => !Number.isFinite(value));
      if (fault !== undefined) throw new Mistake(`this comes to ${fault}. Check its numbers.`);
      return made;
    } catch (error) {
      throw error instanceof Mistake ? errorAt(this.text, span, error.message) : error;
    }
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(...texts: string[]): string | undefined {
    return texts.includes(this.next.text) ? this.tokens[this.position++].text : undefined;
  }

  private unexpected(wanted: string): InputError {
    const { kind, text } = this.next;
    const follows = this.position > 0 && (kind === 'name' || kind === 'number' || text === '(');
    return errorAt(this.text, this.next, `expected ${wanted}.${follows ? ' To multiply, write *, as in 2 * x.' : ''}`);
  }
}
