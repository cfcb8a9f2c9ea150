import Papa from 'papaparse';
import { InputError } from '../../../base/errors.js';
import { message, type Text } from '../../../base/message.js';
import { lineAt } from '../../text.js';
import type { ReadMatrixOptions } from '../../types.js';
import { type Cell, isBlank, isValue } from '../cell.js';
import type { Grid, Row } from '../grid.js';
import { estimateOf } from './estimates.js';
import { latexGrid } from './latex.js';
import { literalRows, withoutRowEnds } from './literal.js';
import { resultOf } from './results.js';
import { withSpacedLabels } from './spaced-labels.js';

/** The delimiters that are tried, in order of preference. */
const DELIMITERS = ['\t', ';', ',', '|', 'space'];
const SAMPLE_LINES = 60;
const SAMPLE_CHARACTERS = 4000;
const SAMPLE_CELLS = 12;

/** A quoted text, a pair in brackets, or a word; a space after a comma does not end a word, as in `3, -3`. */
const WORD = /"((?:[^"]|"")*)"(?!\S)|\([^()]*\)(?!\S)|\S+(?:(?<=,) \S+)*/g;
/** Between spaces, these words belong to the number before them: an error, a count of games, or an interval. */
const NUMBER_SUFFIX =
  /(?<=[\d%*]) +(?=±|\+\/?[-−] |\+\/[-−]|\( ?(?:±|n ?=)|\[[−-]?[\d.]+%?, ?[−-]?[\d.]+%?\])|(?<=%) (?=\([\d/]+\))|(?<=±|\+\/?[-−]|\(n ?=?|\(n) +(?=[\d.=])/gi;
/** A line that sets its columns apart with wider gaps, and has an error in brackets after each number. */
const BRACKETED_ERRORS = /^[^()]*?(?:[+−-]?[\d.]+%? \([\d.]+%?\)(?:\s{2,}|\s*$)){2,}$/;
/** A cell in quotes, to be passed over, or a pair in brackets that lacks them. */
const BARE_PAIR = /(?<=^|,) *(?:"[^"]*(?:""[^"]*)*"|(\([^()",\n]*,[^()",\n]*\)) *(?=,|$))/gm;

/** Splits CSV, TSV or a table aligned with spaces into cells. */
export function splitTable(text: string, options: ReadMatrixOptions, notes: Text[]): Grid {
  let body = text;
  let firstLine = 1;
  const dropLine = (): void => {
    body = body.includes('\n') ? body.slice(body.indexOf('\n') + 1) : '';
    firstLine++;
  };
  // Excel states the delimiter in a first line such as sep=;
  const stated = /^"?sep=([^\n"])"?\n/i.exec(text)?.[1];
  if (stated) dropLine();
  while (firstLine <= (options.skipRows ?? 0) && body) dropLine();

  const given = options.delimiter ?? stated;
  const latex = given === undefined && latexGrid(body, firstLine);
  if (latex) return latex;
  if (given === undefined && !options.pairs && options.decimal !== 'comma') {
    const literal = literalRows(body, firstLine);
    if (literal) return { rows: literal, delimiter: 'space' };
    body = withoutRowEnds(body, options, notes);
  }
  const chosen = given ?? detectDelimiter(body, options);
  const delimiter = { tab: '\t', '\\t': '\t', ' ': 'space' }[chosen] ?? chosen;
  const { rows, unclosedAt } = split(body, delimiter, firstLine);
  if (unclosedAt !== undefined) {
    throw new InputError(message`Line ${unclosedAt}: a quote is not closed, or text follows it in the same cell. Double
      any quote inside a cell.`);
  }
  let lines: string[] | undefined;
  const sourceOf = ({ line }: Row): string => {
    lines ??= body.split('\n');
    return lines[line - firstLine] ?? '';
  };
  const mayJoinLabels = delimiter === 'space' && given === undefined;
  return { rows: mayJoinLabels ? withSpacedLabels(rows, rows.map(sourceOf), notes) : rows, delimiter, sourceOf };
}

function split(text: string, delimiter: string, firstLine: number): { rows: Row[]; unclosedAt?: number } {
  if (delimiter === 'space') {
    return { rows: text.split('\n').map((line, at) => ({ line: firstLine + at, cells: wordsOf(line) })) };
  }
  let source =
    delimiter === ',' && /\([^()",\n]*,/.test(text)
      ? text.replace(BARE_PAIR, (cell, pair) => (pair ? `"${pair}"` : cell))
      : text;
  const quoted = source.includes('"');
  // Papa Parse sees a quote only as the very first character of a cell.
  if (quoted)
    source = source.replace(/(^|[^ ]) +"/gm, (all, before) =>
      ['', '\n', delimiter].includes(before) ? `${before}"` : all,
    );
  const { data, errors } = Papa.parse<string[]>(source, { delimiter, newline: '\n' });
  let line = firstLine;
  const rows = data.map((cells) => {
    const row = { line: line++, cells };
    if (quoted) for (const cell of cells) line += lineAt(cell, cell.length) - 1;
    return row;
  });
  return { rows, unclosedAt: errors.length > 0 ? firstLine + lineAt(source, errors[0].index ?? 0) - 1 : undefined };
}

function wordsOf(commented: string): string[] {
  let line = commented.includes(' # ') ? commented.replace(/(?<=\d) +# [^"]*$/, '') : commented;
  if (/[±([]|\+\/?[-−]/.test(line) && !line.includes('"')) line = line.replace(NUMBER_SUFFIX, '');
  if (line.includes(' (') && BRACKETED_ERRORS.test(line)) line = line.replaceAll(' (', '(');
  if (!/["(,]/.test(line)) return line.match(/\S+/g) ?? [];
  return Array.from(line.matchAll(WORD), ([word, quoted]) => quoted?.replaceAll('""', '"') ?? word);
}

/** Picks the delimiter that leaves the most numbers. Papa Parse's own guess counts cells, so decimal commas fool it. */
function detectDelimiter(text: string, { decimal, pairs }: ReadMatrixOptions): string {
  const commaIsTaken = (decimal === 'comma' || (pairs && !text.includes('/'))) && !/["(]/.test(text);
  const candidates = DELIMITERS.filter((delimiter) => delimiter !== ',' || !commaIsTaken);
  const lines = text.split('\n', 20 * SAMPLE_LINES).filter((line) => /\d/.test(line) && !/^\s*[#%] /.test(line));
  const shares = candidates.map((delimiter) =>
    lines.slice(0, SAMPLE_LINES).map((line) => {
      const cells = split(line.slice(0, SAMPLE_CHARACTERS), delimiter, 1).rows[0]?.cells ?? [];
      return shareOfNumbers(cells.slice(0, SAMPLE_CELLS));
    }),
  );
  // Commas and spaces also occur inside numbers and labels, so tabs and semicolons win wherever they mostly work.
  const linesWorking = shares.map((lineShares) => lineShares.filter(Boolean).length);
  const plain = candidates.find(
    (delimiter, at) => '\t;'.includes(delimiter) && 2 * linesWorking[at] > Math.max(...linesWorking),
  );
  if (plain) return plain;
  const scores = shares.map((lineShares) => lineShares.reduce((sum, share) => sum + share, 0));
  const best = Math.max(...scores);
  if (best > 0) return candidates[scores.indexOf(best)];
  // Three numbers with commas between them are no pair, and the first of them is then reported.
  if (pairs && lines.some((line) => /,.*,/.test(line))) return ',';
  const spaced = commaIsTaken || /\S +\S/.test(text.trimEnd().slice(-SAMPLE_CHARACTERS).split('\n').at(-1) ?? '');
  return candidates.find((delimiter) => delimiter !== 'space' && text.includes(delimiter)) ?? (spaced ? 'space' : ',');
}

/** The share of a row's cells that are numbers. One cell may be a label without lowering it. */
function shareOfNumbers(cells: readonly Cell[]): number {
  const filled = cells.filter((cell) => !isBlank(cell));
  if (filled.length < 2 || /[,;]\s*$/.test(String(filled[0]))) return 0;
  const isLabel = (cell: Cell): boolean => !isValue(cell) && /\p{L}/u.test(String(cell));
  const label = isLabel(filled[filled.length - 1]) && isValue(filled[0]) ? filled.length - 1 : 0;
  return (
    filled.filter((cell, at) => at !== label && (isValue(cell) || resultOf(cell) || estimateOf(cell))).length /
    (filled.length - 1)
  );
}
