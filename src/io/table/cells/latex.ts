import { InputError } from '../../../base/errors.js';
import { quote } from '../../messages.js';
import { lineAt } from '../../text.js';
import type { Grid, Row } from '../grid.js';

const GROUP = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`;
const OPENING = /\\begin\{([pbBvV]?(?:small)?matrix\*?|array|tabular[*xy]?|longtable)\}/g;
/** The position, the width and the columns' layout follow the opening of a table, and an alignment that of a matrix. */
const ARGUMENTS = { table: new RegExp(String.raw`^\s*(?:\[\w\]\s*)?${GROUP}`), matrix: /^(?:\[[lcr]\])?/ };
const RULE = new RegExp(
  String.raw`\\(?:h(?:dash)?line|(?:top|mid|bottom)rule|addlinespace)\b(?:\[[^\]]*\])?|\\(?:cline|cmidrule|hhline|noalign|rowcolor)(?:\(\w*\)|\[\w*\])?${GROUP}`,
  'g',
);
/** Only these patterns may stand next to a matrix. Anything else, such as a factor or a transposition, changes it. */
const BEFORE_MATRIX = /(?:^|[=$&]|\\[[(]|\\begin\{[\w*]+\}|\\label\{[^{}]*\})\s*(?:\\left\s*(?:[([|.]|\\\{)|[([])?\s*$/;
const AFTER_MATRIX = /^\s*(?:\\right\s*(?:[)\]|.]|\\\})|[)\]])?\s*(?:$|[$.,;]|\\[\])]|\\(?:end|label|tag)\b)/;

/** These replacements turn a cell into plain text, in order. Any other command stays as a word, and is no number. */
const CELL_REWRITES: readonly (readonly [RegExp, string])[] = [
  [
    new RegExp(String.raw`\\(?:[hv]?phantom|cellcolor|color|textcolor|hspace|rotatebox)(?:\[[^\]]*\])?${GROUP}`, 'g'),
    '',
  ],
  [/\\multirow(?:\[\w\])?\{[^{}]*\}(?:\{[^{}]*\}|\*)/g, ''],
  [/^.*\\(?:diagbox|backslashbox|backslash|textbackslash|setminus)\b.*$/s, ''],
  [/(?<!\\)\$|\\[()!]|\\(?:left|right|displaystyle|bf|it|em|bfseries|tiny|small|scriptsize|footnotesize)\b/g, ''],
  [/\\(?:text(?:bf|it|rm|sf|tt|sc)?|math(?:bf|it|rm|sf)|bm|boldsymbol|emph|underline|boxed|mbox|num)\b/g, ''],
  [/\\[,;: ]|~|\\q?quad\b/g, ' '],
  [/\\(?:[dtcs]|nice)?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))/g, ' $1$2/$3$4'],
  [/\s*\\(?:times|cdot)\s*10\^(?:\{([+-]?\d+)\}|(\d))/g, 'e$1$2'],
  [/(?:_\{\s*)?\\pm(?![a-z])/g, '±'],
  [/(?<!\\)[{}]|\\(?=[^\s])/g, ''],
  [/\s+/g, ' '],
  [/(^ ?|[(,] ?)([+-]) (?=[\d.])/g, '$1$2'],
];

/** The cells of the matrix or the table in a LaTeX text, if it has one. */
export function latexGrid(source: string, firstLine: number): Grid | undefined {
  if (!source.includes('\\begin{')) return undefined;
  const text = source.replace(/(\\.)|%.*/g, '$1');
  const [opening, another] = text.matchAll(OPENING);
  if (!opening) return undefined;
  const lineOf = (position: number): number => firstLine + lineAt(text, position) - 1;
  if (another)
    throw new InputError(`A second LaTeX table or matrix starts on line ${lineOf(another.index)}. Keep one.`);
  const [begin, environment] = opening;
  const closing = `\\end{${environment}}`;
  const end = text.indexOf(closing, opening.index);
  if (end < 0) throw new InputError(`Line ${lineOf(opening.index)}: ${begin} has no ${closing}.`);
  const isMatrix = environment.includes('matrix');
  if (isMatrix || environment === 'array') checkAlone(text.slice(0, opening.index), text.slice(end + closing.length));

  let start = opening.index + begin.length;
  for (let left = /^tabular./.test(environment) ? 2 : 1; left > 0; left--)
    start += ARGUMENTS[isMatrix ? 'matrix' : 'table'].exec(text.slice(start, end))?.[0].length ?? 0;
  let line = lineOf(start);
  const pieces = text
    .slice(start, end)
    .replace(RULE, '')
    .split(/\\\\(?:\[[\d.-]+\w\w\])?|\\(?:cr|tabularnewline)\b/);
  const rows = pieces.map((piece): Row => {
    const row = { line: line + lineAt(piece, piece.search(/\S/)) - 1, cells: piece.split(/(?<!\\)&/).flatMap(cellsOf) };
    line += lineAt(piece, piece.length) - 1;
    return row;
  });
  return { rows: withDistinctLines(rows), delimiter: '&', isBare: isMatrix };
}

/** A cell that spans several columns is followed by blanks, like a merged cell of a sheet. */
function cellsOf(source: string): string[] {
  const [spanning = '', span = 1] = new RegExp(String.raw`\\multicolumn\{([1-9]\d{0,2})\}${GROUP}`).exec(source) ?? [];
  const text = CELL_REWRITES.reduce(
    (cell, [pattern, plain]) => cell.replace(pattern, plain),
    source.replace(spanning, ''),
  );
  return [text.trim(), ...Array<string>(Number(span) - 1).fill('')];
}

/** The later stages tell rows apart by their lines, so rows that share one are counted on from it. */
function withDistinctLines(rows: readonly Row[]): Row[] {
  let last = 0;
  return rows.map(({ line, cells }) => {
    last = Math.max(line, last + 1);
    return { line: last, cells };
  });
}

function checkAlone(before: string, after: string): void {
  const beside = !BEFORE_MATRIX.test(before.slice(-200))
    ? before.trim().slice(-20)
    : !AFTER_MATRIX.test(after) && after.trim().slice(0, 20);
  if (beside)
    throw new InputError(
      `The LaTeX matrix stands next to ${quote(beside)}, which may change it. Give the matrix alone.`,
    );
}
