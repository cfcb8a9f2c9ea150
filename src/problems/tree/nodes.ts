/** The end of a game. */
export interface PayoffNode {
  /** What player 1 wins from player 2. */
  readonly payoff: number;
}

/** A move by chance, such as a deal of cards or a throw of dice. */
export interface ChanceNode<Next> {
  readonly chance: readonly { readonly probability: number; readonly next: Next }[];
}

/** A player's turn. */
export interface DecisionNode<Next> {
  readonly player: 1 | 2;
  /** All that the player knows here. Without it, the player knows which node this is. */
  readonly infoset?: string | number;
  readonly actions: Readonly<Record<string, Next>>;
}

/** A node whose successors are of the type `Next`: your own states, or nodes again. */
export type GameNode<Next> = PayoffNode | ChanceNode<Next> | DecisionNode<Next>;

/** A whole game tree. */
export type GameTree = PayoffNode | ChanceNode<GameTree> | DecisionNode<GameTree>;

/** One player's probabilities, by information set and then by action. */
export type Strategy = Record<string, Record<string, number>>;
