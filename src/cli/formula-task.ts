import { type FormulaGameOptions, type FormulaGameSolution, formulaGame, type Solution } from '../index.js';
import { listVector, valueFacts } from './listing.js';
import type { Part, Report, Task } from './task.js';

/** Whether a formula is better shown by its own names than as an x and a y. */
export function isNamed({ X, Y, subjectTo }: FormulaGameOptions): boolean {
  return !X || !Y || subjectTo !== undefined || X.matrixRows !== undefined || Y.matrixRows !== undefined;
}

export function formulaTask(options: FormulaGameOptions, notes: readonly string[]): Task {
  const roles = [
    ['minimised', Object.keys(options.minimize ?? (options.X ? { x: 0 } : {}))],
    ['maximised', Object.keys(options.maximize ?? (options.Y ? { y: 0 } : {}))],
  ] as const;
  const heading = roles.flatMap(([role, names]) => (names.length > 0 ? `${role} over ${names.join(', ')}` : []));

  function report(solution: Solution): Report {
    const { variables, constraints = [], escape: proof } = solution as FormulaGameSolution;
    const parts = Object.entries(variables).map(([name, value]) => partOf(name, value));
    return {
      fields: {},
      parts,
      paragraphs: [
        [`A formula, ${heading.join(' and ')}.`],
        valueFacts(solution.value, solution),
        ...parts.map((part) => listVector(part.name, part)),
        ...constraints.map(({ text, multipliers }) =>
          listVector(`The multipliers of ${text}`, { name: 'row', values: multipliers }),
        ),
        ...(proof ? [listVector('The direction of escape', { name: proof.player, values: proof.direction })] : []),
      ],
    };
  }
  return { problem: formulaGame(options), labels: {}, notes, report };
}

/** Each entry is labelled as the formula would pick it. */
function partOf(name: string, value: FormulaGameSolution['variables'][string]): Part {
  const rows = value instanceof Float64Array ? [value] : value;
  const labels = rows.flatMap((row, i) => Array.from(row, (_, j) => `${name}[${rows === value ? `${i}, ` : ''}${j}]`));
  return { name, values: Float64Array.from(rows.flatMap((row) => Array.from(row))), labels };
}
