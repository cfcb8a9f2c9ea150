import { InputError } from '../../base/errors.js';
import type { Text } from '../../base/message.js';
import { type PayoffPair, rowPayoffs } from '../constant-sum.js';
import { count } from '../messages.js';
import { checkSize } from '../sizes.js';
import type { MatrixContents } from '../types.js';
import { readPrologue, Tokens } from './tokens.js';

/** Reads a Gambit strategic-form game, in its payoff form or its outcome form. */
export function readNfg(text: string, notes: Text[]): MatrixContents {
  const tokens = new Tokens(text);
  readPrologue(tokens, 'NFG', '1');
  const strategies = tokens.list(() =>
    tokens.next === '{' ? tokens.list(() => tokens.text()) : tokens.wholeNumber('a number of strategies'),
  );
  if (strategies.length !== 2) throw tokens.error(`strategies are given for ${count(strategies.length, 'player')}`);
  const [rows, cols] = strategies.map((named) => (Array.isArray(named) ? named.length : named));
  const [rowLabels, columnLabels] = strategies.map((named) => (Array.isArray(named) ? named : undefined));
  checkSize(rows, cols);
  if (tokens.atText) tokens.text();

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
