import { strFromU8, strToU8, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../../errors.js';
import { unzip } from '../../archive.js';
import { causeOf } from '../../messages.js';
import type { Cell } from '../cell.js';
import { extentOf, hasHiddenCells, hasNumberCells, withErrorsAsText, zeroResults } from './sheet-xml.js';

/** read-excel-file fills the rectangle from A1 to the farthest cell, however empty it is. */
const MAX_SHEET_CELLS = 2 ** 26;
const EMPTY_SHEET = '<worksheet><sheetData/></worksheet>';

/** One tab of a workbook. A chart has no cells, and neither has a sheet with a fault. */
export interface Sheet {
  readonly name: string;
  readonly cells: readonly (readonly Cell[])[];
  readonly hidden: boolean;
  /** Why the sheet was not read, and whether it may hold a table. It matters only if the sheet is wanted. */
  readonly fault?: { readonly message: string; readonly hasNumbers: boolean };
  /** What to tell the user if this sheet is read. */
  readonly notes: readonly string[];
}

type Parts = Record<string, Uint8Array>;

/** Every tab of an .xlsx workbook, in order. */
export async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  const parts = unzip(bytes, (name) => /\.(?:xml|rels)$/.test(name));
  try {
    const workbook = textOf(parts, 'xl/workbook.xml');
    const links = tagsOf(textOf(parts, 'xl/_rels/workbook.xml.rels'), 'Relationship');
    const awaitsCalculation = /\bfullCalcOnLoad="(?:1|true)"/.test(workbook);
    const tabs = tagsOf(workbook, 'sheet').map(({ id, state }) => {
      const link = links.find(({ Id }) => Id === id);
      if (!link?.Target) throw new Error('a sheet is missing');
      const hidden = /hidden/i.test(state ?? '');
      if (/\/(?:chart|dialog|\w*macro)sheet$/i.test(link.Type ?? '')) return { hidden, notes: [], isChart: true };
      const path = link.Target.startsWith('/') ? link.Target.slice(1) : `xl/${link.Target}`;
      return { hidden, ...prepareSheet(parts, path, awaitsCalculation), isChart: false };
    });
    const sheets = await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    if (sheets.length !== tabs.length) throw new Error('a sheet is missing');
    return tabs.map(({ isChart, ...tab }, at) => {
      const { sheet, data } = sheets[at];
      if (!isChart && !Array.isArray(data)) throw new Error('a sheet is missing');
      return { ...tab, name: sheet, cells: isChart ? [] : data.map((values) => values.map(toCell)) };
    });
  } catch (error) {
    throw new InputError(`The workbook cannot be read (${causeOf(error)}). Save it again as .xlsx or CSV.`);
  }
}

/** Rewrites a sheet's part so that read-excel-file neither loses cells nor runs out of memory. */
function prepareSheet(parts: Parts, path: string, awaitsCalculation: boolean): Pick<Sheet, 'fault' | 'notes'> {
  const xml = textOf(parts, path);
  const { rows, columns } = extentOf(xml);
  if (rows * columns > MAX_SHEET_CELLS) {
    parts[path] = strToU8(EMPTY_SHEET);
    const message = `spans ${rows} rows and ${columns} columns, which is too large: the limit is ${MAX_SHEET_CELLS} cells`;
    return { fault: { message, hasNumbers: hasNumberCells(xml) }, notes: [] };
  }
  // XlsxWriter saves 0 for each formula that it was given no result for, and asks for a calculation on opening.
  const zeros = awaitsCalculation ? zeroResults(xml) : 'none';
  parts[path] = strToU8(withErrorsAsText(xml, zeros === 'all'));
  const notes: string[] = [];
  if (zeros === 'some') {
    notes.push('Formulas saved as 0 may never have been calculated. To be sure, open and save the file in Excel.');
  }
  if (hasHiddenCells(xml)) notes.push('The sheet has hidden rows or columns, which were read like the others.');
  return { notes };
}

function textOf(parts: Parts, path: string): string {
  if (!Object.hasOwn(parts, path)) throw new Error(`${path} is missing`);
  return strFromU8(parts[path]);
}

/** The attributes, without their prefixes, of each tag with this name. */
function tagsOf(xml: string, name: string): Partial<Record<string, string>>[] {
  const tags = xml.match(new RegExp(`<(?:\\w+:)?${name}(?:\\s+[\\w:]+\\s*=\\s*(?:"[^"]*"|'[^']*'))+`, 'g')) ?? [];
  return tags.map((tag) =>
    Object.fromEntries(Array.from(tag.matchAll(/(\w+)\s*=\s*(["'])(.*?)\2/gs), ([, key, , value]) => [key, value])),
  );
}

function toCell(value: unknown): Cell {
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '') ?? '#DATE!';
  return typeof value === 'number' && Number.isFinite(value) ? value : String(value ?? '');
}
