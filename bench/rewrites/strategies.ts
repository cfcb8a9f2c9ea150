// Matrix games and trees with options that nobody takes. Their answers are graded by the plain game's exact gap.
import {
  certify,
  type GameTree,
  matrixGame,
  type Problem,
  quadraticGame,
  type Solution,
  type Strategy,
  simplex,
  type TreeGameSolution,
  treeGame,
} from 'saddlepoint';
import { type Case, column, type Draw, dot, list, type Rewrites } from './draw.js';

/** How a plain payoff is written, and a draw of prices in the plain payoffs' units. */
function terms(draw: Draw, rewrites: Rewrites): { written(payoff: number): number; price(): number } {
  const scale = rewrites.scale ? draw.pick([1e-12, 1e12, draw.wild(12)]) : 1;
  const offset = rewrites.shift ? draw.pick([1e3, 1e6, -1e6]) : 0;
  const usual = 10 ** draw.whole(9, 18);
  return {
    written: (payoff) => scale * (payoff + offset),
    price: () => (draw.chance(0.7) ? usual : 10 ** draw.whole(9, 18)) * draw.pick([1, draw.wild(0.3)]),
  };
}

/** A strategy that plays like the plain one `of`, and loses `loss` more against each plain strategy of the opponent. */
interface Copy {
  readonly of: number;
  readonly loss: readonly number[];
}

export function rewrittenMatrixGame(form: 'matrix' | 'simplices', draw: Draw, rewrites: Rewrites): Case {
  const most = draw.pick([3, 8, 8, 50]);
  const [rows, cols, isWhole] = [draw.whole(1, most), draw.whole(1, most), draw.chance(0.5)];
  const plain = list(rows, () => list(cols, () => (isWhole ? draw.entry() : Math.log10(draw.wild(1)))));
  const { written, price } = terms(draw, rewrites);
  const copies = (count: number): Copy[] => [
    ...list(count, (of) => ({ of, loss: [] })),
    ...list(rewrites.redundant ? draw.whole(0, 2) : 0, () => ({ of: draw.whole(0, count - 1), loss: [] })),
    ...list(rewrites.dear ? draw.whole(0, 3) : 0, () => {
      const [share, size, varies] = [draw.pick([0.3, 1, 1]), price(), draw.chance(0.5)];
      const loss = list(most, () => (draw.chance(share) ? size * (varies ? draw.wild(0.3) : 1) : 0));
      return { of: draw.whole(0, count - 1), loss };
    }),
  ];
  const [ofRows, ofCols] = [copies(rows), copies(cols)];
  const payoff = ofRows.map((row) =>
    ofCols.map((col) => written(plain[row.of][col.of] + ((col.loss[row.of] ?? 0) - (row.loss[col.of] ?? 0)))),
  );
  const merged = (weights: Float64Array, origins: readonly Copy[], count: number): number[] =>
    list(count, (k) =>
      dot(
        weights,
        origins.map(({ of }) => Number(of === k)),
      ),
    );
  return {
    problem: (): Problem =>
      form === 'matrix'
        ? matrixGame(payoff)
        : quadraticGame({
            A: ofCols.map((_, j) => column(payoff, j)),
            X: simplex(ofCols.length),
            Y: simplex(ofRows.length),
          }),
    errorOf(solution: Solution): number {
      const [x, y] = [merged(solution.x, ofCols, cols), merged(solution.y, ofRows, rows)];
      return Math.max(...plain.map((row) => dot(row, x))) - Math.min(...x.map((_, j) => dot(y, column(plain, j))));
    },
  };
}

export function rewrittenTree(draw: Draw, rewrites: Rewrites): Case {
  const { written, price } = terms(draw, rewrites);
  const seen = draw.pick([0, 0.5, 1]);
  const sets = new Map<string, { readonly width: number; readonly blunder: number }>();
  /** The plain node and the rewritten one. Each player remembers what it did, and sees some of the rest. */
  function twins(views: readonly string[], depth: number): [GameTree, GameTree] {
    if (depth === 0) {
      const payoff = draw.entry();
      return [{ payoff }, { payoff: written(payoff) }];
    }
    const [mover, told] = [draw.whole(0, 2), views.map(() => draw.chance(seen))];
    const infoset = `${mover}${views[mover]}`;
    const set = sets.get(infoset) ?? {
      width: draw.whole(2, 3),
      blunder: rewrites.dear && draw.chance(0.3) ? price() : 0,
    };
    sets.set(infoset, set);
    const below = list(set.width, (k) =>
      twins(
        views.map((view, p) => (p === mover || told[p] ? `${view} ${mover}${k}` : view)),
        depth - 1,
      ),
    );
    const node = (version: 0 | 1): GameTree => {
      if (mover === 2) return { chance: below.map((pair) => ({ probability: 1 / set.width, next: pair[version] })) };
      const actions = Object.fromEntries(below.map((pair, k) => [`a${k}`, pair[version]]));
      if (version === 1 && set.blunder) actions.blunder = { payoff: written(mover === 0 ? -set.blunder : set.blunder) };
      return { player: mover === 0 ? 1 : 2, infoset, actions };
    };
    return [node(0), node(1)];
  }
  const [plain, rewritten] = twins(['', ''], draw.whole(2, 5));
  const rare = rewrites.dear && draw.chance(0.5) ? draw.pick([1e-3, 1e-9, 1e-15]) : 0;
  const jackpot = { payoff: written(draw.pick([-1, 1]) * price()) };
  const root = {
    chance: [
      { probability: 1 - rare, next: rewritten },
      { probability: rare, next: jackpot },
    ],
  };
  // A blunder where play never comes costs nothing, so there its weight goes to the first action.
  const withoutBlunders = (strategy: Strategy): Strategy =>
    Object.fromEntries(
      Object.entries(strategy).map(([infoset, { blunder = 0, ...rest }]) => [
        infoset,
        { ...rest, a0: rest.a0 + blunder },
      ]),
    );
  return {
    problem: (): Problem => treeGame(root),
    errorOf: (solution: Solution): number =>
      certify(treeGame(plain), { strategies: (solution as TreeGameSolution).strategies.map(withoutBlunders) }).value,
  };
}
