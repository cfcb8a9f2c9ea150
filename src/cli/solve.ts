import { rangeOf } from '../backend/cpu/vectors.js';
import { analyze, formulaGame, InputError, matrixGame, type Problem, quadraticGame } from '../index.js';
import { type GameFile, type LabelledMatrix, type ReadMatrixOptions, readGame } from '../io/index.js';
import type { RunFlags } from './flags.js';
import { formulaTask, isNamed } from './formula-task.js';
import { readInput, readOptions } from './input.js';
import { listSupport, listValues, listVector, valueFacts } from './listing.js';
import { run } from './run.js';
import type { Task } from './task.js';
import { treeTask } from './tree-task.js';

export interface SolveFlags extends RunFlags, ReadMatrixOptions {
  readonly minimize?: boolean;
}

/** `saddlepoint solve` */
export function solveCommand(path: string, flags: SolveFlags): Promise<void> {
  return run(path, flags, () => readGameTask(path, flags));
}

export async function readGameTask(path: string, flags: SolveFlags): Promise<Task> {
  const { pairs, long, fill, array, minimize = false } = flags;
  const options = { ...readOptions(path, flags), pairs, long, fill, array };
  const file = await readGame(await readInput(path, flags.format), options);
  if (file.kind === 'matrix') return matrixTask(file, minimize, flags.values);
  if (minimize)
    throw new InputError(
      `--minimize is for matrix games. In a ${file.kind} game ${file.kind === 'tree' ? 'player 2' : 'x'} always minimises.`,
    );
  if (file.kind === 'tree') return treeTask(file, flags.values);
  if (flags.values) throw new InputError('--values is for matrix games and trees.');
  if (file.kind === 'formula' && isNamed(file.formula)) return formulaTask(file.formula, file.notes);
  return vectorTask(file.kind === 'formula' ? formulaGame(file.formula) : quadraticGame(file.game), file);
}

function matrixTask(
  { matrix, rowLabels, columnLabels, notes }: LabelledMatrix,
  minimize: boolean,
  withValues = false,
): Task {
  // Subtracting from 0, unlike negating, never gives −0.
  const payoff = minimize ? { ...matrix, data: Float64Array.from(matrix.data).map((cost) => 0 - cost) } : matrix;
  const roles = minimize ? 'minimises, the column player maximises' : 'maximises, the column player minimises';
  const problem = matrixGame(payoff);
  return {
    problem,
    labels: { x: columnLabels, y: rowLabels },
    notes,
    report(solution) {
      const value = minimize ? 0 - solution.value : solution.value;
      const row = { name: 'row', values: solution.y, labels: rowLabels };
      const column = { name: 'column', values: solution.x, labels: columnLabels };
      const players = withValues ? analyze(problem, solution).players : undefined;
      const parts = [row, column];
      const valueParts = (players ?? []).map(({ actionValues }, k) => ({
        ...parts[k],
        name: `${parts[k].name} value`,
        values: actionValues,
      }));
      // With --minimize the row player's entries are costs, and are shown as such.
      const listed = ['The row player', 'The column player'].map((player, k) =>
        players
          ? listValues(player, parts[k], players[k].actionValues, minimize && k === 0 ? -1 : 1, rangeOf(matrix.data))
          : listSupport(player, parts[k]),
      );
      return {
        fields: { value, minimize, rowLabels, columnLabels, analysis: players && { players } },
        parts: [...parts, ...valueParts],
        paragraphs: [
          [`A ${matrix.rows}×${matrix.cols} game: the row player ${roles}.`],
          valueFacts(value, solution),
          ...listed,
        ],
      };
    },
  };
}

function vectorTask(problem: Problem, { kind, notes }: GameFile): Task {
  const ifAny = (heading: string, name: string, values?: Float64Array): string[][] =>
    values ? [listVector(heading, { name, values })] : [];
  return {
    problem,
    labels: {},
    notes,
    report(solution) {
      const { multipliers, escape: proof } = solution;
      const x = { name: 'x', values: solution.x };
      const y = { name: 'y', values: solution.y };
      return {
        fields: {},
        parts: [x, y],
        paragraphs: [
          [`A ${problem.X.dimension}×${problem.Y.dimension} ${kind} game: x minimises, y maximises.`],
          valueFacts(solution.value, solution),
          listVector('The minimiser', x),
          listVector('The maximiser', y),
          ...ifAny("The multipliers of X's rows", 'row', multipliers?.x),
          ...ifAny("The multipliers of Y's rows", 'row', multipliers?.y),
          ...ifAny('The direction of escape', proof?.player ?? '', proof?.direction),
        ],
      };
    },
  };
}
