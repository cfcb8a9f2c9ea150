import { InputError } from '../base/errors.js';
import { joined, type Text, withTexts } from '../base/message.js';
import { settleDiagonal } from './diagonal.js';
import { readEfg } from './gambit/efg.js';
import { readNfg } from './gambit/nfg.js';
import { withIntercept } from './intercept.js';
import { recordsGrid } from './json/frame.js';
import { readJsonGame } from './json/game.js';
import { parseJson } from './json/parse.js';
import { readLibsvm } from './libsvm.js';
import { readMatrixMarket } from './matrix-market.js';
import { npyMatrix, parseNpy } from './npy.js';
import { readNpz } from './npz.js';
import { type OpenFile, openFile } from './open.js';
import { checkOptions, MATRIX_RULES, RESULTS_RULES, SAMPLES_RULES } from './options.js';
import { resultsOf } from './results/file.js';
import { rivalSpellings } from './spellings.js';
import { readTextTable } from './table/cells/text-table.js';
import type { Reading } from './table/grid.js';
import { tablePayoffs } from './table/payoffs.js';
import { tableSamples } from './table/samples.js';
import { matchResultsError, USE_RANK } from './table/shape/match-results.js';
import { readTargets } from './targets.js';
import type {
  FileContents,
  GameContents,
  GameFile,
  LabelledMatrix,
  MatrixContents,
  Noted,
  RawSamples,
  ReadMatrixOptions,
  ReadOptions,
  ReadResultsOptions,
  ReadSamplesOptions,
  ResultsFile,
  Samples,
} from './types.js';
import { readSheet } from './xlsx/workbook.js';

const MOST_NOTES_IN_ERROR = 2;
/** A refused file of up to this many bytes is read again, to see if it holds match results. */
const MOST_READ_TWICE = 2 ** 22;

/**
 * Reads a matrix and its labels from a table, a workbook, JSON, NumPy, Matrix Market or Gambit file.
 *
 * @throws InputError if the file is damaged or ambiguous, or its game is not two-player constant-sum.
 */
export async function readMatrix(contents: FileContents, options: ReadMatrixOptions = {}): Promise<LabelledMatrix> {
  const file = await readGame(contents, options);
  if (file.kind !== 'matrix') {
    throw new InputError(`${options.name ?? 'The file'} is a ${file.kind} game, not a matrix. Read it with readGame.`);
  }
  Reflect.deleteProperty(file, 'kind');
  return file;
}

/**
 * Reads all that `readMatrix` does, and also a game tree from Gambit's .efg, and any kind of game from JSON.
 *
 * @throws InputError if the file is damaged or ambiguous, or its game is not two-player constant-sum.
 */
export async function readGame(contents: FileContents, options: ReadMatrixOptions = {}): Promise<GameFile> {
  checkOptions(options, MATRIX_RULES);
  const game = reading(options, (notes): GameContents => {
    const file = openFile(contents, options, notes);
    if (file.format === 'efg') return readEfg(file.text, notes);
    const read = gameOf(file, { options, notes });
    // Gambit's files state each payoff of a game, so nothing in them is in doubt.
    if (read.kind === 'matrix' && file.format !== 'nfg') review(read, { options, notes });
    return read;
  });
  if (game.kind === 'matrix' || game.kind === 'quadratic') return game;
  const get = (): never => {
    throw new InputError(
      `${options.name ?? 'The file'} is a ${game.kind} game. Check the result's \`kind\` before you read this field.`,
    );
  };
  for (const field of ['matrix', 'rowLabels', 'columnLabels', 'game']) Object.defineProperty(game, field, { get });
  return game as GameFile;
}

/**
 * Reads features and labels for `robustLearning` from a LIBSVM file, a table or a workbook.
 *
 * @throws InputError if the file is damaged or ambiguous, or its labels are not of two classes.
 */
export async function readSamples(contents: FileContents, options: ReadSamplesOptions = {}): Promise<Samples> {
  checkOptions(options, SAMPLES_RULES);
  return reading(options, (notes) => {
    const samples = samplesOf(openFile(contents, options, notes), { options, notes });
    const features = options.intercept ? withIntercept(samples.features) : samples.features;
    return { features, featureNames: samples.featureNames, ...readTargets(samples, options, notes) };
  });
}

/**
 * Reads match results for `rank`: a log of games, counts for each pair, a tournament's cross-table, or PGN.
 *
 * @throws InputError if the file is damaged, or can be read in two ways.
 */
export async function readResults(contents: FileContents, options: ReadResultsOptions = {}): Promise<ResultsFile> {
  checkOptions(options, RESULTS_RULES);
  return reading(options, (notes) => ({ results: resultsOf(openFile(contents, options, notes), { options, notes }) }));
}

/** Reads a game. If the file is none but holds match results, the refusal says where to take it. */
function gameOf(file: OpenFile, reading: Reading): GameContents {
  try {
    return file.format === 'json' ? readJsonGame(file.text, reading) : { kind: 'matrix', ...matrixOf(file, reading) };
  } catch (error) {
    if (!(error instanceof InputError) || error.message.includes('saddlepoint rank') || !holdsResults(file, reading))
      throw error;
    throw new InputError(joined([error, 'The file can be read as match results.', USE_RANK]));
  }
}

function holdsResults(file: OpenFile, { options }: Reading): boolean {
  const size = 'bytes' in file ? file.bytes.length : file.abridged ? Infinity : file.text.length;
  try {
    return size <= MOST_READ_TWICE && resultsOf(file, { options, notes: [] }).length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Looks for the slips that a matrix may have in any format. */
function review(contents: MatrixContents, reading: Reading): void {
  settleDiagonal(contents, reading);
  const rivals = rivalSpellings(contents.rowLabels ?? []) ?? rivalSpellings(contents.columnLabels ?? []);
  if (rivals) reading.notes.push(`${rivals} were read as two strategies. If they are one, keep only one of them.`);
}

function matrixOf(file: OpenFile, { options, notes }: Reading): MatrixContents {
  switch (file.format) {
    case 'table':
      return readTextTable(file, { options, notes }, tablePayoffs);
    case 'xlsx':
      return tablePayoffs(readSheet(file.bytes, options, notes), { options, notes });
    case 'npy':
      return { matrix: npyMatrix(parseNpy(file.bytes)) };
    case 'npz':
      return { matrix: readNpz(file.bytes, options.array) };
    case 'mtx':
      return { matrix: readMatrixMarket(file.text) };
    case 'nfg':
      return readNfg(file.text, notes);
    case 'pgn':
      throw matchResultsError('a PGN file');
    default:
      throw new InputError('These are LIBSVM samples, not a game. Use saddlepoint fit (in code, readSamples).');
  }
}

function samplesOf(file: OpenFile, { options, notes }: Reading): RawSamples {
  if (file.format === 'table') return readTextTable(file, { options, notes }, tableSamples);
  if (file.format === 'xlsx') return tableSamples(readSheet(file.bytes, options, notes), { options, notes });
  if (file.format === 'libsvm') return readLibsvm(file.text);
  const grid = file.format === 'json' ? recordsGrid(parseJson(file.text)) : undefined;
  if (grid) return tableSamples(grid, { options: { ...options, header: true }, notes });
  throw new InputError(
    `Samples are read from LIBSVM files, tables, workbooks and lists of records, but this is ${file.format}.`,
  );
}

/** Runs a reader. A refusal gets the file's name, and what had been assumed so far, which is often its cause. */
function reading<Result extends object>({ name }: ReadOptions, read: (notes: Text[]) => Result): Result & Noted {
  const notes: Text[] = [];
  try {
    return withTexts(read(notes), 'notes', notes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(joined([...(name ? [`${name}:`] : []), error, ...notes.slice(0, MOST_NOTES_IN_ERROR)]));
  }
}
