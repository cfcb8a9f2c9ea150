/** A tree may not pass these limits. Those on one play stop an endless tree before it fills the memory. */
export const TREE_LIMITS = {
  nodes: 2 ** 25,
  positions: 2 ** 22,
  'moves in one play': 2 ** 20,
  'branches along one play': 2 ** 23,
  'characters in the information sets of one play': 2 ** 24,
  'actions of one player, over its information sets': 2 ** 22,
  "characters in one player's information sets": 2 ** 28,
} as const;

/** The current node is invalid. The walk catches this error and adds the node's path. */
export class NodeFault extends Error {}

/** Nodes of one information set follow different choices of their player. */
export class RecallFault extends NodeFault {}

export function checkLimit(what: keyof typeof TREE_LIMITS, count: number): void {
  if (count <= TREE_LIMITS[what]) return;
  throw new NodeFault(
    `the tree passes the limit of ${TREE_LIMITS[what].toLocaleString('en')} ${what}. Does every play end? If so, make the game smaller.`,
  );
}
