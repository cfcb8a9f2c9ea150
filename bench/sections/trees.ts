import type { Duel, Iteration } from '../node/trees.js';
import { digits, duration, table } from '../report.js';
import { inNode } from './in-node.js';
import { atLeast, type SectionResult, type Target } from './section.js';

const DUELS: [title: string, game: string, size: number, gap: number, target?: number][] = [
  ['Leduc, 13 ranks', 'leduc', 13, 1e-4, 10],
  ["liar's dice, 6 faces", 'dice', 6, 1e-4, 3],
  ['Leduc', 'leduc', 3, 1e-9],
  ['Leduc, 13 ranks', 'leduc', 13, 1e-9, 2],
];
/** From 1e6 leaves to 1e7. */
const RANKS = [28, 42, 61];

export async function trees(): Promise<SectionResult> {
  const duels = DUELS.map(([, game, size, gap]): Duel => inNode('trees', 'duel', game, size, gap));
  const iterations = RANKS.map((ranks: number): Iteration => inNode('trees', 'iteration', 'leduc', ranks));
  const against = duels.map(({ build, ours, how, highs, setting }: Duel, k: number): string[] => {
    const [title, , , gap] = DUELS[k];
    return [
      title,
      gap.toExponential(),
      duration(build),
      `${duration(ours)} (${how})`,
      `${duration(highs)}, ${(highs / ours).toFixed(1)}× (${setting})`,
    ];
  });
  const targets = DUELS.flatMap(([title, , , , target], k: number): Target[] =>
    target ? [atLeast(`the lead over highs on ${title}`, duels[k].highs / duels[k].ours, target)] : [],
  );
  const scaling = iterations.map(({ leaves, build, milliseconds, bytes }: Iteration, k: number): string[] => [
    `${RANKS[k]} ranks`,
    digits(leaves),
    duration(build),
    `${duration(milliseconds)} (${((1e6 * milliseconds) / leaves).toFixed(1)} ns)`,
    `${digits(bytes / 1e6)} MB (${Math.round(bytes / leaves)} B)`,
  ]);
  const methods = DUELS.slice(0, 3).map(([title, game, size]): string[] => [
    title,
    ...inNode<string[]>('trees', 'methods', game, size),
  ]);
  const markdown = [
    table(['game', 'gap', 'building', 'saddlepoint', 'highs'], against),
    table(['Leduc', 'leaves', 'building', 'a CFR iteration', 'peak memory'], scaling),
    table(['to the default tolerance', '`cfr`', '`pdhg`', '`minimax-appa`'], methods),
  ].join('\n\n');
  return { results: { duels, iterations, methods }, markdown, targets };
}
