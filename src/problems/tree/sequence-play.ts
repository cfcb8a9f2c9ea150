import { complete, type Task } from '../../base/task.js';
import type { Model } from '../../model/model.js';
import { bothOf, eachOf, OTHER, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { worthIn } from './beliefs.js';
import type { Decisions } from './decisions.js';
import { hasPerfectInformation, induct } from './induction.js';
import { type FreeGame, freeGame, freePlan } from './locks.js';
import { bestContinuations, offPath, withoutLeaks } from './off-path.js';
import type { Playable, Worth } from './playable.js';
import { behaviourOf, checkComplete, evened, overlaid, planOf, readBehaviours } from './strategies.js';
import type { SequenceGame } from './walk.js';

/** The players reply to each other off the path for at most this many rounds, or for few where a solve was cut short. */
export const ROUNDS = { full: 30, few: 2 } as const;
/** What an inexact solution leaves on a bad action is about the root of its relative gap, within these limits. */
const CUTOFF = { least: 1e-9, most: 1e-2 };

/** Converts between the plans that a tree is solved in and the behaviours that users see. */
export class SequencePlay implements Playable {
  readonly decisions: Pair<Decisions>;
  readonly free: FreeGame;
  readonly hasPerfectInformation: boolean;
  private induced: Point | undefined;

  constructor(
    readonly form: SequenceGame,
    readonly locks: Point,
    private readonly modelOf: (form: SequenceGame, locks: Point) => Model,
  ) {
    this.decisions = form.decisions;
    this.free = freeGame(form, locks);
    this.hasPerfectInformation = hasPerfectInformation(form);
  }

  withLocks(locks: Point): Model {
    return this.modelOf(this.form, locks);
  }

  worth(side: Side, behaviours: Point): Worth {
    return worthIn(this.form, side, this.locks[side], behaviours);
  }

  /** A plan says nothing of the sets that it never reaches, so those get a best continuation. */
  behavioursAt(plans: Point, rounds: number = ROUNDS.full): Point {
    const given = this.givenBy(plans);
    if (this.hasPerfectInformation)
      return bothOf((side: Side): Float64Array => overlaid(given[side], this.subgamePerfect[side]));
    const isOpen = bothOf((side: Side): Uint8Array => {
      const { starts, parents } = this.decisions[side];
      return new Uint8Array(parents.length).map((_: number, k: number): number =>
        Number(Number.isNaN(given[side][starts[k]])),
      );
    });
    return complete(bestContinuations(this.form, this.evened(given), isOpen, CUTOFF.least, rounds));
  }

  /** The plans of a user's strategies. A locked set keeps its lock, whatever they say. */
  plansOf(strategies: unknown): Point {
    const given = readBehaviours(this.decisions, strategies, 'strategies');
    const locked = bothOf((side: Side): Float64Array => overlaid(this.locks[side], given[side]));
    const behaviours = this.evened(locked);
    for (const side of SIDES) {
      const [decisions, plan] = [this.decisions[side], planOf(this.decisions[side], behaviours[side])];
      checkComplete(decisions, side, locked[side], (k: number): boolean => plan[decisions.parents[k]] > 0);
    }
    return this.freePlans(behaviours);
  }

  get subgamePerfectPlans(): Point {
    return this.freePlans(this.subgamePerfect);
  }

  /**
   * Moves a solution to one that plays well off the path, and whose gap is at most `room` larger. The result is undefined if
   * nothing changes.
   */
  *sensible(plans: Point, relativeGap: number, room: number): Task<Point | undefined> {
    const { form, locks } = this;
    const old = this.evened(this.givenBy(plans));
    let found = this.hasPerfectInformation ? this.subgamePerfect : undefined;
    if (!found) {
      const cutoff = Math.min(Math.max(Math.sqrt(relativeGap), CUTOFF.least), CUTOFF.most);
      const changed = yield* bestContinuations(form, old, offPath(form, locks, old, cutoff), cutoff, ROUNDS.full);
      found = yield* eachOf(
        (side: Side): Task<Float64Array> =>
          withoutLeaks(form, side, locks[OTHER[side]], [old[side], changed[side]], room / 2),
      );
    }
    const [before, after] = [this.freePlans(old), this.freePlans(found)];
    const hasMoved = (side: Side): boolean =>
      after[side].some((weight: number, i: number): boolean => weight !== before[side][i]);
    return SIDES.some(hasMoved) ? after : undefined;
  }

  private get subgamePerfect(): Point {
    this.induced ??= induct(this.form, this.locks).behaviours;
    return this.induced;
  }

  /** The behaviours that plans determine, with the locks. */
  private givenBy(plans: Point): Point {
    return bothOf((side: Side): Float64Array => {
      const { places, weights } = this.free.choices[side];
      const whole = weights.map((weight: number, i: number): number => weight * plans[side][places[i]]);
      return overlaid(this.locks[side], behaviourOf(this.decisions[side], whole));
    });
  }

  private evened(behaviours: Point): Point {
    return bothOf((side: Side): Float64Array => evened(this.decisions[side], behaviours[side]));
  }

  private freePlans(behaviours: Point): Point {
    return bothOf(
      (side: Side): Float64Array =>
        freePlan(this.decisions[side], this.free.choices[side], this.locks[side], behaviours[side]),
    );
  }
}
