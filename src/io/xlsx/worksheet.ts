import { type Cell, UNCALCULATED } from '../table/cell.js';
import { columnNumber } from '../table/cells/range.js';
import { cellValue, childOf, type SharedParts } from './values.js';
import { isTrue, parseXml, type XmlElement } from './xml.js';

/** A sheet's cells are limited, since its grid fills the rectangle from A1 to the farthest cell, however empty. */
const MAX_SHEET_CELLS = 2 ** 26;

export interface Worksheet {
  /** The cells by rows. A sheet with a fault has none. */
  readonly cells: readonly (readonly Cell[])[];
  /** Why the sheet was not read, and whether it may hold a table. It matters only if the sheet is wanted. */
  readonly fault?: { readonly message: string; readonly hasNumbers: boolean };
  /** What to tell the user if this sheet is read. */
  readonly notes: readonly string[];
}

/** Reads the part of a workbook that holds one sheet's cells. */
export function readWorksheet(part: Uint8Array, shared: SharedParts): Worksheet {
  const filled = new Map<number, Cell[]>();
  const zeroResults: [cells: Cell[], at: number][] = [];
  let [line, rows, columns] = [0, 0, 0];
  let [hasOtherResults, hasHiddenCells] = [false, false];

  function readRow({ attributes, children }: XmlElement): void {
    // A row or a cell with no reference follows the one before it.
    [, line] = placeOf(attributes.r, 0, line + 1);
    let column = 0;
    for (const cell of children.filter(({ name }) => name === 'c')) {
      [column, line] = placeOf(cell.attributes.r, column + 1, line);
      const value = cellValue(cell, shared);
      if (value === '') continue;
      const cells = filled.get(line) ?? [];
      if (cells[column - 1] !== undefined) throw new Error(`row ${line} has two cells in column ${column}`);
      cells[column - 1] = value;
      filled.set(line, cells);
      [rows, columns] = [Math.max(rows, line), Math.max(columns, column)];
      if (!childOf(cell, 'f') || value === UNCALCULATED) continue;
      if (value === 0) zeroResults.push([cells, column - 1]);
      else hasOtherResults = true;
    }
  }

  parseXml(part, (element, parent) => {
    const isRow = element.name === 'row' && parent.name === 'sheetData';
    if (isRow || element.name === 'col') hasHiddenCells ||= isTrue(element.attributes.hidden);
    if (isRow) readRow(element);
    return isRow;
  });
  if (rows * columns > MAX_SHEET_CELLS) {
    const message = `spans ${rows} rows and ${columns} columns, which is too large: the limit is ${MAX_SHEET_CELLS} cells`;
    const hasNumbers = [...filled.values()].some((cells) => Object.values(cells).some(Number.isFinite));
    return { cells: [], fault: { message, hasNumbers }, notes: [] };
  }
  const notes: string[] = [];
  // XlsxWriter saves 0 for each formula that it was given no result for, and asks for a calculation on opening.
  if (shared.awaitsCalculation && zeroResults.length > 0) {
    if (hasOtherResults)
      notes.push('Formulas saved as 0 may never have been calculated. To be sure, open and save the file in Excel.');
    else for (const [cells, at] of zeroResults) cells[at] = UNCALCULATED;
  }
  if (hasHiddenCells) notes.push('The sheet has hidden rows or columns, which were read like the others.');
  const padded = (cells: readonly Cell[] = []): Cell[] => Array.from({ length: columns }, (_, at) => cells[at] ?? '');
  return { cells: Array.from({ length: rows }, (_, at) => padded(filled.get(at + 1))), notes };
}

/** The column and the line, from 1, of a reference such as B7. The given ones stand for what it leaves out. */
function placeOf(reference: string | undefined, column: number, line: number): [column: number, line: number] {
  const [, letters, digits] = /^([a-z]{0,3})([1-9]\d{0,6})?$/i.exec(reference ?? '') ?? [];
  if (letters === undefined) throw new Error(`no cell is called ${reference}`);
  return [columnNumber(letters) || column, Number(digits ?? line)];
}
