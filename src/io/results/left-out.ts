import type { Text } from '../../base/message.js';

/** Why an entry of a file counts as no game. */
export type Omission = 'no result' | 'a forfeit' | 'a bye or a missing player';

const AWARDED = /^\s*(?:forfeit(?:ed)?|walk ?over|w\/o)\s*$/i;
const UNPLAYED =
  /^\s*(?:no (?:result|contest)|not (?:started|played)|abandoned|aborted|cancell?ed|postponed|scheduled|unfinished|unplayed|void)\s*$/i;

/** Reads the words that mark a row as no game, in whichever column they stand. */
export function omissionIn(text: string): Omission | undefined {
  if (UNPLAYED.test(text)) return 'no result';
  return AWARDED.test(text) ? 'a forfeit' : undefined;
}

/** Counts the entries that are no games, so that one note can report each kind. */
export class LeftOut {
  private readonly kinds = new Map<Omission, { readonly place: string; count: number }>();

  add(reason: Omission, place: string): void {
    const kind = this.kinds.get(reason) ?? { place, count: 0 };
    kind.count++;
    this.kinds.set(reason, kind);
  }

  report(notes: Text[]): void {
    for (const [reason, { place, count }] of this.kinds)
      notes.push(
        count === 1
          ? `1 entry with ${reason} was left out, at ${place}.`
          : `${count} entries with ${reason} were left out, the first at ${place}.`,
      );
  }
}
