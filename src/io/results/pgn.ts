import { InputError } from '../../base/errors.js';
import type { Text } from '../../base/message.js';
import type { MatchResult } from '../../problems/ranking/types.js';
import { quote } from '../messages.js';
import { labelOf } from '../table/cell.js';
import { LeftOut } from './left-out.js';
import { isBye } from './names.js';
import { isForfeit, plainText } from './notation.js';

/** Matches a tag, a comment of any of the three kinds, the result that ends a game's moves, or a stray brace or tag. A comment
 * that runs into the next game counts as not closed, since it would hide that game. */
const TOKEN =
  /\[\s*(\w+)\s*"(.*?)"\s*\]|\{(?:[^}\n]|\n(?!\[Event ))*\}|;.*|^%.*|(?<![^\s)}\]])(1-0|0-1|1\/2-1\/2|½-½|\*)(?![^\s[{])|(\{|\[(?:White|Black|Result)\b)/gm;
const SCORES = new Map([
  ['1-0', 1],
  ['0-1', 0],
  ['1/2-1/2', 0.5],
  ['½-½', 0.5],
  ['1/2', 0.5],
  ['0.5-0.5', 0.5],
]);

interface Game {
  readonly line: number;
  readonly tags: Map<string, string>;
  ending?: string;
}

/** Reads the players and the result of each game in Portable Game Notation. White is the first player. */
export function pgnResults(text: string, notes: Text[]): MatchResult[] {
  const results: MatchResult[] = [];
  const leftOut = new LeftOut();
  for (const { line, tags, ending } of gamesOf(text)) {
    const [first, second] = ['white', 'black'].map((side) => labelOf(tags.get(side)?.replace(/\\(["\\])/g, '$1')));
    const stated = plainText(tags.get('result') ?? ending).replaceAll(' ', '');
    const score = SCORES.get(stated);
    const refusal = (fault: string): InputError => new InputError(`The game at line ${line} ${fault}.`);
    if (!tags.has('white') || !tags.has('black')) throw refusal('lacks a White or a Black tag');
    if (isBye(first) || isBye(second)) leftOut.add('a bye or a missing player', `line ${line}`);
    else if (
      isForfeit(stated) ||
      stated === '0-0' ||
      /^(?:unplayed|forfeit|default)/i.test(tags.get('termination') ?? '')
    )
      leftOut.add('a forfeit', `line ${line}`);
    else if (score === undefined && !/^[*?]?$/.test(stated))
      throw refusal(`has the result ${quote(stated)}, which is not 1-0, 0-1, 1/2-1/2 or *`);
    else if (ending && ending !== '*' && SCORES.get(ending) !== score)
      throw refusal(`has the result ${quote(stated)} in its tag, but its moves end in ${quote(ending)}`);
    else if (score === undefined) leftOut.add('no result', `line ${line}`);
    else results.push({ first, second, score, games: 1 });
  }
  leftOut.report(notes);
  return results;
}

/** A game starts at a tag that follows a result, or that the game before already has. */
function* gamesOf(text: string): Generator<Game> {
  let game: Game | undefined;
  let [line, lineEnd] = [1, text.indexOf('\n')];
  for (const { 1: tag, 2: value, 3: ending, 4: stray, index } of text.matchAll(TOKEN)) {
    for (; lineEnd >= 0 && lineEnd < index; line++) lineEnd = text.indexOf('\n', lineEnd + 1);
    if (stray) throw new InputError(`Line ${line}: ${stray === '{' ? 'a comment is not closed' : 'a tag is damaged'}.`);
    if (game && ending) game.ending = ending;
    if (!tag) continue;
    const name = tag.toLowerCase();
    if (!game || game.ending || (game.tags.has(name) && /^(?:event|white|black|result)$/.test(name))) {
      if (game) yield game;
      game = { line, tags: new Map() };
    }
    game.tags.set(name, value);
  }
  if (game) yield game;
}
