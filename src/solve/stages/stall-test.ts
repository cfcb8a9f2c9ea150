import { mention, message, type Text } from '../../base/message.js';
import { isSolvable } from '../../certificates/measure.js';
import { entryOf } from '../../methods/table.js';
import { gradientWork } from '../../model/model.js';
import { type Point, pointDistance, pointNorm } from '../../model/point.js';
import { BLOW_UP, PATIENCE, PROGRESS } from '../../model/thresholds.js';
import { hasUserSteps, type Settings } from '../options.js';
import type { Job } from '../set-up/job.js';
import type { Ending } from '../state/clock.js';
import type { Certified } from '../state/incumbent.js';

/** How long a certificate at rounding level must stay there. Little is lost by leaving f32 early: Float64 goes on. */
const WAITS = { final: { checks: 8, gradients: 200, share: 1 / 4 }, coarse: { checks: 2, gradients: 0, share: 1 / 8 } };
const F32_EPSILON = 2 ** -23;
const F32_JITTER = 2 ** -16;

/** Tells, from the checks of one back end, when going on is useless. */
export class StallTest {
  private mark = Infinity;
  private markedExcess = Infinity;
  private markedAt = 0;
  private markedPoint!: Point;
  private idleChecks = 0;
  /** A saddle point is known to exist. */
  private readonly solvable: boolean;
  /** No saddle point need exist, and nothing can prove that none does, so growing iterates are the only sign. */
  private readonly mayRunAway: boolean;
  /** The gradients without progress after which the solve gives up. */
  private readonly patience: number;
  /** The iterates are f32 and are not refined. */
  private readonly coarse: boolean;
  /** The method loses its regrets if it starts again, so it does not leave f32 early. */
  private readonly lasting: boolean;
  private readonly byDefault: boolean;
  private readonly mayDiverge: boolean;
  private readonly hasUserSteps: boolean;
  private readonly settings: Settings;

  constructor(
    { model, kind, method, settings }: Job,
    arithmetic: 'Float64' | 'refined f32' | 'f32',
    private readonly startedAt: number,
  ) {
    const entry = entryOf(method);
    this.hasUserSteps = hasUserSteps(settings);
    const mayDiverge = entry.mayDiverge === true || this.hasUserSteps;
    const longest = kind === 'gap' ? PATIENCE.gap : Math.min(PATIENCE.otherwise, PATIENCE.work / gradientWork(model));
    this.patience = arithmetic === 'Float64' && !mayDiverge ? Math.max(longest, PATIENCE.least) : PATIENCE.least;
    this.byDefault = settings.tolerance === undefined;
    this.mayDiverge = mayDiverge;
    this.solvable = isSolvable(model);
    this.mayRunAway = !this.solvable && !(model.quadratic && model.strategy.infeasibility);
    this.lasting = entry.keepsRegrets === true;
    this.coarse = arithmetic === 'f32';
    this.settings = settings;
  }

  observe(latest: Certified, best: Certified, gradients: number, startValue: number): Ending | undefined {
    const point = latest.working;
    if (!(latest.progress.value <= BLOW_UP * startValue)) return this.diverged();
    const work = gradients - this.startedAt;
    // In uneven units a certificate may be all rounding, or all one coordinate, while the default test still advances.
    if (
      best.progress.value < PROGRESS * this.mark ||
      latest.excess < PROGRESS * this.markedExcess ||
      !this.markedPoint
    ) {
      this.mark = Math.min(this.mark, best.progress.value);
      this.markedExcess = Math.min(this.markedExcess, latest.excess);
      this.markedAt = work;
      this.markedPoint = point;
      this.idleChecks = 0;
    }
    const wait = this.coarse && !this.lasting ? WAITS.coarse : WAITS.final;
    if (++this.idleChecks < wait.checks) return undefined;
    const idle = work - this.markedAt;
    const level = best.value.toPrecision(2);
    // A certificate that has fallen by all of f32's digits, and then rests for as long again, has met that precision's limit.
    const hasUsedUpF32 = this.coarse && idle > this.markedAt && best.progress.value < F32_EPSILON * startValue;
    if (
      idle > Math.max(wait.gradients, wait.share * this.markedAt) &&
      (hasUsedUpF32 || this.atRoundingLevel(point, best))
    ) {
      return {
        status: 'stalled',
        byRounding: true,
        cause: this.byDefault
          ? message`The certificate stopped at ${level}, the level of rounding errors, and Float64 cannot tell whether the point is right: the numbers that decide it are too small beside the others. Remove large offsets, costs or bounds, or give a ${mention('tolerance')}.`
          : message`The certificate stopped at ${level}, the level of rounding errors. Raise ${mention('tolerance')}.`,
      };
    }
    if (idle < Math.max(this.patience, 8 * this.markedAt)) return undefined;
    if (this.mayRunAway && pointNorm(point) > 4 * pointNorm(this.markedPoint)) return this.diverged();
    return {
      status: 'stalled',
      cause: message`The certificate has stayed at ${level} for ${Math.round(idle)} gradients. ${adviceFor(this.settings)}`,
    };
  }

  private atRoundingLevel(point: Point, { feasible, progress }: Certified): boolean {
    if (!this.coarse) return feasible && progress.value <= progress.floor;
    // A gap may grow with the square of the gradient's error, so the scaled floor does not catch every f32 stall.
    const moved = pointDistance(point, this.markedPoint);
    return (
      (feasible && progress.value <= progress.floor * 2 ** (this.lasting ? 23 : 29)) ||
      moved <= F32_JITTER * pointNorm(point)
    );
  }

  diverged(): Ending {
    const cause =
      !this.mayRunAway || this.hasUserSteps
        ? message`The iterates grew without bound${this.solvable ? ', though a saddle point exists' : ''}. ${adviceFor(this.settings)}`
        : 'The iterates grew without bound: the problem may have no saddle point. Bound the sets or add curvature.';
    // If a saddle point exists, or its absence would have been proved, only rounding or estimated steps can make a sound method blow up.
    return { status: this.mayRunAway || this.mayDiverge ? 'diverged' : 'stalled', cause, grew: true };
  }
}

function adviceFor({ method, stepSize }: Settings): Text {
  if (stepSize) return message`Try another ${mention('stepSize')} or ${mention('method')}.`;
  return typeof method === 'string'
    ? message`Try another ${mention('method')}, or rescale the problem.`
    : `Check the signs and the step sizes in '${method.name}'.`;
}
