import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { quote, setting } from '../../messages.js';
import { areDistinct, type Cell, countsFrom, countUp, formSeries, isDigits, isNumeric, labelOf } from '../cell.js';
import { currencyOf, isBracketed } from '../values/amounts.js';
import { areSerialNumbers, couldBeLabels, numbersOf, rise, runEvenly } from './runs.js';

/** Corner cells that say what the labels are, and are seldom a strategy themselves. */
const INDEX_NAME = /^(?:#|(?:.*[ _.])?id|id[ _].*|idx|index|no\.|nr\.?|code|row|name|strategy|action|move)$/i;
const QUANTITY_NAME = /^(?:bid|price|offer|bet|stake|quantity|amount|level|size|year|time|day|hour)s?$/i;
/** This many rows or columns show what the payoffs look like. */
export const INNER_SAMPLE = 20;

/** A first row or column of numbers, which may be labels or payoffs. */
export interface Edge {
  /** The option with which the user can say whether the edge holds labels. */
  readonly option: 'header' | 'rowLabels';
  readonly cells: readonly Cell[];
  /** A sample of the payoffs beside the edge. */
  readonly inner: readonly Cell[];
  /** The number of rows or columns that run parallel to the edge, itself included. */
  readonly across: number;
  /** The labels of the other side, if it has any. The first would be the corner. */
  readonly names?: readonly Cell[];
  /** Whether these cells alone stood in quotes, as R writes names. */
  readonly quoted: boolean;
}

/** Whether the edge holds labels. A doubt becomes a note, or a refusal where neither reading is likelier. */
export function holdsLabels(edge: Edge, notes: Text[]): boolean {
  const { option, cells, across } = edge;
  if (cells.length < 2 || across < 2 || !cells.every(isNumeric)) return false;
  if (edge.quoted && countUp(cells)) return true;
  const reading = likelyReading(edge);
  if (reading === undefined) return false;
  const shown = `The first ${option === 'header' ? 'row' : 'column'}, ${quote(cells.slice(0, 9).map(labelOf).join(', '))},`;
  if (reading === 'either') {
    throw new InputError(message`${shown} may be labels or payoffs. Say which with ${setting(option, true)} or
      ${setting(option, false)}.`);
  }
  const other = reading === 'labels' ? 'payoffs' : 'labels';
  notes.push(message`${shown} was read as ${reading}. If these are ${other}, use
    ${setting(option, other === 'labels')}.`);
  return reading === 'labels';
}

/** Whether the cells are written unlike the payoffs: as the only amounts of money, or as (1), (2), ... */
export function standApart(cells: readonly Cell[], inner: readonly Cell[]): boolean {
  if (cells.every(currencyOf)) return areDistinct(cells) && !inner.some(currencyOf);
  return cells.every((cell, at) => labelOf(cell) === `(${at + 1})`) && !inner.some(isBracketed);
}

export function namesAnAxis(corner: Cell): boolean {
  return INDEX_NAME.test(labelOf(corner)) || QUANTITY_NAME.test(labelOf(corner));
}

/** The likelier reading of an edge, or undefined if nothing suggests labels. */
function likelyReading({ cells, inner, across, names, quoted }: Edge): 'labels' | 'payoffs' | 'either' | undefined {
  if (quoted && areDistinct(cells) && cells.every(isDigits)) return 'labels';
  if (areSerialNumbers(cells, inner)) return 'labels';
  if (standApart(cells, inner)) return names || !currencyOf(cells[0]) ? 'labels' : 'either';
  const squareWithout = across === cells.length + 1;
  const long = cells.length > 2;
  const ifCounting = squareWithout && long ? 'either' : squareWithout || long ? 'payoffs' : undefined;
  const numbers = numbersOf(cells);
  const isOrdered = rise(numbers) || rise(numbers.toReversed());
  const smallest = numbers.reduce((least, value) => Math.min(least, value));
  const outsizes = numbersOf(inner).every((payoff) => !(payoff >= smallest));
  if (!names) {
    if (countsFrom(0, cells)) return ifCounting;
    return squareWithout && long && (countsFrom(1, cells) || (isOrdered && outsizes)) ? 'payoffs' : undefined;
  }
  const [corner, ...others] = names;
  if (!isNumeric(corner) && formSeries(names)) return undefined;
  // A lone word in the corner, with numbers along both sides, is the name of those numbers.
  if (!isNumeric(corner) && others.every(isNumeric)) return couldBeLabels(cells) ? 'labels' : 'payoffs';
  if ((INDEX_NAME.test(labelOf(corner)) || /\p{Ll}I[dD]$/u.test(labelOf(corner))) && couldBeLabels(cells) && across > 2)
    return 'labels';
  if (namesAnAxis(corner) && across > 2 && (long ? isOrdered : rise(numbers))) {
    if (squareWithout || (long && across !== cells.length)) return 'labels';
    if (long) return 'payoffs';
  }
  if (runEvenly(cells)) return ifCounting;
  const fallsEvenly = long && runEvenly(cells.toReversed());
  if (fallsEvenly) return outsizes ? ifCounting : 'payoffs';
  if (smallest < 0 || !areDistinct(cells)) return undefined;
  // A few payoffs are often in order by chance, so a short run needs a second sign.
  const areSeries = formSeries(others) && others.length > 1;
  const signs = [isOrdered && long, squareWithout, outsizes && (long || isOrdered), areSeries];
  return (isOrdered && cells.length > 4) || signs.filter(Boolean).length > 1 ? 'payoffs' : undefined;
}
