import { joinBytes } from '../../bytes.js';
import { scanDecimal } from '../../decimal-bytes.js';
import { plainNumber } from '../../numbers.js';

// A large table is nearly all plain numbers, which as strings would take many times the matrix's memory. So past its
// first lines, only the start of each line is decoded. The rest, its tail, is presumed to be as many numbers as the
// lines above have, and is converted straight from the bytes. If one is not, the file is read again, whole.

/** The first lines, up to this many bytes or lines, are decoded whole because they show the layout. */
const HEAD = { bytes: 2 ** 18, lines: 64 };
/** Each line keeps this many cells as text, and has a tail only if at least `LEAST_BYTES` follow them. */
const LEADING_CELLS = 14;
const LEAST_BYTES = 32;

const [NEWLINE, RETURN, SPACE, QUOTE, POINT] = [10, 13, 32, 34, 46];
const decoder = new TextDecoder();

/** The fast path gives up with this error, and the file is then read again, whole. */
export class IrregularTail extends Error {}

/** The last cells of a line, still as bytes. */
export class Tail {
  isConverted = false;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly separator: number,
  ) {}

  get hasPoint(): boolean {
    return this.bytes.includes(POINT);
  }

  lastCell(): string {
    return decoder.decode(this.bytes.subarray(this.bytes.lastIndexOf(this.separator) + 1));
  }

  cells(): string[] {
    const text = decoder.decode(this.bytes);
    return this.separator === SPACE ? text.trim().split(/ +/) : text.split(String.fromCharCode(this.separator));
  }

  /** @throws IrregularTail unless it is `out.length` plain numbers. */
  convert(out: Float64Array): void {
    const { bytes, separator } = this;
    let text: string | undefined;
    let at = 0;
    for (let index = 0; index < out.length; index++) {
      while (bytes[at] === SPACE) at++;
      const start = at;
      at = scanDecimal(bytes, start, out, index);
      if (Number.isNaN(out[index])) {
        text ??= decoder.decode(bytes);
        out[index] = plainNumber(text.slice(start, at));
      }
      const endsCell = index === out.length - 1 ? at === bytes.length : bytes[at++] === separator;
      if (!endsCell || Number.isNaN(out[index])) throw new IrregularTail();
    }
    this.isConverted = true;
  }
}

/** A file with its tails cut out, and the tails by their line numbers, from 1. */
export interface Abridged {
  readonly bytes: Uint8Array;
  readonly tails: ReadonlyMap<number, Tail>;
  readonly delimiter: string;
}

/** Cuts the tails out of a large file. The result is undefined if the file has none. */
export function abridge(bytes: Uint8Array): Abridged | undefined {
  if (bytes.length < 8 * HEAD.bytes) return undefined;
  const tails = new Map<number, Tail>();
  const pieces: Uint8Array[] = [];
  let [kept, separator] = [0, 0];
  for (let start = 0, line = 1; start < bytes.length; line++) {
    const next = bytes.indexOf(NEWLINE, start) + 1 || bytes.length + 1;
    let end = next - 1;
    while (end > start && (bytes[end - 1] === RETURN || bytes[end - 1] === SPACE)) end--;
    if (line > HEAD.lines || (line > 4 && start > HEAD.bytes)) {
      separator ||= lastSeparator(bytes.subarray(Math.max(end - 64, start), end));
      const cut = afterLead(bytes, start, end, separator);
      if (end - cut > LEAST_BYTES) {
        tails.set(line, new Tail(bytes.subarray(cut + 1, end), separator));
        pieces.push(bytes.subarray(kept, cut));
        kept = end;
      }
    }
    start = next;
  }
  const delimiter = separator === SPACE ? 'space' : String.fromCharCode(separator);
  return tails.size > 0 ? { bytes: joinBytes([...pieces, bytes.subarray(kept)]), tails, delimiter } : undefined;
}

/** The separator between the numbers that end a line, or 0 unless they are plain numbers with one separator. */
function lastSeparator(bytes: Uint8Array): number {
  return /^[\d.eE+ -]*?([,;\t]| (?!.*[,;\t]))(?:[\d.eE+ -]|\1)+$/.exec(decoder.decode(bytes))?.[1].charCodeAt(0) ?? 0;
}

/** The position of the separator after a line's leading cells, or `end` if there is none. */
function afterLead(bytes: Uint8Array, start: number, end: number, separator: number): number {
  let inQuotes = false;
  for (let at = start + 1, cells = 0; at < end && separator !== 0; at++) {
    if (bytes[at - 1] === QUOTE) inQuotes = !inQuotes;
    if (bytes[at] === separator && bytes[at - 1] !== SPACE && !inQuotes && ++cells === LEADING_CELLS) return at;
  }
  return end;
}
