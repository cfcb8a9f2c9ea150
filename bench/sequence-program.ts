// The sequence-form linear program of a tree, built and solved with no code of the library.
import type { Highs, ModelData } from 'highs';
import type { GameNode } from 'saddlepoint';
import type { HighsOptions } from './peers.js';

export interface Tree<State> {
  readonly root: State;
  readonly expand: (state: State) => GameNode<State>;
}

interface Player {
  /** For each information set: its first sequence, their count, and its parent sequence. */
  readonly sets: Map<unknown, [first: number, count: number, parent: number]>;
  sequences: number;
}

export type Program = ModelData;

/**
 * Player 1's plan y and a price v for each flow of player 2: max v₀ subject to Fᵀv ≤ Aᵀy, Ey = e and y ≥ 0. The nodes of
 * an information set must list their actions in one order.
 */
export function sequenceProgram<State>({ root, expand }: Tree<State>): Program {
  const players: Player[] = [0, 1].map((): Player => ({ sets: new Map(), sequences: 1 }));
  /** By sequence of player 1, then of player 2. */
  const payoffs: Map<number, number>[] = [];
  function walk(state: State, sequences: readonly number[], chance: number): void {
    const node = expand(state);
    if ('payoff' in node) {
      const [i, j] = sequences;
      payoffs[i] ??= new Map();
      payoffs[i].set(j, (payoffs[i].get(j) ?? 0) + chance * node.payoff);
    } else if ('chance' in node) {
      for (const { probability, next } of node.chance) walk(next, sequences, chance * probability);
    } else {
      const [player, key, successors] = [players[node.player - 1], node.infoset ?? {}, Object.values(node.actions)];
      const set = player.sets.get(key) ?? [player.sequences, successors.length, sequences[node.player - 1]];
      if (!player.sets.has(key)) player.sequences += successors.length;
      player.sets.set(key, set);
      for (const [k, next] of successors.entries()) walk(next, sequences.with(node.player - 1, set[0] + k), chance);
    }
  }
  walk(root, [0, 0], 1);

  const [mine, theirs] = players.map(({ sets }: Player): number[][] => [[0, 1, -1], ...sets.values()]);
  const [n, m] = [players[0].sequences, players[1].sequences];
  const flowsOf = ([first, count, parent]: number[]): [number, number][] => [
    ...Array.from({ length: count }, (_: unknown, k: number): [number, number] => [first + k, 1]),
    ...(parent < 0 ? [] : [[parent, -1] as [number, number]]),
  ];
  const columns = Array.from({ length: n }, (_: unknown, i: number): [number, number][] =>
    [...(payoffs[i] ?? [])].filter(([, payoff]): boolean => payoff !== 0).map(([j, payoff]) => [j, -payoff]),
  );
  for (const [k, set] of mine.entries()) for (const [i, sign] of flowsOf(set)) columns[i].push([m + k, sign]);
  for (const set of theirs) columns.push(flowsOf(set));
  const starts = new Int32Array(columns.length + 1);
  for (const [k, column] of columns.entries()) starts[k + 1] = starts[k] + column.length;
  const entries = columns.flat();
  const shape = { numCols: columns.length, numRows: m + mine.length };
  return {
    ...shape,
    colCost: new Float64Array(shape.numCols).fill(-1, n, n + 1),
    colLower: new Float64Array(shape.numCols).fill(-Infinity, n),
    colUpper: new Float64Array(shape.numCols).fill(Infinity),
    rowLower: new Float64Array(shape.numRows).fill(-Infinity, 0, m).fill(1, m, m + 1),
    rowUpper: new Float64Array(shape.numRows).fill(1, m, m + 1),
    matrix: {
      ...shape,
      format: 'csc',
      starts,
      indices: Int32Array.from(entries, ([row]: [number, number]): number => row),
      values: Float64Array.from(entries, ([, value]: [number, number]): number => value),
    },
  };
}

/** What player 1 wins, by `highs`. */
export function valueByHighs(highs: Highs, program: Program, options: HighsOptions = {}): number {
  const model = highs.createModel(program);
  try {
    model.options.set({ output_flag: false, ...options });
    model.run();
    return model.getSolution().colValue[Array.from(program.colCost).indexOf(-1)];
  } finally {
    model.dispose();
  }
}
