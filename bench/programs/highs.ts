import type { Highs } from 'highs';
import { compressed, type Entry, type Outcome, type Program } from './program.js';

/** HiGHS's codes for a model's status. */
const STATUS: Record<number, Outcome['status']> = { 7: 'solved', 8: 'infeasible', 10: 'unbounded' };

export function programWithHighs(highs: Highs, program: Program, seconds: number): Outcome {
  const { columns, b, lower, upper, rowLower, rowUpper } = program;
  const shape = { numCols: b.length, numRows: rowUpper.length };
  const triangle = program.hessian.filter(([i, j]: Entry): boolean => j >= i);
  const hessian = { format: 'triangular', dimension: b.length, ...compressed(b.length, triangle) } as const;
  const model = highs.createModel({
    ...shape,
    colCost: b,
    colLower: lower,
    colUpper: upper,
    rowLower,
    rowUpper,
    matrix: { ...shape, format: 'csc', ...compressed(b.length, columns) },
    ...(triangle.length > 0 && { hessian }),
  });
  try {
    model.options.set({ output_flag: false, time_limit: seconds });
    model.run();
    const status = STATUS[model.getModelStatus()] ?? 'other';
    return { status, value: model.getObjectiveValue(), x: model.getSolution().colValue };
  } catch {
    return { status: 'other', value: NaN };
  } finally {
    model.dispose();
  }
}
