import { message, type Text } from '../../../base/message.js';
import { quote } from '../../messages.js';
import { isValue, labelOf, nameKey } from '../cell.js';
import { nameOf, type Row, type Table, widthOf } from '../grid.js';

/** Matches the names of what people work out below a game. */
const SUMMARY =
  /^(?:[pq]\*?$|(?:prob(?:s|abilit(?:y|ies))?|mix|weights?|frequency|optimal|equilibrium|expected|value|(?:col\S* )?(?:min|max)(?:imum|ima)?|mean|average|avg)\b)/i;
const MOST_SUMMARY_ROWS = 3;

/** Deals with blank rows that split a game in two: what is below them may be a summary, or the other player's. */
export function withoutSummary(table: Table, notes: Text[]): Table {
  const { grid, left, header, body } = table;
  const blankLines = new Set(grid.rows.filter((row) => widthOf(row) === 0).map(({ line }) => line));
  const starts = [...body.keys()].filter((at) => at > 0 && body[at].line > body[at - 1].line + 1);
  const [start] = starts;
  if (start === undefined || start < 2) return table;
  const below = body.slice(start);
  const place = nameOf(grid, below[0]);
  // A name that also heads a column may be a player's, which only its numbers can tell.
  const columnNames = new Set(header?.cells.slice(left + 1).map(nameKey));
  const isSummary = ({ cells }: Row): boolean =>
    !isValue(cells[left]) && SUMMARY.test(labelOf(cells[left])) && !columnNames.has(nameKey(cells[left]));
  const setOff = blankLines.has(below[0].line - 1) && below.length <= MOST_SUMMARY_ROWS;
  if (setOff && below.every(isSummary) && !body.slice(0, start).some(isSummary)) {
    notes.push(message`The rows from ${place} on, starting with ${quote(labelOf(below[0].cells[left]))}, were left out
      as a summary. If they are strategies, remove the blank row above them.`);
    return { ...table, body: body.slice(0, start) };
  }
  if (starts.length === 1 && below.length === start) {
    notes.push(message`The two equal blocks that meet at ${place} were read as one matrix. If they are the two players'
      payoffs, keep only the row player's.`);
  } else if (starts.length === 1 && setOff && below.length < start) {
    notes.push(message`The rows from ${place} on were read as strategies, though a blank row sets them off. If they are
      not, remove them.`);
  }
  return table;
}
