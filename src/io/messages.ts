import { type Mention, type Message, mention } from '../base/message.js';
import type { ReadMatrixOptions, ReadResultsOptions, ReadSamplesOptions } from './types.js';

const LONGEST_QUOTE = 40;
const LONGEST_LIST = 8;

/** Names a setting both ways, since one message serves the command and the library. */
export function setting(
  option: keyof (ReadMatrixOptions & ReadSamplesOptions & ReadResultsOptions),
  value?: string | boolean,
): Message {
  const shown = value === undefined ? '' : `: ${typeof value === 'string' ? `'${value}'` : value}`;
  return mention(option, value, `${flagFor({ option, value })} (option ${option}${shown})`);
}

export function flagFor({ option, value }: Pick<Mention, 'option' | 'value'>): string {
  const flag = option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return `--${value === false ? 'no-' : ''}${flag}${typeof value === 'string' ? ` ${value}` : ''}`;
}

/** A piece of the file, short enough for a message. */
export function quote(value: { toString(): string }): string {
  const text = String(value);
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function quoteAll(values: readonly { toString(): string }[]): string {
  const shown = values.slice(0, LONGEST_LIST).map(quote).join(', ');
  return values.length > LONGEST_LIST ? `${shown} and ${values.length - LONGEST_LIST} more` : shown;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
