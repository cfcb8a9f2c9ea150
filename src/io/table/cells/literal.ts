import { message, type Text } from '../../../base/message.js';
import { setting } from '../../messages.js';
import { DECIMAL_MARKS } from '../../options.js';
import type { ReadMatrixOptions } from '../../types.js';
import { isValue } from '../cell.js';
import type { Row } from '../grid.js';
import { cellNumber } from '../values/amounts.js';

const BRACKETED = /^\s*(?:\w+\s*=\s*)?\[([^[\]]*)\][\s;]*$/;
const BRACKETED_LINE = /^\s*\[([^[\];]*)\][\s,;]*$/;

/**
 * The rows of a matrix typed as in MATLAB, `[3 -1; -2 4]`, or with each row in brackets, if that is what the text is.
 * Without brackets, only a single line can be told from a table with semicolons.
 */
export function literalRows(text: string, firstLine: number): Row[] | undefined {
  const lines = literalLines(text);
  const rows = lines?.flatMap((line, at) =>
    line.split(';').map((row) => ({
      line: firstLine + at,
      cells: row
        .trim()
        .replace(/,$/, '')
        .split(/\s*,\s*|\s+/),
    })),
  );
  const filled = rows?.filter(({ cells }) => cells.join('') !== '');
  if (!filled?.some(({ cells }) => cells.every(isValue))) return undefined;
  return text.includes('[') || filled.every(({ cells }) => cells.length > 1 && cells.every(isValue))
    ? filled
    : undefined;
}

function literalLines(text: string): string[] | undefined {
  if (/^\s*(?:\w+\s*=\s*)?\[/.test(text)) {
    const whole = BRACKETED.exec(text)?.[1];
    if (whole !== undefined) return (text.slice(0, text.indexOf('[')).replace(/[^\n]/g, '') + whole).split('\n');
    const lines = text.split('\n').map((line) => (line.trim() ? BRACKETED_LINE.exec(line)?.[1] : ''));
    return lines.every((line) => line !== undefined) ? lines : undefined;
  }
  const line = text.trim();
  if (line.includes('\n') || !/;\s*\S/.test(line)) return undefined;
  const isOneNumber = (cell: string): boolean => DECIMAL_MARKS.some((mark) => !Number.isNaN(cellNumber(cell, mark)));
  return line.split(';').filter(Boolean).every(isOneNumber) ? undefined : text.split('\n');
}

/** Semicolons that only ever end a line, as in MATLAB, separate no cells. */
export function withoutRowEnds(text: string, options: ReadMatrixOptions, notes: Text[]): string {
  if (!text.includes(';') || /;[ \t]*[^;\s]/.test(text)) return text;
  if (!options.decimal && /^[+-]?\d+,\d+;/m.test(text) && !/,.*,|,[ +-]|\d\./.test(text)) {
    notes.push(message`Commas were read as separating cells. If they are decimal marks, use
      ${setting('decimal', 'comma')}.`);
  }
  return text.replace(/;[; \t]*$/gm, '');
}
