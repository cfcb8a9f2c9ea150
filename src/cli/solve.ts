import { formulaGame, InputError, matrixGame, type Problem, quadraticGame, type Solution } from '../index.js';
import { formatBound, formatValue } from '../io/digits.js';
import { type GameFile, type LabelledMatrix, type ReadMatrixOptions, readGame } from '../io/index.js';
import type { RunFlags } from './flags.js';
import { readInput, readOptions } from './input.js';
import { certificateFact, facts, listSupport, listVector } from './listing.js';
import { run } from './run.js';
import type { Task } from './task.js';
import { treeTask } from './tree-task.js';

interface SolveFlags extends RunFlags, ReadMatrixOptions {
  readonly minimize?: boolean;
}

/** `saddlepoint solve` */
export function solveCommand(path: string, flags: SolveFlags): Promise<void> {
  return run(path, flags, async () => {
    const { pairs, long, fill, array, minimize = false } = flags;
    const options = { ...readOptions(path, flags), pairs, long, fill, array };
    const file = await readGame(await readInput(path, flags.format), options);
    if (file.kind === 'matrix') return matrixTask(file, minimize);
    if (minimize)
      throw new InputError(
        `--minimize is for matrix games. In a ${file.kind} game ${file.kind === 'tree' ? 'player 2' : 'x'} always minimises.`,
      );
    if (file.kind === 'tree') return treeTask(file);
    return vectorTask(file.kind === 'formula' ? formulaGame(file.formula) : quadraticGame(file.game), file);
  });
}

function matrixTask({ matrix, rowLabels, columnLabels, notes }: LabelledMatrix, minimize: boolean): Task {
  // Subtracting from 0, unlike negating, never gives −0.
  const payoff = minimize ? { ...matrix, data: Float64Array.from(matrix.data).map((cost) => 0 - cost) } : matrix;
  const roles = minimize ? 'minimises, the column player maximises' : 'maximises, the column player minimises';
  return {
    problem: matrixGame(payoff),
    labels: { x: columnLabels, y: rowLabels },
    notes,
    report(solution) {
      const value = minimize ? 0 - solution.value : solution.value;
      const row = { name: 'row', values: solution.y, labels: rowLabels };
      const column = { name: 'column', values: solution.x, labels: columnLabels };
      return {
        fields: { value, minimize, rowLabels, columnLabels },
        parts: [row, column],
        lines: [
          `A ${matrix.rows}×${matrix.cols} game: the row player ${roles}.`,
          '',
          ...facts([['Value', formatValue(value, solution)], certificateFact(solution)]),
          '',
          ...listSupport('The row player', row),
          '',
          ...listSupport('The column player', column),
        ],
      };
    },
  };
}

function violationFact({ violation }: Solution): [string, string][] {
  return violation === undefined ? [] : [['Violation', `${formatBound(violation)} (of a row, relative to its terms)`]];
}

function furtherVectors({ multipliers, escape: proof }: Solution): string[] {
  const listed = (heading: string, name: string, values: Float64Array | undefined): string[] =>
    values ? ['', ...listVector(heading, { name, values })] : [];
  return [
    ...listed("The multipliers of X's rows", 'row', multipliers?.x),
    ...listed("The multipliers of Y's rows", 'row', multipliers?.y),
    ...listed('The direction of escape', proof?.player ?? '', proof?.direction),
  ];
}

function vectorTask(problem: Problem, { kind, notes }: GameFile): Task {
  return {
    problem,
    labels: {},
    notes,
    report(solution) {
      const x = { name: 'x', values: solution.x };
      const y = { name: 'y', values: solution.y };
      return {
        fields: {},
        parts: [x, y],
        lines: [
          `A ${problem.X.dimension}×${problem.Y.dimension} ${kind} game: x minimises, y maximises.`,
          '',
          ...facts([
            ['Value', formatValue(solution.value, solution)],
            certificateFact(solution),
            ...violationFact(solution),
          ]),
          '',
          ...listVector('The minimiser', x),
          '',
          ...listVector('The maximiser', y),
          ...furtherVectors(solution),
        ],
      };
    },
  };
}
