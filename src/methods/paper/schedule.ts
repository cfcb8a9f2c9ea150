import type { Constants } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { AgdPlan } from './agd.js';

/** The constants of one run of Maximin-AG2. */
export interface MaximinPlan {
  readonly descent: AgdPlan;
  readonly ascent: AgdPlan;
  /** The size of a last gradient step in x. */
  readonly finalStep?: number;
}

/** The constants of Minimax-APPA or Minimax-PPA. */
export interface ProximalPlan {
  /** ρ, in the proximal term (ρ/2)·‖x − center‖². */
  readonly weight: number;
  /** θ of the outer loop. */
  readonly momentum: number;
  readonly inner: MaximinPlan;
  /** If set, an inner solve ends once its players' last steps, squared and so weighted, sum to at most ‖x − center‖². */
  readonly relativeTest?: Pair<number>;
  /** If set, y comes from AGD against the final x and one more step. Otherwise the inner solve's y is used. */
  readonly response?: { readonly ascent: AgdPlan; readonly finalStep?: number };
}

/** A schedule holds everything in which the printed algorithms and the practical ones differ. */
export interface Schedule {
  /** Whether inner solves are warm-started, momentum restarts, and gradients are kept to the sets where f needs it. */
  readonly warm: boolean;
  maximin(game: Constants): MaximinPlan;
  appa(game: Constants): ProximalPlan;
  ppa(game: Constants): ProximalPlan;
  /** Picks the iterate, from 1 to `count`, that Minimax-PPA outputs. Without this, it outputs every iterate. */
  readonly pick?: (count: number) => number;
}
