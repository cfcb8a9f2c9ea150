import { combine, scaled } from '../backend/cpu/vectors.js';
import { detailAt } from '../model/detail.js';
import type { Evaluator } from '../model/evaluator.js';
import type { Magnitudes, Model, Payoffs } from '../model/model.js';
import {
  bothOf,
  type Evaluation,
  OTHER,
  type Point,
  pointDistance,
  pointNorm,
  SIDES,
  type Side,
} from '../model/point.js';
import { ACCURACY, GROWTH, MOST_ROUNDING, ROUNDING_LEVEL } from '../model/thresholds.js';
import { piecesOf } from '../sets/pieces.js';
import type { Certificate, Measured } from './measure.js';
import { probedMagnitudes } from './probed-magnitudes.js';
import { relativeError } from './relative-error.js';
import { withTermResiduals } from './term-residuals.js';

/** Where nothing shows whether there is an offset, this share of detail is presumed until the work has grown by that factor. */
const PRESUMED_DETAIL = 1e-3;
const MOST_EXTRA_WORK = 2.45;
/** An exact finish takes few gradients, so its work counts as at least this many, which leaves room to refine its point. */
const FINISH_GRADIENTS = 20;
/** Magnitudes can cost several gradients. They are renewed as the work grows by this factor, and near the end. */
const RENEWAL = 1.5;
const NEAR_END = 100;
/** Huge payoffs can cancel at the default start and hide the rest of a game, so its gap must always fall to this share. */
const LEAST_FALL = 1e-2;

/** What the default test makes of one point. */
export interface Verdict {
  /** The bound that its certificate has to meet. It is never 0, so that it can be passed back as an option. */
  readonly tolerance: number;
  /** The point is right as far as the problem's largest numbers show, so only the finer ones can still be wrong. */
  readonly isNear: boolean;
  /** The point's distance from the optimality conditions, relative to their terms, if that was measured. */
  readonly error?: number;
  /** The level at which rounding may hold the methods, if that is above the certificate's own. */
  readonly floor?: number;
}

/** The stopping test when the user gives no tolerance. docs/certificates.md explains it. */
export class DefaultTest {
  private magnitudes: Magnitudes | undefined;
  private renewAt = 0;
  /** The gradients at the last check, and the most that have passed between two checks. */
  private checkedAt: number | undefined;
  private interval = 0;
  /** The gradients after which the gap was first small beside the terms of f. */
  private nearAt = Infinity;
  private readonly accuracy: number;

  constructor(
    private readonly evaluator: Evaluator<Model>,
    private readonly kind: Certificate['kind'],
    private readonly affords: (gradients: number) => boolean,
    /** The printed algorithms take their ε as an input, so they need a bound on the certificate that is known at the start. */
    private readonly printed: boolean,
    private readonly isWarmStart: boolean,
  ) {
    this.accuracy = kind === 'stationarity' && !evaluator.model.quadratic ? ACCURACY.sublinear : ACCURACY[kind];
  }

  judge(latest: Measured, start: Measured, fresh: boolean): Verdict {
    const { model, gradients } = this.evaluator;
    [this.interval, this.checkedAt] = [Math.max(this.interval, gradients - (this.checkedAt ?? gradients)), gradients];
    const verdict =
      this.kind === 'gap' && model.stopping.payoffs
        ? byPayoffs(model.stopping.payoffs, latest, this.isWarmStart ? Infinity : start.value)
        : this.byTerms(latest, start, fresh);
    return { ...verdict, tolerance: Math.max(verdict.tolerance, Number.MIN_VALUE) };
  }

  private byTerms(latest: Measured, start: Measured, fresh: boolean): Verdict {
    const { model, gradients } = this.evaluator;
    const most = this.printed || !model.stopping.magnitudesAt ? this.relativeToStart(latest, start) : Infinity;
    // A stalled solve may settle for a certificate at rounding level, so such a point is always judged in full.
    if (latest.value > Math.max(most, latest.floor)) return { tolerance: most, isNear: false };
    let verdict = this.relativeToTerms(latest);
    if (fresh || gradients >= this.renewAt || latest.value <= NEAR_END * verdict.tolerance) {
      this.magnitudes =
        model.stopping.magnitudesAt?.(latest.at) ?? (this.affords(1) ? this.probe(latest.at, start.at) : undefined);
      this.renewAt = RENEWAL * gradients;
      verdict = this.relativeToTerms(latest);
    }
    if (verdict.isNear) this.nearAt = Math.min(this.nearAt, Math.max(gradients, fresh ? FINISH_GRADIENTS : 0));
    const tolerance = Math.min(verdict.tolerance, most);
    const excess =
      this.kind !== 'gap' && latest.value <= tolerance ? model.stopping.excessAt?.(latest.at, start.at) : 0;
    return { ...verdict, tolerance: excess && excess > 1 ? latest.value / excess : tolerance };
  }

  /** A gap allows for every direction, however flat, so only the other certificates need the offsets of the data. */
  private probe(at: Evaluation, start: Point): Magnitudes {
    const growth = this.kind === 'gap' ? undefined : this.evaluator.model.stopping.growth?.now();
    return { ...probedMagnitudes(this.evaluator, at, start), growth };
  }

  private relativeToTerms({ at: evaluated, value, floor }: Measured): Verdict {
    const { kind, accuracy } = this;
    if (!this.magnitudes) return { tolerance: 0, isNear: false };
    const { sets, user } = this.evaluator.model;
    const { at, magnitudes, detail: byTerms } = withTermResiduals(sets, evaluated, this.magnitudes);
    // A model that judges its own error has already taken the offsets out of its terms.
    const isCentred = magnitudes.errorAt !== undefined;
    const stake = Math.min(magnitudes.value, isCentred ? Infinity : this.stakeInPlay(at, magnitudes));
    // Far bounds can hold a gap at rounding level, where it proves no more. The optimality conditions then decide alone.
    const byGap = kind === 'gap' && value > floor ? accuracy * stake : Infinity;
    const isNear = kind === 'gap' && value <= Math.max(accuracy * magnitudes.value, floor);
    if (kind === 'gap' && isCentred && (value <= accuracy * stake || value > floor))
      return { tolerance: accuracy * stake, isNear: false };
    if (value > byGap) return { tolerance: byGap, isNear };
    const { growth = 1, typical } = magnitudes;
    const excessGrowth = Math.max(growth / GROWTH.usual, 1);
    // The costs of a linear program are balanced by its multipliers alone, so no shift of its variables enters them.
    const hasNoOffset = (side: Side): boolean =>
      user.isRelaxed && user.sets[OTHER[side]].diameter === 0 && this.evaluator.model.proof.bounds?.(at)[side] === 0;
    const yardsticks = (share: number, typicalShare: number): Point =>
      bothOf((side: Side): Float64Array => {
        const sizes = scaled(hasNoOffset(side) ? Math.max(share, 1 / excessGrowth) : share, magnitudes.field[side]);
        // Where a gap vouches for the whole point, no entry need be more exact than a typical one.
        return typical && kind === 'gap' ? combine(sizes, 1, sizes, typicalShare, typical(side)) : sizes;
      });
    const coarse = relativeError(sets, at, { ...magnitudes, field: yardsticks(1, 1) });
    const isFar = coarse > NEAR_END ** 3 * accuracy;
    const found = isCentred || isFar ? 1 : Math.min(detailAt(sets, at, magnitudes.field, coarse), byTerms);
    // The conditions are relaxed only where a gap vouches for the point as well.
    const mayRelax = kind === 'gap' && value <= accuracy * stake && growth <= GROWTH.usual;
    const detail =
      Math.min(found, found > 1 ? found : this.presumedDetail(at, value, stake), mayRelax ? Infinity : 1) /
      excessGrowth;
    const squared = Math.min(detail, 1) ** 2;
    if (this.printed && kind === 'gap') return { tolerance: Math.max(accuracy * stake * squared, floor), isNear };
    const [share, reserve] = [Math.max(detail, ROUNDING_LEVEL / accuracy), Math.max(detail, 1)];
    // Margins show the detail only roughly, and near a degenerate bound a gain is the square of the error.
    const gain = stake * squared * Math.min(Math.max(detail, 1e-4), 1);
    const fine = { ...magnitudes, field: yardsticks(share, squared * reserve), value: stake * reserve, gain };
    const error = Math.max(relativeError(sets, at, fine), (accuracy * growth) / GROWTH.most);
    const tolerance = Math.min(byGap, value * Math.min(accuracy / error, NEAR_END));
    return { tolerance, isNear: isNear || coarse <= accuracy, error: coarse };
  }

  /**
   * A coordinate with no bounds cannot show an offset. With a gap it converges linearly, so further digits are cheap: it is
   * presumed to have an offset for as long as that costs only a fixed multiple of the work.
   */
  private presumedDetail(at: Evaluation, gap: number, stake: number): number {
    const { model, gradients } = this.evaluator;
    const { sets } = model.user;
    const isSnug = sets.x.diameter + sets.y.diameter < NEAR_END * pointNorm(at);
    if (this.kind !== 'gap' || this.printed || isSnug || this.magnitudes?.errorAt) return 1;
    // A value that is known to be far smaller than the terms of f gives an offset away.
    const size = Math.abs(model.value(at));
    const byValue = size > 10 * gap ? Math.min(NEAR_END * Math.sqrt(size / stake), 1) : 1;
    const toNextCheck = 1.2 * this.interval;
    return gradients + toNextCheck < MOST_EXTRA_WORK * (this.nearAt < Infinity ? this.nearAt : gradients) &&
      this.affords(2 * toNextCheck + 8)
      ? Math.min(PRESUMED_DETAIL, byValue)
      : byValue;
  }

  /** The terms of f, with each coordinate that is pushed firmly to a bound measured from there. Its cost up to there is sunk. */
  private stakeInPlay(at: Evaluation, { field, least = 0 }: Magnitudes): number {
    let stake = least;
    for (const side of SIDES) {
      const { lower, upper } = piecesOf(this.evaluator.model.sets[side]);
      const [point, gradient, sizes] = [at[side], at.field[side], field[side]];
      for (let i = 0; i < point.length; i++) {
        const isFirm = Math.abs(gradient[i]) > sizes[i] / 2;
        const toBound =
          isFirm || lower[i] === upper[i] ? Math.abs(point[i] - (gradient[i] > 0 ? lower : upper)[i]) : Infinity;
        stake += Math.min(Math.abs(point[i]), toBound) * sizes[i];
      }
    }
    return stake;
  }

  private relativeToStart({ at }: Measured, start: Measured): number {
    // Under a small modulus, the starting gap's bound ‖g‖²/2μ is far above any change in f.
    const change = pointNorm(start.at.field) * pointDistance(start.at, at) || Infinity;
    const share = this.kind === 'gap' ? Math.min(1e-8 * start.value, 1e-7 * change) : 1e-6 * start.value;
    return Math.max(share, start.floor, Number.MIN_VALUE);
  }
}

/** A game over mixed strategies is judged by its gap alone, against the payoffs that are in play and against the gap of a cold start. */
function byPayoffs(payoffs: Payoffs, { at, value, floor }: Measured, coldGap: number): Verdict {
  const { accuracy, range } = payoffs;
  if (value > Math.max(accuracy * range, floor)) return { tolerance: accuracy * range, isNear: false };
  const stake = Math.min(payoffs.stakeAt(at), range);
  const wanted = Math.min(accuracy * stake, Math.max(LEAST_FALL * coldGap, floor));
  const modest = value > wanted ? payoffs.modest : undefined;
  const rounding = modest === undefined ? 0 : Math.min(floor, MOST_ROUNDING * Math.max(stake, modest));
  // Pivots and projections place each weight only to a unit of rounding, which the largest payoff multiplies.
  const reachable = Math.min(ROUNDING_LEVEL * range, MOST_ROUNDING * stake);
  return { tolerance: Math.max(wanted, rounding), isNear: true, floor: Math.max(floor, reachable) };
}
