import { type Cell, labelOf } from '../table/cell.js';

/** What a column holds, by its heading. A `side` is the word that says whose it is, as in "home goals". */
export interface Heading {
  readonly kind?: Kind;
  readonly side?: string;
}

type Kind = (typeof KINDS)[number][0];

/** The words for the two sides. A list that counts from 0 has 0 and 1. */
export const SIDE_PAIRS: readonly (readonly [first: string, second: string])[] = [
  ['first', 'second'],
  ['a', 'b'],
  ['1', '2'],
  ['0', '1'],
  ['home', 'away'],
  ['white', 'black'],
  ['left', 'right'],
  ['red', 'blue'],
  ['own', 'opponent'],
  ['winner', 'loser'],
];

const SYNONYMS = new Map(
  Object.entries({
    one: '1',
    two: '2',
    visitor: 'away',
    visiting: 'away',
    guest: 'away',
    road: 'away',
    opp: 'opponent',
    against: 'opponent',
    for: 'own',
    winning: 'winner',
    losing: 'loser',
  }),
);

/** The abbreviations of football tables, and the headings that hold a side's word but belong to no side. */
const IDIOMS: readonly (readonly [RegExp, string])[] = [
  [/^(?:ft)?hg$/, 'home goals'],
  [/^(?:ft)?ag$/, 'away goals'],
  [/^(?:ftr|res|ft)$/, 'result'],
  [/^gf$/, 'own goals'],
  [/^ga$/, 'opponent goals'],
  [/^pts w$/, 'winner points'],
  [/^pts l$/, 'loser points'],
  [/^(?:(?:winner|is) )?(?:tie|draw)$/, 'draws'],
  [/^(?:who won|won by|(?:match|game) winner|winner side|winning (?:side|colou?r))$/, 'winner'],
];

const PLAYER = /\b(?:player|team|model|agent|bot|deck|engine|policy|fighter|club|side|p|name|neutral)\b/g;
const KINDS = [
  ['player', /^$/],
  ['id', /^id$/],
  ['won', /^(?:win|won|winner)$/],
  ['wins', /^(?:(?:n|num|games) )?(?:wins|w)$|^games won$/],
  ['losses', /^(?:(?:n|num|games) )?(?:losses|loss|lost|l)$/],
  ['draws', /^(?:(?:n|num|games) )?(?:draws|drawn|ties|tied|d|t)$/],
  ['games', /^(?:(?:n|num|number of|total) )?(?:games|matches|battles)(?: played)?$|^count$/],
  ['total', /^(?:n|total|played)$/],
  ['finished', /^(?:is )?(?:finished|completed?)$/],
  ['occasion', /^(?:(?:match|game) )?date(?: ?time)?$|^(?:match|game) id$/],
  ['result', /^(?:(?:match|game|final) )?(?:result|outcome)$/],
  ['score', /^(?:final )?(?:score|goals?|points|pts|runs)$/],
] as const;

/** A text's words in lower case, however they are joined: model_a, HomeTeam, player1. */
export function wordsIn(cell: Cell | undefined): string {
  const words = labelOf(cell)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+|\d+/gu);
  return words?.map((word) => SYNONYMS.get(word) ?? word).join(' ') ?? '';
}

export function headingOf(cell: Cell | undefined): Heading {
  // American football heads its columns "Winner/tie" and "Loser/tie".
  const written = wordsIn(labelOf(cell).replace(/\/tie$/i, ''));
  const text = IDIOMS.reduce((sofar, [idiom, meaning]) => sofar.replace(idiom, meaning), written);
  if (text === '') return {};
  const words = text.split(' ');
  // The order of the pairs makes "winner model a" a count of a's wins.
  const side = SIDE_PAIRS.flat().find((word) => words.includes(word));
  const rest = words.filter((word) => word !== side).join(' ');
  const bare = rest.replace(PLAYER, '').trim().replace(/ +/g, ' ');
  // A lone number heads a round or an opponent, never a column of players.
  if (/^\d+$/.test(text)) return {};
  return { kind: KINDS.find(([, pattern]) => pattern.test(bare))?.[0], side };
}
