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
  /** If set, y is found by AGD against the final x, then a step of this size; else it is the inner solve's. */
  readonly response?: { readonly ascent: AgdPlan; readonly finalStep?: number };
}

/** Everything in which the printed algorithms and the practical ones differ. */
export interface Schedule {
  /** Inner solves start from the last answer, momentum restarts, and gradients keep to the sets where they must. */
  readonly warm: boolean;
  maximin(game: Constants): MaximinPlan;
  appa(game: Constants): ProximalPlan;
  ppa(game: Constants): ProximalPlan;
  /** Which iterate, from 1 to `count`, Minimax-PPA gives out. Without it, every one. */
  readonly pick?: (count: number) => number;
}
