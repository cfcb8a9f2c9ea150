import type { Mention } from '../base/message.js';
import type { CsrMatrix, DenseMatrix } from '../input/types.js';
import type { FormulaGameOptions } from '../problems/formula/formula-game.js';
import type { QuadraticGameOptions } from '../problems/quadratic/quadratic-game.js';
import type { MatchResult } from '../problems/ranking/types.js';
import type { GameTree } from '../problems/tree/nodes.js';

/** The contents of a file. A string is text that is already decoded, such as a pasted table. */
export type FileContents = Uint8Array | ArrayBuffer | string;

/** How to read a file. Each option settles something that is otherwise detected. */
export interface ReadOptions {
  /** The file's name. It opens every error message, and its extension helps to tell the format. */
  readonly name?: string;
  readonly format?: 'table' | 'xlsx' | 'json' | 'npy' | 'npz' | 'mtx' | 'nfg' | 'efg' | 'libsvm' | 'pgn';
  /** The encoding of text with no byte-order mark, such as `'windows-1251'` or `'shift_jis'`. */
  readonly encoding?: string;
  /** What separates cells: one character, `'tab'`, or `'space'` for any run of white space. */
  readonly delimiter?: string;
  /** The decimal mark. The other mark may group thousands. */
  readonly decimal?: 'point' | 'comma';
  /** Whether the table's first row names the columns. */
  readonly header?: boolean;
  /** Whether the table's first column names the rows. */
  readonly rowLabels?: boolean;
  /** How many lines to pass over at the top of a table. */
  readonly skipRows?: number;
  /** The sheet of a workbook: its name, or its position from 1. */
  readonly sheet?: string | number;
  /** The cells that hold the table, such as `'A1:C3'` or `'Sheet2!B2:E5'`. */
  readonly range?: string;
}

/** Options of `readMatrix` and `readGame`. */
export interface ReadMatrixOptions extends ReadOptions {
  /** Whether each cell holds both players' payoffs, as in `3,-3`. */
  readonly pairs?: boolean;
  /** Whether each row holds a pair of strategies and its payoff. `false` also reads what looks like match results as a matrix. */
  readonly long?: boolean;
  /** The payoff of each pair that has none, where a match-up chart's own symmetry does not give it. 0 keeps the zeros on a chart's diagonal. */
  readonly fill?: number;
  /** The array to take from an .npz archive that holds several. */
  readonly array?: string;
}

/** Options of `readSamples`. */
export interface ReadSamplesOptions extends ReadOptions {
  /** The column to predict: its name, or its position from 1. */
  readonly label?: string | number;
  /** Columns that are not features, by name or by position from 1. */
  readonly ignore?: readonly (string | number)[];
  /** The class that becomes +1, against all others. The default is the larger number, or the later text in alphabetical order. */
  readonly positive?: string;
  /** Keeps numeric labels as they are, for the squared loss. Otherwise there must be two classes. */
  readonly regression?: boolean;
  /** Appends a feature that is 1 in every sample. */
  readonly intercept?: boolean;
}

/** Options of `readResults`. A column is given by its name, or by its position from 1. */
export interface ReadResultsOptions extends Omit<ReadOptions, 'rowLabels'> {
  /** The column of the first player. */
  readonly first?: string | number;
  /** The column of the second player. */
  readonly second?: string | number;
  /** The column that names the winner, or the winner's side. */
  readonly winner?: string | number;
  /** The column of the loser, in a list whose players are a winner and a loser. */
  readonly loser?: string | number;
  /** The column of the first player's result: points, a word such as "win", or a score such as 1-0. */
  readonly score?: string | number;
  /** The column of the first player's goals or points in one game. */
  readonly firstScore?: string | number;
  /** The column of the second player's goals or points in one game. */
  readonly secondScore?: string | number;
  /** The column that counts the first player's wins. */
  readonly wins?: string | number;
  /** The column that counts the first player's losses. */
  readonly losses?: string | number;
  /** The column that counts draws. */
  readonly draws?: string | number;
  /** The column that counts the games of each row. */
  readonly games?: string | number;
  /** Columns to leave out, whatever their headings suggest. */
  readonly ignore?: readonly (string | number)[];
  /** Whether two scores such as 6-4 count the games that each side won, or are the goals of one game. */
  readonly scores?: 'wins' | 'goals';
  /** What an empty cell in the column of results means. */
  readonly blank?: 'draw' | 'unplayed';
}

/** Match results from a file, as `rank` takes them. Names are the file's own text: escape them before they go into HTML. */
export interface ResultsFile extends Noted {
  readonly results: readonly MatchResult[];
}

/** Every reader's result has these notes. */
export interface Noted {
  /** What the reader assumed or left out, in plain sentences. Show them to the user. */
  readonly notes: readonly string[];
  /** For each note, the options that it names. It is not enumerable. */
  readonly mentions?: readonly (readonly Mention[])[];
}

/** A matrix from a file. Labels are the file's own text: escape them before they go into HTML. */
export interface LabelledMatrix extends Noted {
  readonly matrix: DenseMatrix | CsrMatrix;
  readonly rowLabels?: readonly string[];
  readonly columnLabels?: readonly string[];
}

/** A game from a file: the argument of `matrixGame`, `quadraticGame`, `treeGame` or `formulaGame`. */
export type GameFile = (MatrixOrQuadratic | (OtherGame & OtherKindsFields)) & Noted;

/** Reading one of these fields throws, so a program that knows only matrices and quadratic games fails clearly. */
type OtherKindsFields = Readonly<Record<keyof MatrixContents | 'game', never>>;

export type GameContents = MatrixOrQuadratic | OtherGame;

type OtherGame =
  | { readonly kind: 'formula'; readonly formula: FormulaGameOptions }
  | {
      readonly kind: 'tree';
      readonly root: GameTree;
      /** The players' names, if the file has them. */
      readonly players?: readonly string[];
    };

type MatrixOrQuadratic =
  | ({ readonly kind: 'matrix' } & MatrixContents)
  | {
      readonly kind: 'quadratic';
      readonly game: QuadraticGameOptions & { readonly A: DenseMatrix | CsrMatrix };
    };

/** Samples from a file, with `features` and `labels` as `robustLearning` takes them. */
export interface Samples extends Noted {
  readonly features: DenseMatrix | CsrMatrix;
  readonly labels: Float64Array;
  /** The names of the file's features, an indicator's as `sex=male`; absent if they are just numbered from 1. The intercept is not listed. */
  readonly featureNames?: readonly string[];
  /** The classes that became −1 and +1; absent if the labels were kept as numbers. */
  readonly classes?: readonly [negative: string, positive: string];
}

/** What a format's reader returns. It adds its notes to a list that the caller passes in. */
export type MatrixContents = Omit<LabelledMatrix, keyof Noted>;

/** Samples whose labels are still as the file spells them. */
export interface RawSamples extends Pick<Samples, 'features' | 'featureNames'> {
  readonly targets: readonly (string | number)[];
  /** Where in the file a sample's label stands. */
  readonly placeOf: (sample: number) => string;
}
