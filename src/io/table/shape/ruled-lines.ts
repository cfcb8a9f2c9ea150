import { isBlank } from '../cell.js';
import { type Grid, type Row, widthOf } from '../grid.js';

/** Drops blank rows and ruled lines. In Markdown, a table's only rule marks the row above it as the header. */
export function withoutRules(grid: Grid): { rows: Row[]; underlined?: Row } {
  const filled = grid.rows.filter((row) => widthOf(row) > 0);
  const hasBars = grid.delimiter === '|';
  const top = filled.findIndex((row) => widthOf(row) > 1);
  // Anywhere but under Markdown's header, single dashes are missing numbers.
  const rules = new Set(filled.filter((row, at) => isRule(row) || (hasBars && at === top + 1 && isDashes(row))));
  const rows = filled.filter((row) => !rules.has(row));
  const inner = [...rules].filter(({ line }) => line > rows[0]?.line && line < rows[rows.length - 1].line);
  const underlined = hasBars && inner.length === 1 ? rows.find(({ line }) => line === inner[0].line - 1) : undefined;
  return { rows, underlined };
}

function isRule(row: Row): boolean {
  return /---|===|-:|:-/.test(String(row.cells.find((cell) => !isBlank(cell)))) && isDashes(row);
}

function isDashes({ cells }: Row): boolean {
  return cells.every((cell) => isBlank(cell) || /^\s*:?[-=]+:?\s*$/.test(String(cell)));
}
