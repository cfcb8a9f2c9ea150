import { joined, type Mention, type Text } from './message.js';

/** Bad input. The message names the argument, the position and the mend. */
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
