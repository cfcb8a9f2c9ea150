import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import type { MatchResult } from '../../problems/ranking/types.js';
import { recordsGrid } from '../json/frame.js';
import { isObject, parseJson } from '../json/parse.js';
import { quoteAll, setting } from '../messages.js';
import type { OpenFile } from '../open.js';
import { isBlank, labelOf } from '../table/cell.js';
import { splitTable } from '../table/cells/delimited.js';
import { withinRange } from '../table/cells/range.js';
import type { Grid, Row } from '../table/grid.js';
import { withoutRules } from '../table/shape/ruled-lines.js';
import { readSheet } from '../xlsx/workbook.js';
import { findColumns, namedColumns, type ResultsReading } from './columns.js';
import { crossTableResults } from './cross-table.js';
import { listResults } from './list.js';
import { withOneSpelling } from './names.js';
import { pgnResults } from './pgn.js';

const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 50;

/** The results in a file of any format that can hold them. */
export function resultsOf(file: OpenFile, reading: ResultsReading): MatchResult[] {
  const [named] = namedColumns(reading.options);
  if (file.format === 'pgn' && named)
    throw new InputError(message`${setting(named)} does not apply to PGN, which has no columns.`);
  const results =
    file.format === 'pgn' ? pgnResults(file.text, reading.notes) : gridResults(gridOf(file, reading), reading);
  if (results.length === 0) throw new InputError('The file holds no finished game.');
  return withOneSpelling(results, reading.notes);
}

function gridResults(whole: Grid, reading: ResultsReading): MatchResult[] {
  const ranged = withinRange(whole, reading);
  const grid = { ...ranged, rows: withoutRules(ranged).rows.filter((row) => !isComment(row)) };
  const crossed = namedColumns(reading.options).length === 0 && crossTableResults(grid, reading);
  if (crossed) return crossed;
  const columns = findColumns(grid, reading);
  if (columns) return listResults(grid, columns, reading);
  const top = grid.rows.find(({ cells }) => cells.length > 1) ?? grid.rows[0];
  throw new InputError(message`No two columns of players were found among ${quoteAll(top?.cells.map(labelOf) ?? [])}, and
    no cross-table. Name them with ${setting('first')} and ${setting('second')}, or with ${setting('winner')} and
    ${setting('loser')}. A table of standings cannot be ranked, since it does not say who beat whom.`);
}

/** A header may start with a cell "#", and a player's name with that mark, so a comment has a space after it. */
function isComment({ cells }: Row): boolean {
  return typeof cells[0] === 'string' && /^(?:#|\/\/) +\S/.test(cells[0]) && cells.slice(2).every(isBlank);
}

function gridOf(file: OpenFile, { options, notes }: ResultsReading): Grid {
  if (file.format === 'xlsx') return readSheet(file.bytes, options, notes);
  if (file.format === 'json') return jsonGrid(file.text);
  // A cross-table of scores such as 2:1 looks like LIBSVM.
  if (file.format !== 'table' && file.format !== 'libsvm')
    throw new InputError(`Results are read from tables, workbooks, JSON and PGN, but this is ${file.format}.`);
  const text = file.whole();
  const delimiter = options.delimiter ?? (/^"?sep=/i.test(text) ? undefined : delimiterOf(text, options.skipRows));
  return splitTable(text, { ...options, delimiter }, notes);
}

/** A log may have no numbers to go by, so its delimiter is the one that most lines have equally often. */
function delimiterOf(text: string, skipped = 0): string {
  const lines = text
    .split('\n', skipped + SAMPLE_LINES)
    .slice(skipped)
    .join('\n')
    .replace(/"[^"]*"/g, '""')
    .split('\n');
  const agreeing = DELIMITERS.map((delimiter) => {
    const counts = lines.map((line) => line.split(delimiter).length).filter((cells) => cells > 1);
    return Math.max(0, ...counts.map((cells) => counts.filter((other) => other === cells).length));
  });
  const most = Math.max(...agreeing);
  // One line with a comma in it may be a title above columns that are aligned with spaces.
  return most > 1 || (most === 1 && lines.filter((line) => !isBlank(line)).length < 3)
    ? DELIMITERS[agreeing.indexOf(most)]
    : 'space';
}

/** Reads records, which may stand one on a line or under one key, or pandas' `split` form. */
function jsonGrid(text: string): Grid {
  const json = recordsByLine(text) ?? parseJson(text);
  if (isObject(json) && Array.isArray(json.columns) && Array.isArray(json.data) && json.data.every(Array.isArray)) {
    const rows = [json.columns, ...json.data].map((cells: unknown[], line) => ({
      line,
      cells: cells.map((cell) => String(cell ?? '')),
    }));
    return { rows, placeOf: ({ line }, column) => `record ${line}, column ${column + 1}` };
  }
  const grids = isObject(json) ? Object.values(json).flatMap((value) => recordsGrid(value) ?? []) : [];
  const grid = grids.length === 1 ? grids[0] : recordsGrid(isObject(json) && grids.length === 0 ? [json] : json);
  if (grid) return grid;
  throw new InputError('In JSON, give one list of records, such as [{ "first": "a", "second": "b", "winner": "a" }].');
}

/** This is the fast path for JSON lines. The general parser reports any fault. */
function recordsByLine(text: string): unknown[] | undefined {
  const lines = text.split('\n').filter((line) => !isBlank(line));
  try {
    return lines.length > 1 ? lines.map((line) => JSON.parse(line)) : undefined;
  } catch {
    return undefined;
  }
}
