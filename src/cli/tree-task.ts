import { rangeOf } from '../backend/cpu/vectors.js';
import { analyze, type Strategy, type TreeGameSolution, treeGame } from '../index.js';
import { formatAmong } from '../io/digits.js';
import type { GameFile } from '../io/index.js';
import { valueFacts } from './listing.js';
import type { Part, Task } from './task.js';

const MOST_SETS_LISTED = 2000;
/** The column of names is padded to at most this width. */
const WIDEST_COLUMN = 40;

export function treeTask({ root, players, notes }: Extract<GameFile, { kind: 'tree' }>, withValues = false): Task {
  const [first, second] = [1, 2].map((number) => {
    const name = players?.[number - 1] ?? '';
    return /^(?:player\s*)?\d?$/i.test(name) ? `Player ${number}` : `Player ${number} (${name})`;
  });
  const problem = treeGame(root);
  return {
    problem,
    labels: {},
    notes,
    report(solution) {
      const { strategies, value } = solution as TreeGameSolution;
      const analysed = withValues ? analyze(problem, solution).players : undefined;
      return {
        fields: { players, analysis: analysed && { players: analysed } },
        parts: [
          ...strategies.map((strategy, k) => partOf(`player ${k + 1}`, strategy)),
          ...(analysed ?? []).map(({ actionValues }, k) => partOf(`player ${k + 1} value`, actionValues)),
        ],
        paragraphs: [
          ['A game tree: player 1 maximises, player 2 minimises.'],
          valueFacts(value, solution),
          listStrategy(first, strategies[0], analysed?.[0].actionValues),
          listStrategy(second, strategies[1], analysed?.[1].actionValues),
        ],
      };
    },
  };
}

function partOf(name: string, strategy: Strategy): Part {
  const choices = Object.entries(strategy).flatMap(([set, actions]) =>
    Object.entries(actions).map(([action, probability]) => ({ label: `${set}: ${action}`, probability })),
  );
  return {
    name,
    values: Float64Array.from(choices, ({ probability }) => probability),
    labels: choices.map(({ label }) => label),
  };
}

function listStrategy(player: string, strategy: Strategy, values?: Strategy): string[] {
  const sets = Object.entries(strategy);
  if (sets.length === 0) return [`${player} never moves.`];
  const listed = sets.slice(0, MOST_SETS_LISTED);
  const width = Math.min(Math.max(...listed.map(([set]) => set.length)), WIDEST_COLUMN);
  const range = rangeOf(partOf('', values ?? {}).values);
  const lines = listed.map(([set, actions]) => {
    const worth = (action: string): string => (values ? ` (${formatAmong(values[set][action], range)})` : '');
    const choices = Object.entries(actions).map(
      ([action, probability]) => `${action} ${probability.toFixed(4)}${worth(action)}`,
    );
    return `  ${set.padEnd(width)}  ${choices.join(', ')}`;
  });
  const more = sets.length - listed.length;
  const rest = more > 0 ? [`  ... and ${more} more; --json or --output gives all`] : [];
  return [
    `${player}, at each information set${values ? ', with what each action wins from there' : ''}:`,
    ...lines,
    ...rest,
  ];
}
