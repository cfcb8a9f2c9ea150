import { UNCALCULATED } from '../cell.js';

const FORMULA_CELL = /<c (r="\w+")([^<>]*)><f[^<>]*?(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v>([^<]*)<\/v>)?<\/c>/g;

/** The rectangle from A1 to a sheet's farthest cell. */
export function extentOf(xml: string): { rows: number; columns: number } {
  let rows = 0;
  let columns = 1;
  for (const [, letters, row, selfClosing] of xml.matchAll(/\sr="([A-Z]*)(\d+)"[^<>]*?(\/?)>/g)) {
    rows = Math.max(rows, Number(row));
    if (selfClosing) continue;
    columns = Math.max(columns, columnNumber(letters));
  }
  return { rows, columns };
}

/** From 1 for A; 0 for no letters. */
export function columnNumber(letters: string): number {
  return [...letters.toUpperCase()].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0);
}

export function hasNumberCells(xml: string): boolean {
  return /<(?:\w+:)?c\b(?![^<>]*\bt="[^n])[^<>]*(?<!\/)>/.test(xml);
}

export function hasHiddenCells(xml: string): boolean {
  return /<(?:\w+:)?(?:row|col)\s[^<>]*\bhidden="(?:1|true)"/.test(xml);
}

/** How many of a sheet's formulas have 0 as their saved result. */
export function zeroResults(xml: string): 'none' | 'some' | 'all' {
  const results = Array.from(xml.matchAll(FORMULA_CELL), (cell) => cell[3]).filter(Boolean);
  if (!results.includes('0')) return 'none';
  return results.every((result) => result === '0') ? 'all' : 'some';
}

/** read-excel-file reads errors and formulas never calculated as empty, so a whole row of them would vanish. */
export function withErrorsAsText(xml: string, zeroIsPlaceholder: boolean): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*\bt=)"e"/g, '$1"str"')
    .replace(FORMULA_CELL, (cell, place: string, attributes: string, result: string | undefined) => {
      const uncalculated = result ? zeroIsPlaceholder && result === '0' : !attributes.includes('t="str"');
      return uncalculated ? `<c ${place} t="str"><v>${UNCALCULATED}</v></c>` : cell;
    });
}
