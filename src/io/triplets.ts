import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { complete } from '../base/task.js';
import type { CsrMatrix } from '../input/types.js';
import { assembleSparse } from '../linalg/assemble.js';
import { checkSize } from './sizes.js';

/** Gathers the entries of a sparse matrix in any order. It grows with what is read, never with what is claimed. */
export class Triplets {
  private readonly rowOf: number[] = [];
  private readonly columnOf: number[] = [];
  private readonly values: number[] = [];

  /** Adds an entry. Its row and column count from 0. */
  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.rowOf.push(row);
    this.columnOf.push(column);
    this.values.push(value);
  }

  /** Columns come out ascending within a row, and entries at one position are summed, as in SciPy. */
  toCsr(rows: number, cols: number): CsrMatrix {
    const { rowOf, columnOf, values } = this;
    checkSize(rows, cols, values.length);
    for (let entry = 0; entry < values.length; entry++) {
      if (isIndex(rowOf[entry], rows) && isIndex(columnOf[entry], cols)) continue;
      throw new InputError(message`An entry at row ${rowOf[entry] + 1}, column ${columnOf[entry] + 1} lies outside the
        ${rows}×${cols} matrix.`);
    }
    const { indptr, indices, data } = complete(
      assembleSparse(rows, cols, (visit): undefined => {
        for (let entry = 0; entry < values.length; entry++) visit(rowOf[entry], columnOf[entry], values[entry]);
      }),
    );
    const bad = data.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw notFinite(indptr.findIndex((start) => start > bad) - 1, indices[bad], data[bad]);
    return { rows, cols, indptr, indices, data };
  }
}

/** The refusal of an entry that is not finite. `row` and `column` count from 0. */
export function notFinite(row: number, column: number, value: number): InputError {
  return new InputError(`Row ${row + 1}, column ${column + 1} is ${value}: every entry must be a finite number.`);
}

/** Checks the pointers of a compressed sparse matrix, then visits each stored entry with its row (or column). */
export function forEachCompressed(
  indptr: ArrayLike<number>,
  lines: number,
  stored: number,
  visit: (line: number, entry: number) => void,
): void {
  let rising = indptr.length === lines + 1 && indptr[0] === 0 && indptr[lines] === stored;
  for (let line = 0; rising && line < lines; line++) {
    rising = Number.isInteger(indptr[line]) && indptr[line] <= indptr[line + 1];
  }
  if (!rising) throw new InputError(`indptr must hold ${lines + 1} whole numbers that rise from 0 to ${stored}.`);
  for (let line = 0; line < lines; line++) {
    for (let entry = indptr[line]; entry < indptr[line + 1]; entry++) visit(line, entry);
  }
}

function isIndex(index: number, length: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < length;
}
