import { InputError } from '../../../base/errors.js';
import type { Text } from '../../../base/message.js';
import { count, quote } from '../../messages.js';
import { isBlank, isGap, labelOf } from '../cell.js';
import { nameOf, type Row, type Table } from '../grid.js';
import { confirms, roughNumber, summariesNamed } from './summaries.js';

const namesSummary = (name: string): boolean => summariesNamed(name).length > 0;

/** Whether a row of a long table may be a total: it lacks a strategy, or has one that is named like a summary. */
export function mayBeTotal({ cells }: Row, sides: readonly number[]): boolean {
  return sides.some((column) => isBlank(cells[column]) || namesSummary(labelOf(cells[column])));
}

/** Drops the totals and subtotals of a long table, where the payoffs confirm them. */
export function withoutTotals(table: Table, sides: readonly number[], payoff: number, notes: Text[]): Table {
  const namesOf = ({ cells }: Row): string[] => sides.map((column) => labelOf(cells[column]));
  const suspects = table.body.filter((row) => mayBeTotal(row, sides));
  if (suspects.length === 0) return table;
  const unpaired = new Set(suspects.filter((row) => namesOf(row).some(isGap)));
  const paired = table.body.filter((row) => !unpaired.has(row));
  const margins = new Set(suspects.flatMap((row) => (unpaired.has(row) ? [] : namesOf(row).filter(namesSummary))));
  const isPair = (row: Row): boolean => !unpaired.has(row) && !namesOf(row).some((name) => margins.has(name));

  /** Whether a row sums up the pairs that have its strategy, as in "left Total", or all pairs if it names none. */
  function sumsUp(row: Row): boolean {
    const names = namesOf(row);
    const claimed = names.flatMap(summariesNamed);
    if (isGap(row.cells[payoff])) return unpaired.has(row) && claimed.length > 0;
    const pairs = paired.filter(isPair);
    const terms = names.reduce((rows, name, side) => {
      const own = rows.filter((pair) => namesOf(pair)[side] === name.replace(/ (?:sub)?total$/i, ''));
      return own.length > 0 ? own : rows;
    }, pairs);
    const payoffs = terms.map(({ cells }) => cells[payoff]);
    // A payoff that is no number is a fault of its own, which is reported at its place.
    if (unpaired.has(row) && payoffs.map(roughNumber).some(Number.isNaN)) return claimed.length > 0;
    const summaries = claimed.length > 0 ? claimed : summariesNamed('all');
    return pairs.length > 1 && summaries.some((summary) => confirms(summary, payoffs, row.cells[payoff]));
  }

  // A name is a strategy in all of its rows or in none.
  for (const name of margins) {
    if (paired.every((row) => !namesOf(row).includes(name) || sumsUp(row))) continue;
    margins.delete(name);
    notes.push(`${quote(name)} does not sum up the other rows and was kept as a strategy.`);
  }
  const stray = [...unpaired].find((row) => !sumsUp(row));
  if (stray)
    throw new InputError(
      `The table has a row for each pair of strategies, but ${nameOf(table.grid, stray)} lacks a strategy and does not sum up the others. Fill it in, or remove it.`,
    );
  const totals = suspects.filter((row) => !isPair(row));
  if (totals.length > 0)
    notes.push(`Left out ${count(totals.length, 'row')} of totals, starting at ${nameOf(table.grid, totals[0])}.`);
  return { ...table, body: paired.filter(isPair) };
}
