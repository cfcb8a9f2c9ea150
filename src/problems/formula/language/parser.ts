import { InputError } from '../../../base/errors.js';
import type { Graph } from '../graph.js';
import type { Node, Span } from '../node.js';
import { broadcast } from './broadcasting.js';
import { type Argument, type GivenArgument, WORDS } from './call.js';
import { callFunction, checkFunctionName } from './functions.js';
import { type Subscript, subscripted } from './indexing.js';
import { entriesOf, isMatrix, type MatrixValue, shapeOf, transposeOf, type Value } from './matrices.js';
import type { Named } from './names.js';
import { binary } from './operators.js';
import { errorAt, Mistake } from './source.js';
import { type Token, tokensOf } from './tokens.js';

const MOST_CHARACTERS = 20_000;
const MOST_NESTING = 100;

const RELATIONS = ['==', '<=', '>='];

/** Says that the left side less the right stands in this relation to 0. */
export interface Comparison {
  readonly difference: Node;
  readonly relation: string;
  readonly span: Span;
}

/** Parses a formula into the node of its scalar value. */
export function parse(text: string, graph: Graph, named: Named): Node {
  return new Parser('f', text, graph, named).formula();
}

/** Parses a constraint, which may be a chain of comparisons. `owner` is its name in messages. */
export function parseComparisons(owner: string, text: string, graph: Graph, named: Named): Comparison[] {
  return new Parser(owner, text, graph, named).comparisons();
}

/** Parses by recursive descent, with Python's order of operations, and builds each value as it goes. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly owner: string,
    private readonly text: string,
    private readonly graph: Graph,
    private readonly named: Named,
  ) {
    if (text.length > MOST_CHARACTERS) {
      throw new InputError(
        `${owner} has ${text.length} characters, past the limit of ${MOST_CHARACTERS}. Put its numbers in data, as vectors and matrices.`,
      );
    }
    this.tokens = tokensOf(text, owner);
  }

  formula(): Node {
    const value = this.sum();
    if (this.next.text === '=') throw this.error(this.next, 'write only the right-hand side.');
    if (/^[<>=]/.test(this.next.text)) throw this.error(this.next, 'put constraints in subjectTo.');
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return this.build(this.tokens[0], (): Node => {
      if ((isMatrix(value) ? value.rows * value.cols : value.length) === 1) return entriesOf(value);
      throw new Mistake(
        `f must be one number, but this is ${shapeOf(value)}. Add it up with sum(…), or take a dot product with @.`,
      );
    });
  }

  comparisons(): Comparison[] {
    const { graph } = this;
    const found: Comparison[] = [];
    let [first, left] = [this.next, this.sum()];
    for (let relation = this.take(...RELATIONS); relation; relation = this.take(...RELATIONS)) {
      const [before, next, right] = [left, this.next, this.sum()];
      const difference = this.build(
        first,
        (): Node => entriesOf(broadcast(graph, before, right, graph.minus.bind(graph))),
      );
      found.push({ difference, relation, span: graph.span });
      [first, left] = [next, right];
    }
    if (found.length === 0 || this.next.kind !== 'end') throw this.unexpected('==, <= or >=');
    return found;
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
      throw this.error(first, `this is nested more than ${MOST_NESTING} deep. Write it more flatly.`);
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
        throw this.error(this.next, 'only .T may follow a dot. Write a function as sum(v), and a product as A @ v.');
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
    if (first.text === '[') throw this.error(first, 'a list cannot stand here. Give it a name in data.');
    if (first.kind !== 'number' && first.kind !== 'name') throw this.unexpected('a number, a name or a bracket');
    this.position++;
    if (first.kind === 'number')
      return this.build(first, (): Value => graph.number(Number(first.text.replaceAll('_', ''))));
    if (this.next.text !== '(') return this.build(first, (): Value => this.named(first.text));
    this.build(first, (): unknown => checkFunctionName(first.text));
    this.position++;
    const args = this.list(')', (): GivenArgument => this.argument());
    return this.build(first, (): Value => callFunction(graph, first.text, args));
  }

  private argument(): GivenArgument {
    const keyword =
      this.next.kind === 'name' && this.tokens[this.position + 1].text === '=' ? this.next.text : undefined;
    if (keyword) this.position += 2;
    return { keyword, argument: this.word() ?? this.tuple() ?? this.sum() };
  }

  /** Takes a word such as None, if it is a whole item of a list and no name of the user's. */
  private word(): (typeof WORDS)[number] | undefined {
    const word = WORDS.find((known: string): boolean => this.next.text.replace(/['"]/g, '') === known);
    if (!word || ![',', ')', ']'].includes(this.tokens[this.position + 1].text) || this.isDefined(this.next.text))
      return undefined;
    this.position++;
    return word;
  }

  private isDefined(name: string): boolean {
    try {
      return this.named(name) !== undefined;
    } catch (error) {
      if (error instanceof Mistake) return false;
      throw error;
    }
  }

  /** Takes a bracket that holds a comma, as a shape does. */
  private tuple(): Argument | undefined {
    if (this.next.text !== '(') return undefined;
    for (let [at, depth] = [this.position + 1, 1]; depth > 0 && this.tokens[at].kind !== 'end'; at++) {
      const { text } = this.tokens[at];
      if (text === ',' && depth === 1) {
        this.position++;
        return this.list(')', (): Value => this.sum());
      }
      depth += Number(text === '(' || text === '[') - Number(text === ')' || text === ']');
    }
    return undefined;
  }

  private subscript(): Subscript {
    if (this.next.text === 'None' && this.word()) return 'None';
    const bound = (): Value | undefined => ([':', ',', ']'].includes(this.next.text) ? undefined : this.sum());
    const parts = [bound()];
    while (parts.length < 3 && this.take(':')) parts.push(bound());
    return parts;
  }

  private list<Item>(closing: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',') && this.next.text !== closing) items.push(item());
    if (this.take(closing)) return items;
    throw this.unexpected(closing);
  }

  /** Makes the value of the text from `first` up to here. */
  private build<Made>(first: Token, make: () => Made): Made {
    const span = { start: first.start, end: this.tokens[this.position - 1].end };
    this.graph.span = span;
    try {
      const made = make();
      const node = isHeld(made) ? made.entries() : (made as Node | undefined);
      const fault = node?.values?.find((value: number): boolean => !Number.isFinite(value));
      if (fault !== undefined) throw new Mistake(`this comes to ${fault}. Check its numbers.`);
      return made;
    } catch (error) {
      throw error instanceof Mistake ? this.error(span, error.message) : error;
    }
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(...texts: string[]): string | undefined {
    return texts.includes(this.next.text) ? this.tokens[this.position++].text : undefined;
  }

  private error(span: Span, fault: string): InputError {
    return errorAt(this.text, span, fault, this.owner);
  }

  private unexpected(wanted: string): InputError {
    const { kind, text } = this.next;
    const follows = this.position > 0 && (kind === 'name' || kind === 'number' || text === '(');
    return this.error(this.next, `expected ${wanted}.${follows ? ' To multiply, write *, as in 2 * x.' : ''}`);
  }
}

function isHeld(made: unknown): made is MatrixValue {
  return (made as Partial<MatrixValue> | undefined)?.isHeld === true;
}
