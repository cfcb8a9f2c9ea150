import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import type { CsrMatrix, DenseMatrix } from '../input/types.js';
import { count, quote } from './messages.js';
import { numberOnLine, wholeNumberOnLine } from './numbers.js';
import { checkSize } from './sizes.js';
import { wordsByLine } from './text.js';
import { Triplets } from './triplets.js';

type Lines = ReturnType<typeof wordsByLine>;

interface Header {
  readonly rows: number;
  readonly cols: number;
  /** What an entry is multiplied by across the diagonal; 0 if the matrix has no symmetry. */
  readonly mirror: number;
}

const BANNER =
  /^%%?MatrixMarket\s+matrix\s+(array|coordinate)\s+(real|double|(?:unsigned-)?integer|pattern|complex)\s+(\S+)/i;
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['hermitian', 1],
  ['skew-symmetric', -1],
]);

/** Reads a Matrix Market file: an array as a dense matrix, coordinates as a sparse one. */
export function readMatrixMarket(text: string): DenseMatrix | CsrMatrix {
  const banner = text.trimStart().split('\n', 1)[0];
  const [, layout, field, symmetry] = BANNER.exec(banner.toLowerCase()) ?? [];
  const mirror = MIRRORS.get(symmetry);
  if (mirror === undefined || (layout === 'array' && field === 'pattern')) {
    throw new InputError(message`Line 1: expected a banner like "%%MatrixMarket matrix coordinate real general", but
      found ${quote(banner)}.`);
  }
  if (field === 'complex') throw new InputError('The matrix is complex, and payoffs must be real.');

  const lines = wordsByLine(text, '%');
  const sizeLine = lines.next();
  if (sizeLine.done) throw new InputError('The file ends before the line that gives the size of the matrix.');
  const { line, words } = sizeLine.value;
  expectWords(words, layout === 'array' ? ['rows', 'columns'] : ['rows', 'columns', 'entries'], line);
  const [rows, cols, entries] = words.map((word) => wholeNumberOnLine(word, line, 'a size'));
  checkSize(rows, cols, entries);
  if (mirror !== 0 && rows !== cols) {
    throw new InputError(`Line ${line}: a ${symmetry} matrix must be square, but this one is ${rows}×${cols}.`);
  }
  const header = { rows, cols, mirror };
  return layout === 'array' ? readArray(lines, header) : readCoordinates(lines, header, entries, field === 'pattern');
}

function readArray(lines: Lines, { rows, cols, mirror }: Header): DenseMatrix {
  const values: number[] = [];
  for (const { line, words } of lines) for (const word of words) values.push(numberOnLine(word, line));
  expectEntries(mirror === 0 ? rows * cols : (rows * (rows + mirror)) / 2, values.length);
  const data = new Float64Array(rows * cols);
  let next = 0;
  for (let column = 0; column < cols; column++) {
    const firstStored = mirror === 0 ? 0 : column + (mirror < 0 ? 1 : 0);
    for (let row = firstStored; row < rows; row++, next++) {
      data[row * cols + column] = values[next];
      if (mirror !== 0) data[column * cols + row] = mirror * values[next];
    }
  }
  return { rows, cols, data };
}

function readCoordinates(lines: Lines, { rows, cols, mirror }: Header, entries: number, pattern: boolean): CsrMatrix {
  const triplets = new Triplets();
  let found = 0;
  let storedSide = 0;
  for (const { line, words } of lines) {
    expectWords(words, pattern ? ['row', 'column'] : ['row', 'column', 'value'], line);
    const row = wholeNumberOnLine(words[0], line, 'a row');
    const column = wholeNumberOnLine(words[1], line, 'a column');
    if (row < 1 || row > rows || column < 1 || column > cols) {
      throw new InputError(message`Line ${line}: row ${row}, column ${column} lies outside the ${rows}×${cols} matrix.
        Positions count from 1.`);
    }
    const value = pattern ? 1 : numberOnLine(words[2], line);
    triplets.add(row - 1, column - 1, value);
    found++;

    const side = Math.sign(row - column);
    if (mirror < 0 && side === 0 && value !== 0) {
      throw new InputError(`Line ${line}: a skew-symmetric matrix has only zeros on its diagonal.`);
    }
    if (mirror === 0 || side === 0) continue;
    if (side === -storedSide) {
      throw new InputError(message`Line ${line}: entries stand on both sides of the diagonal, so mirroring could count
        them twice. List one triangle, or change the banner to "general".`);
    }
    storedSide = side;
    triplets.add(column - 1, row - 1, mirror * value);
  }
  expectEntries(entries, found);
  return triplets.toCsr(rows, cols);
}

function expectWords(words: readonly string[], meanings: readonly string[], line: number): void {
  if (words.length === meanings.length) return;
  throw new InputError(`Line ${line}: expected "${meanings.join(' ')}", but found ${quote(words.join(' '))}.`);
}

function expectEntries(promised: number, found: number): void {
  if (promised !== found) {
    throw new InputError(`The header promises ${count(promised, 'value')}, but the file holds ${found}.`);
  }
}
