import { areDistinct, type Cell, isDigits } from '../cell.js';
import { cellNumber } from '../values/amounts.js';

/** Whether numbers could be labels: distinct whole numbers, rising bids or prices, or an evenly spaced grid. */
export function couldBeLabels(cells: readonly Cell[]): boolean {
  const numbers = numbersOf(cells);
  const identify = numbers.every((value) => Number.isInteger(value) && value >= 0);
  return (
    areDistinct(cells) &&
    (identify || (numbers[0] >= 0 && rise(numbers)) || (cells.length > 2 && !Number.isNaN(commonStep(numbers))))
  );
}

/** Whether the cells run like years or bids: 2020, 2021 or 10, 20, 30. */
export function runEvenly(cells: readonly Cell[]): boolean {
  const numbers = numbersOf(cells);
  const step = commonStep(numbers);
  return numbers[0] >= 0 && (cells.length > 2 ? step > 0 : step === 1);
}

export function numbersOf(cells: readonly Cell[]): number[] {
  return cells.map((cell) => cellNumber(String(cell).replace(',', '.')));
}

/** The step between evenly spaced numbers, or NaN if they are uneven. */
function commonStep(numbers: readonly number[]): number {
  const step = numbers[1] - numbers[0];
  const even = numbers.every((value, at) => Math.abs(value - numbers[0] - at * step) <= 1e-6 * Math.abs(step));
  return even ? step : Number.NaN;
}

export function rise(numbers: readonly number[]): boolean {
  return numbers.every((value, at) => at === 0 || value > numbers[at - 1]);
}

/** Whether the cells are numbers such as 1001, 1002, …: in a row and unlike any payoff, or of one length and far above all. */
export function areSerialNumbers(cells: readonly Cell[], inner: readonly Cell[]): boolean {
  const [numbers, payoffs] = [numbersOf(cells), numbersOf(inner)];
  if (!cells.every(isDigits) || !rise(numbers) || numbers[0] < 100) return false;
  const [first, last] = [numbers[0], numbers[numbers.length - 1]];
  const farAbove = payoffs.every((payoff) => !(Math.abs(payoff) >= first / 10));
  const inRow = last - first === numbers.length - 1;
  if (numbers.length === 2 || !inRow) return farAbove && last - first < (numbers.length === 2 ? 2 : first / 10);
  return !payoffs.some((payoff) => payoff >= first - 1 && payoff <= last + 1);
}
