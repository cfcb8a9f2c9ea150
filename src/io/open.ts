import { InputError } from '../base/errors.js';
import { message, type Text } from '../base/message.js';
import { gunzip, zipNames } from './archive.js';
import { startsLikeJson } from './json/relaxed.js';
import { setting } from './messages.js';
import { NPY_MAGIC } from './npy.js';
import { refuseProgram } from './programs.js';
import { MAX_FILE_BYTES } from './sizes.js';
import { abridge } from './table/cells/tails.js';
import type { TextTable } from './table/cells/text-table.js';
import { decodeText } from './text.js';
import type { FileContents, ReadMatrixOptions, ReadOptions, ReadSamplesOptions } from './types.js';

type Format = NonNullable<ReadOptions['format']>;
type BinaryFormat = 'xlsx' | 'npy' | 'npz';
type TextFormat = Exclude<Format, BinaryFormat>;
type AnyOptions = ReadMatrixOptions & ReadSamplesOptions;

/** A file whose format is known. */
export type OpenFile = { format: BinaryFormat; bytes: Uint8Array } | ({ format: TextFormat } & TextTable);

/** Formats that people try, by their first bytes, and what to do instead. */
const UNREADABLE: readonly (readonly [magic: string, what: string])[] = [
  ['\xd0\xcf\x11\xe0', 'an .xls workbook, or one with a password. Save it as plain .xlsx or CSV'],
  ['MATLAB ', 'a MATLAB .mat file. Save the matrix with writematrix'],
  ['\x89HDF', 'an HDF5 file. Save the matrix as .npy or CSV'],
  ['PAR1', 'a Parquet file. Save the table as CSV'],
  ['%PDF', 'a PDF. Copy the table into a spreadsheet'],
  ['BZh91AY', 'compressed with bzip2. Unpack it first'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first'],
  ['version https://git-lfs', 'a Git LFS pointer. Fetch the file with git lfs pull'],
];

/** The longest string that V8 can hold. */
const MAX_TEXT_BYTES = 2 ** 29 - 24;

const CELL_OPTIONS = ['decimal', 'header', 'skipRows', 'pairs', 'range'] as const;
const RECORD_OPTIONS = ['rowLabels', 'label', 'ignore', 'long', 'fill'] as const;
/** These options apply to a few formats only. Elsewhere they are refused, since ignoring them would mislead. */
const OWN_OPTIONS: Partial<Record<Format, readonly (keyof AnyOptions)[]>> = {
  table: [...CELL_OPTIONS, ...RECORD_OPTIONS, 'delimiter'],
  xlsx: [...CELL_OPTIONS, ...RECORD_OPTIONS, 'sheet'],
  npz: ['array'],
  json: RECORD_OPTIONS,
};

/** Unpacks and decodes a file, and tells its format: by the contents first, since names often lie. */
export function openFile(contents: FileContents, options: AnyOptions, notes: Text[]): OpenFile {
  const file = identify(unpacked(contents), options, notes);
  const own = OWN_OPTIONS[file.format] ?? [];
  const misplaced = Object.values(OWN_OPTIONS)
    .flat()
    .find((option) => options[option] !== undefined && !own.includes(option));
  if (misplaced) throw new InputError(message`${setting(misplaced)} does not apply to the format ${file.format}.`);
  return file;
}

function unpacked(contents: FileContents): Uint8Array | string {
  if (typeof contents === 'string') return contents;
  let bytes: Uint8Array;
  if (ArrayBuffer.isView(contents)) bytes = new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  else if (contents instanceof ArrayBuffer) bytes = new Uint8Array(contents);
  else throw new InputError('Give the contents as a Uint8Array, an ArrayBuffer or a string: await file.arrayBuffer().');
  return startsWith(bytes, '\x1f\x8b') ? gunzip(bytes) : bytes;
}

function identify(contents: Uint8Array | string, options: ReadOptions, notes: Text[]): OpenFile {
  const format = options.format ?? (typeof contents === 'string' ? undefined : binaryFormat(contents));
  if (format === 'xlsx' || format === 'npy' || format === 'npz') {
    if (typeof contents === 'string') throw new InputError(`The format ${format} is binary: give bytes, not a string.`);
    return { format, bytes: contents };
  }
  if (typeof contents !== 'string') checkFileSize(contents, contents.length, format);
  const abridged = typeof contents === 'string' || options.encoding ? undefined : abridge(contents);
  const text = decodeText(abridged?.bytes ?? contents, options.encoding, notes);
  const whole = (): string => (abridged ? decodeText(contents, undefined, []) : text);
  const told = format ?? textFormat(text, options.name ?? '');
  return told === 'table' ? { format: told, text, abridged, whole } : { format: told, text: whole(), whole };
}

/** Refuses a file that is too large, going by its first bytes and its length: so it need not be loaded first. */
export function checkFileSize(head: Uint8Array, length: number, format?: Format): void {
  const isBinary =
    ['xlsx', 'npy', 'npz'].includes(format ?? '') ||
    (!format && ['PK', NPY_MAGIC].some((magic) => startsWith(head, magic)));
  if (length > MAX_FILE_BYTES)
    throw new InputError(`The file has ${length} bytes, which is too large: the limit is 2 GiB.`);
  if (length > MAX_TEXT_BYTES && !isBinary && !startsWith(head, '\x1f\x8b'))
    throw new InputError('The file is too large to read as text (over 512 MiB). Save it as .npy or .npz.');
}

function startsWith(bytes: Uint8Array, magic: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, magic.length)) === magic;
}

function binaryFormat(bytes: Uint8Array): BinaryFormat | undefined {
  if (startsWith(bytes, NPY_MAGIC)) return 'npy';
  if (startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06')) {
    const names = zipNames(bytes);
    if (names.includes('content.xml') || names.includes('xl/workbook.bin')) {
      throw new InputError('This is an .ods or .xlsb workbook. Save it as .xlsx or CSV.');
    }
    return names.includes('[Content_Types].xml') ? 'xlsx' : 'npz';
  }
  const unreadable = UNREADABLE.find(([magic]) => startsWith(bytes, magic));
  if (unreadable) throw new InputError(`This is ${unreadable[1]}.`);
  return undefined;
}

function textFormat(text: string, name: string): TextFormat {
  const head = text.trimStart().slice(0, 2 ** 16);
  if (/^%%?MatrixMarket/i.test(head)) return 'mtx';
  if (/^[NE]FG\s+\d\s+[RD]\b/i.test(head)) return /^N/i.test(head) ? 'nfg' : 'efg';
  if (/^\[(?:Event|White) +".*"\s*\]/m.test(head)) return 'pgn';
  if (startsLikeJson(head)) return 'json';
  if (/^<(?:!doctype|html|\?xml)/i.test(head))
    throw new InputError('This is a web page or XML. Save the table as CSV.');
  const extension = /\.(\w+)(?:\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
  refuseProgram(head, extension);
  if (extension === 'json' || extension === 'mtx' || extension === 'nfg' || extension === 'efg') return extension;
  if (extension === 'pgn') return extension;
  if (['libsvm', 'svm', 'svmlight'].includes(extension)) return 'libsvm';
  // One such line could be a title with a time in it, so most lines must agree.
  const lines = head.split('\n', 50).filter((line) => /^\s*[^\s#]/.test(line));
  const sparse = lines.filter(isLibsvmLine);
  const lone = lines.filter((line) => !/\S[\s,;|]+\S/.test(line));
  return sparse.length > 0 && 2 * (sparse.length + lone.length) > lines.length ? 'libsvm' : 'table';
}

/** A table's label can hold a time or a ratio, as in "Mon 10:00", but plain cells follow it. */
function isLibsvmLine(line: string): boolean {
  const [label, ...features] = line.split('#', 1)[0].trim().split(/\s+/, 8);
  // After a numeric label, a comma is a misplaced decimal mark, which the LIBSVM reader reports.
  const feature = /^[+-]?\d+$/.test(label) ? /^(?:qid|\d+):[^,;|]+(?:,\d+)?$/ : /^(?:qid|\d+):[^,;|]+$/;
  return !/[,;|]/.test(label) && features.length > 0 && features.every((word) => feature.test(word));
}
