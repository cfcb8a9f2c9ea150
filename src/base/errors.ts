import { joined, type Mention, type Text } from './message.js';

/** The input is invalid. The message names the argument and the position, and says how to correct it. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  /** The options that the message names. */
  readonly mentions: readonly Mention[];

  constructor(text: Text = '', options?: ErrorOptions) {
    const { message, mentions } = joined([text]);
    super(message, options);
    this.mentions = mentions;
  }
}
