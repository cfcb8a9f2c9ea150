import type { Model } from '../../model/model.js';
import type { Pair, Point, Side } from '../../model/point.js';
import type { Decisions } from './decisions.js';

/** What one player's choices are worth against the other's behaviour, as that player's own winnings. */
export interface Worth {
  /** For each coordinate, the expected result of that action once its set is reached, if the player goes on at its best. */
  readonly values: Float64Array;
  /** The behaviour that goes on at its best. */
  readonly best: Float64Array;
  /** For each simplex, the probability that play reaches it. */
  readonly reach: Float64Array;
}

/** A tree's model, as `analyze` and `lock` see it. */
export interface Playable {
  readonly decisions: Pair<Decisions>;
  /** The behaviours that are fixed. They are open at every other set. */
  readonly locks: Point;
  /** The behaviours of a point of the model, with no open set. */
  behavioursAt(point: Point): Point;
  worth(side: Side, behaviours: Point): Worth;
  withLocks(locks: Point): Model;
}

export function playableOf(model: Model): Playable | undefined {
  return (model as Model & { readonly playable?: Playable }).playable;
}
