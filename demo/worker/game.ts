import { analyze, type MatrixGameSolution, matrixGame, type Progress, solve } from 'saddlepoint';
import { type LabelledMatrix, type ReadMatrixOptions, readGame } from 'saddlepoint/io';
import { withPageWarnings } from '../ui/wording.js';
import type { Context } from './context.js';
import { type Preset, presetGame } from './presets.js';
import { type Thumbnail, thumbnail } from './thumbnail.js';

export type GameSource =
  | { readonly from: 'game'; readonly preset: Preset; readonly side: number }
  | { readonly from: 'table'; readonly text: string; readonly options?: ReadMatrixOptions }
  | { readonly from: 'file'; readonly file: File; readonly options?: ReadMatrixOptions };

export interface LoadedGame extends Omit<LabelledMatrix, 'matrix'> {
  readonly rows: number;
  readonly cols: number;
  readonly thumbnail: Thumbnail;
}

export interface SolvedGame extends MatrixGameSolution {
  /** What each action wins for its own player, against the other's strategy. */
  readonly actionValues: Readonly<Record<'row' | 'column', Float64Array>>;
}

async function load(source: GameSource): Promise<LabelledMatrix> {
  if (source.from === 'game') return presetGame(source.preset, source.side);
  if (source.from === 'table' && !source.text.trim()) throw new Error('Paste or type a table of payoffs first.');
  const read = await (source.from === 'table'
    ? readGame(source.text, source.options)
    : readGame(await bytesOf(source.file), { ...source.options, name: source.file.name }));
  if (read.kind === 'matrix') return read;
  throw new Error(
    `This is a ${read.kind} game. The library and its command solve those; this page takes a table of payoffs.`,
  );
}

export function bytesOf(file: File): Promise<ArrayBuffer> {
  return file.arrayBuffer().catch((): never => {
    throw new Error(`${file.name} has changed or moved since it was chosen. Choose it again.`);
  });
}

/** Reports the game once it is read, then each check. */
export async function game(
  source: GameSource,
  { signal, report }: Context<LoadedGame | Progress>,
): Promise<SolvedGame> {
  const { matrix, mentions, ...labels } = await load(source);
  const problem = matrixGame(matrix);
  report({ ...labels, mentions, rows: matrix.rows, cols: matrix.cols, thumbnail: thumbnail(matrix) });
  const solution = await solve(problem, { signal, onProgress: report });
  const [row, column] = analyze(problem, solution).players;
  return { ...withPageWarnings(solution), actionValues: { row: row.actionValues, column: column.actionValues } };
}
