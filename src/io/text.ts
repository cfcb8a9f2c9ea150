import { InputError } from '../base/errors.js';
import { message, type Text } from '../base/message.js';
import { quote, setting } from './messages.js';

const FALLBACK_ENCODING = 'windows-1252';

/** Decodes a text file. Lines end in `\n`; a byte-order mark and a Markdown fence around the text are gone. */
export function decodeText(contents: Uint8Array | string, encoding: string | undefined, notes: Text[]): string {
  let text = typeof contents === 'string' ? contents : decodeBytes(contents, encoding, notes);
  text = text.replace(/^\uFEFF+/, '');
  if (text.includes('\r')) text = text.replace(/\r\r\n|\r\n?/g, '\n');
  if (text.trimStart().startsWith('```')) text = text.replace(/^[ \t]*```.*$/gm, '');
  if (!/\S/.test(text)) throw new InputError('The file is empty.');
  return text;
}

/** The line, from 1, on which a position of the text lies. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The words of each line that has any, up to its comment. */
export function* wordsByLine(text: string, commentMark: string): Generator<{ line: number; words: string[] }> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const lineEnd = text.indexOf('\n', start);
    const end = lineEnd < 0 ? text.length : lineEnd;
    const content = text.slice(start, end).split(commentMark, 1)[0].trim();
    if (content) yield { line, words: content.split(/\s+/) };
    start = end + 1;
  }
}

function decodeBytes(bytes: Uint8Array, chosen: string | undefined, notes: Text[]): string {
  const named = chosen === undefined ? undefined : standardName(chosen);
  // Plain "utf-16" leaves the byte order open.
  const known =
    markedEncoding(bytes) ?? (named === 'utf-16' ? unmarkedUtf16(bytes) : undefined) ?? named ?? unmarkedUtf16(bytes);
  const text = tryDecode(bytes, known ?? 'utf-8');
  if (text !== undefined) return text;
  if (known)
    throw new InputError(message`The file is not valid ${known}. Save it as UTF-8, or set ${setting('encoding')}.`);
  if (bytes.includes(0)) throw new InputError('The file is neither text nor in a binary format that can be read.');

  // Digits are the same in every code page, so a wrong guess can spoil only the labels.
  const guess = tryDecode(bytes, FALLBACK_ENCODING) ?? '';
  const line = lineAt(guess, guess.search(/\P{ASCII}/u));
  notes.push(message`The file is not UTF-8 and was read as ${FALLBACK_ENCODING}. If labels look wrong (see line
    ${line}), name its code page with ${setting('encoding')}.`);
  return guess;
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  const utf32 = bytes[0] === 0 ? bytes[1] === 0 && bytes[2] === 0xfe : bytes[0] === 0xff && bytes[2] + bytes[3] === 0;
  if (utf32) throw new InputError('The file is UTF-32 text. Save it as UTF-8.');
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

/** Digits and separators in UTF-16 leave every other byte zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = decoderFor(encoding);
  try {
    // Unless it streams, Node 20 decodes windows-1252 as Latin-1 and loses its dashes, quotes and euro sign.
    if (decoder.encoding === 'windows-1252') return decoder.decode(bytes, { stream: true });
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Maps the names that Windows and Python use, without hyphens and underscores, to the Encoding Standard's. */
const ALIASES = new Map([
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['latin1', 'latin1'],
  ['macroman', 'macintosh'],
  ['shiftjis', 'shift_jis'],
  ['utf8sig', 'utf-8'],
  ['utf8bom', 'utf-8'],
  ['utf16', 'utf-16'],
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
]);

function standardName(encoding: string): string {
  return ALIASES.get(encoding.toLowerCase().replace(/[-_ ]/g, '')) ?? encoding.replaceAll('_', '-');
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(message`The encoding ${quote(encoding)} is unknown. Give ${setting('encoding')} a name such as
      utf-8, windows-1251, gbk or shift_jis.`);
  }
}
