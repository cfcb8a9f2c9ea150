import { InputError } from '../../base/errors.js';
import { isGap } from '../table/cell.js';
import type { Reading } from '../table/grid.js';
import { tablePayoffs } from '../table/payoffs.js';
import { LEVEL_MARK } from '../table/shape/levels.js';
import type { GameContents, MatrixContents } from '../types.js';
import { formulaAt } from './formula.js';
import { framePayoffs, readFrame, recordsGrid } from './frame.js';
import { matrixAt, numberOrMatrixAt } from './matrix.js';
import {
  checkKeys,
  isObject,
  type JsonObject,
  listAt,
  mismatch,
  numberAt,
  numbersAt,
  optional,
  parseJson,
  REMARKS,
} from './parse.js';
import { setAt } from './sets.js';
import { isNode, treeAt } from './tree.js';

/** The keys of a labelled matrix: ours, what `readMatrix` returns, and pandas' `orient="split"`. */
const LABELLED_FORMS = [
  ['payoff', 'rowLabels', 'columnLabels'],
  ['matrix', 'rowLabels', 'columnLabels'],
  ['data', 'index', 'columns'],
];

/** Reads a matrix, a labelled matrix, a quadratic game, a game tree or a formula. */
export function readJsonGame(text: string, reading: Reading): GameContents {
  const { options, notes } = reading;
  const json = parseJson(text);
  if (isNode(json)) return { kind: 'tree', root: treeAt(json) };
  if (isObject(json) && typeof json.f === 'string') return { kind: 'formula', formula: formulaAt(json) };
  const records = recordsGrid(json);
  if (records) return { kind: 'matrix', ...tablePayoffs(records, { options: { ...options, header: true }, notes }) };
  if (!isObject(json) || ('cols' in json && 'data' in json)) {
    return { kind: 'matrix', ...payoffsAt({ matrix: json }, ['matrix'], reading) };
  }
  const frame = readFrame(json, reading);
  if (frame) return { kind: 'matrix', ...frame };
  if ('A' in json) {
    // Elsewhere a lone A is often a payoff matrix.
    if (Object.keys(json).every((key) => key === 'A' || REMARKS.includes(key))) {
      notes.push('A lone "A" is the unconstrained game xᵀAy. For a matrix game, name the key "payoff".');
    }
    return { kind: 'quadratic', game: quadraticAt(json) };
  }
  const keys = LABELLED_FORMS.find(([matrixKey]) => matrixKey in json);
  if (!keys) {
    throw new InputError(
      'status' in json && 'certificate' in json
        ? 'This is a saved result, not a game. To resume from it, give the game and --start.'
        : 'The JSON must be a list of rows, or have the key "payoff" (a matrix game), "A" (a quadratic game), "f" (a formula), or "actions" or "chance" (a game tree).',
    );
  }
  checkKeys(json, keys, 'The game');
  return { kind: 'matrix', ...payoffsAt(json, keys, reading) };
}

/** Rows with nulls in them are a chart with gaps. */
function payoffsAt(json: JsonObject, [key, rowKey, columnKey]: readonly string[], reading: Reading): MatrixContents {
  const given = json[key];
  const isNull = (entry: unknown): boolean => entry === null || (typeof entry === 'string' && isGap(entry));
  const hasGaps = Array.isArray(given) && given.every(Array.isArray) && given.some((row) => row.some(isNull));
  const matrix = matrixAt(
    hasGaps ? given.map((row) => row.map((entry: unknown) => (isNull(entry) ? 0 : entry))) : given,
    key,
  );
  const labels = rowKey
    ? { rowLabels: labelsAt(json, rowKey, matrix.rows), columnLabels: labelsAt(json, columnKey, matrix.cols) }
    : {};
  return hasGaps ? framePayoffs(given, labels, (i, j) => `${key}[${i}][${j}]`, reading) : { matrix, ...labels };
}

function labelsAt(json: JsonObject, key: string, length: number): string[] | undefined {
  const labels = optional(json[key], key, listAt);
  if (labels && labels.length !== length) throw mismatch(key, `a list of ${length}`, labels);
  return labels?.map((label, at) => {
    if (typeof label === 'string' || typeof label === 'number') return String(label).trim().normalize('NFC');
    if (Array.isArray(label)) return label.join(LEVEL_MARK);
    throw mismatch(`${key}[${at}]`, 'a text or a number', label);
  });
}

function quadraticAt(json: JsonObject): Extract<GameContents, { kind: 'quadratic' }>['game'] {
  if ('B' in json) {
    throw new InputError('"A" and "B" describe a general-sum game. If it is zero-sum, give A alone, as "payoff".');
  }
  checkKeys(json, ['A', 'P', 'Q', 'b', 'c', 'X', 'Y', 'muX', 'muY'], 'The quadratic game');
  const A = matrixAt(json.A, 'A');
  return {
    A,
    P: optional(json.P, 'P', numberOrMatrixAt),
    Q: optional(json.Q, 'Q', numberOrMatrixAt),
    b: optional(json.b, 'b', numbersAt),
    c: optional(json.c, 'c', numbersAt),
    X: optional(json.X, 'X', (set, path) => setAt(set, path, A.rows)),
    Y: optional(json.Y, 'Y', (set, path) => setAt(set, path, A.cols)),
    muX: optional(json.muX, 'muX', numberAt),
    muY: optional(json.muY, 'muY', numberAt),
  };
}
