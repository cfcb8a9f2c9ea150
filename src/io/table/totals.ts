import type { Text } from '../../message.js';
import { quote } from '../messages.js';
import type { MatrixContents } from '../types.js';

const TOTAL = /^(?:(?:grand )?totals?|sum|all):?$/i;
/** Saved cells are rounded, so their total need not match to the last digit. */
const ROUNDING = 0.01;

/** Drops a last row or column that is labelled as a total and is one: as a strategy it would often dominate. */
export function withoutTotals(contents: MatrixContents, notes: Text[]): MatrixContents {
  const { matrix, rowLabels, columnLabels } = contents;
  const { data } = matrix;
  const isTotal = (labels: readonly string[] | undefined, kind: string, step: number, across: number[]): boolean => {
    const label = labels?.at(-1);
    if (!labels || !label || labels.length < 3 || !TOTAL.test(label)) return false;
    const addsUp = across.every((start) => {
      let excess = -data[start + (labels.length - 1) * step];
      let size = 0;
      for (let at = 0; at < labels.length - 1; at++) {
        excess += data[start + at * step];
        size += Math.abs(data[start + at * step]);
      }
      return Math.abs(excess) <= ROUNDING * size;
    });
    const verdict = addsUp ? 'is the sum of the others and was left out' : 'is not the sum of the others and was kept';
    notes.push(`The last ${kind}, ${quote(label)}, ${verdict}.`);
    return addsUp;
  };
  const starts = (length: number, step: number): number[] => Array.from({ length }, (_, at) => at * step);
  const rows = matrix.rows - Number(isTotal(rowLabels, 'row', matrix.cols, starts(matrix.cols, 1)));
  const cols = matrix.cols - Number(isTotal(columnLabels, 'column', 1, starts(matrix.rows, matrix.cols)));
  if (rows === matrix.rows && cols === matrix.cols) return contents;
  const kept = Float64Array.from(data).filter((_, at) => at < rows * matrix.cols && at % matrix.cols < cols);
  return {
    matrix: { rows, cols, data: kept },
    rowLabels: rowLabels?.slice(0, rows),
    columnLabels: columnLabels?.slice(0, cols),
  };
}
