/** A mention marks where a message names an option, so that a program can put its own flag or control there. */
export interface Mention {
  readonly option: string;
  readonly value?: string | boolean;
  /** The words are `message.slice(start, end)`. */
  readonly start: number;
  readonly end: number;
}

/** A sentence, and the options that it names. */
export interface Message {
  readonly message: string;
  readonly mentions: readonly Mention[];
}

export type Text = string | Message;

export function mention(
  option: string,
  value?: Mention['value'],
  words: string = value ? `${option} '${value}'` : option,
): Message {
  return { message: words, mentions: [{ option, value, start: 0, end: words.length }] };
}

/** A template tag that keeps the mentions of what it is filled with. A line break and its indent count as one space. */
export function message(strings: TemplateStringsArray, ...fills: (Text | number | undefined)[]): Message {
  const parts = strings.flatMap((text: string, k: number): (Text | number)[] => [
    text.replace(/\n +/g, ' '),
    fills[k] ?? '',
  ]);
  return joined(parts, '');
}

export function joined(parts: readonly (Text | number)[], separator = ' '): Message {
  let text = '';
  const mentions: Mention[] = [];
  for (const [k, part] of parts.entries()) {
    if (k > 0) text += separator;
    const own = typeof part === 'object' ? part : { message: String(part), mentions: [] };
    for (const at of own.mentions) mentions.push({ ...at, start: at.start + text.length, end: at.end + text.length });
    text += own.message;
  }
  return { message: text, mentions };
}

/** Gives a result its sentences as strings, and their mentions in a field that copies and JSON leave out. */
export function withTexts<Result extends object, Key extends string>(
  result: Result,
  key: Key,
  texts: readonly Text[],
): Result & Record<Key, string[]> {
  const messages = texts.map((text: Text): Message => joined([text]));
  Object.defineProperty(result, 'mentions', { value: messages.map((own: Message): unknown => own.mentions) });
  const withKey = result as Result & Record<Key, string[]>;
  (withKey as Record<Key, string[]>)[key] = messages.map((own: Message): string => own.message);
  return withKey;
}

/** Returns a message with each option that it names spelled another way. */
export function reword(
  text: string,
  mentions: readonly Mention[] | undefined,
  spell: (mention: Mention) => string | undefined,
): string {
  const replace = (sofar: string, at: Mention): string =>
    sofar.slice(0, at.start) + (spell(at) ?? text.slice(at.start, at.end)) + sofar.slice(at.end);
  return (mentions ?? []).reduceRight(replace, text);
}
