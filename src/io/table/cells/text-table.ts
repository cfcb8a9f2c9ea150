import { InputError } from '../../../base/errors.js';
import type { Text } from '../../../base/message.js';
import type { Grid, Reading } from '../grid.js';
import { splitTable } from './delimited.js';
import { LongRow, TailSplitter } from './long-row.js';
import { type Abridged, IrregularTail } from './tails.js';

/** A table's text. If it is `abridged`, it lacks the tails of its lines, and `whole` decodes all of it. */
export interface TextTable {
  readonly text: string;
  readonly abridged?: Abridged;
  whole(): string;
}

/** Splits a text into cells and reads them: by the fast path if its tails prove regular, and else as a whole. */
export function readTextTable<Contents>(
  file: TextTable,
  { options, notes }: Reading,
  read: (grid: Grid, reading: Reading) => Contents,
): Contents {
  if (file.abridged) {
    const own: Text[] = [];
    try {
      const grid = withTails(splitTable(file.text, options, own), file.abridged);
      const result = read(grid, { options, notes: own });
      // A row that a rule copied or left out has yet to show that its tail is plain numbers.
      for (const row of grid.rows)
        if (row instanceof LongRow && !row.tail.isConverted) row.convertTail(new Float64Array(row.cells.length));
      notes.push(...own);
      return result;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof IrregularTail)) throw error;
    }
  }
  return read(splitTable(file.whole(), options, notes), { options, notes });
}

function withTails(grid: Grid, { tails, delimiter }: Abridged): Grid {
  const first = grid.rows.findIndex(({ line }) => tails.has(line));
  const width = grid.rows[first - 1]?.cells.length ?? 0;
  const splitter = new TailSplitter(tails.size);
  const rows = grid.rows.map((row) => {
    const tail = tails.get(row.line);
    if (tail && row.cells.length >= width) throw new IrregularTail();
    return tail ? new LongRow(row.line, row.cells, tail, width, splitter) : row;
  });
  if (grid.delimiter !== delimiter || rows.filter((row) => row instanceof LongRow).length !== tails.size)
    throw new IrregularTail();
  return { ...grid, rows, isPresumedPlain: true };
}
