import { gradientWork, type Point, pointDistance, pointNorm } from '../problems/problem.js';
import type { Job } from './job.js';
import { isSolvable } from './judge.js';
import type { Grade } from './measures.js';
import type { Status } from './types.js';

/** How a solve ends, and the sentence that says why. */
export interface Ending {
  readonly status: Status;
  readonly cause?: string;
  /** A stall at the level of the back end's rounding errors. */
  readonly byRounding?: boolean;
}

/** The certificate has made progress when it falls to this fraction of its value at the last progress. */
const PROGRESS = 0.99;
const BLOW_UP = 1e16;
const LEAST_PATIENCE = 2e4;
/** How long a certificate at rounding level must stay there. Little is lost by leaving f32 early: Float64 goes on. */
const WAITS = { final: { checks: 8, gradients: 200, share: 1 / 4 }, coarse: { checks: 2, gradients: 0, share: 1 / 8 } };
const F32_JITTER = 2 ** -16;

export interface WatchOptions {
  /** A saddle point is known to exist. */
  readonly solvable: boolean;
  /** The gradients without progress after which it gives up. */
  readonly patience: number;
  /** The iterates are f32 and are not refined. */
  readonly coarse: boolean;
}

export function watchOptions({ model, kind, method }: Job, onCpu: boolean): WatchOptions {
  const solvable = isSolvable(model);
  // Where theory promises convergence, a plateau is only a sign of bad conditioning.
  const longest = kind === 'gap' ? 2e6 : Math.min(4e5, 4e9 / gradientWork(model));
  const patience = onCpu && method !== 'gda' ? Math.max(longest, LEAST_PATIENCE) : LEAST_PATIENCE;
  return { solvable, patience, coarse: !onCpu && model.family !== 'quadratic' };
}

/** Tells, from the checks of one back end, when going on is useless. */
export class Watch {
  private mark = Infinity;
  private markedAt = 0;
  private markedPoint!: Point;
  private idleChecks = 0;

  constructor(
    private readonly options: WatchOptions,
    private readonly startedAt: number,
    private readonly startValue: number,
  ) {}

  observe(point: Point, latest: Grade, best: Grade, gradients: number): Ending | undefined {
    if (!(latest.value <= BLOW_UP * this.startValue)) return this.diverged();
    const work = gradients - this.startedAt;
    if (best.value < PROGRESS * this.mark) {
      this.mark = best.value;
      this.markedAt = work;
      this.markedPoint = point;
      this.idleChecks = 0;
    }
    const wait = this.options.coarse ? WAITS.coarse : WAITS.final;
    if (++this.idleChecks < wait.checks) return undefined;
    const idle = work - this.markedAt;
    const level = best.value.toPrecision(2);
    if (idle > Math.max(wait.gradients, wait.share * this.markedAt) && this.atRoundingLevel(point, best)) {
      return {
        status: 'stalled',
        byRounding: true,
        cause: `The certificate stopped at ${level}, the level of rounding errors. Raise tolerance.`,
      };
    }
    if (idle < Math.max(this.options.patience, 8 * this.markedAt)) return undefined;
    if (!this.options.solvable && pointNorm(point) > 4 * pointNorm(this.markedPoint)) return this.diverged();
    return {
      status: 'stalled',
      cause: `The certificate has stayed at ${level} for ${Math.round(idle)} gradients. Try another method, or rescale the problem.`,
    };
  }

  private atRoundingLevel(point: Point, best: Grade): boolean {
    if (!this.options.coarse) return best.value <= best.floor;
    // A gap may grow with the square of the gradient's error, so the scaled floor does not catch every f32 stall.
    const moved = pointDistance(point, this.markedPoint);
    return best.value <= best.floor * 2 ** 29 || moved <= F32_JITTER * pointNorm(point);
  }

  diverged(): Ending {
    const cause = this.options.solvable
      ? 'The iterates grew without bound, though a saddle point exists. Try another method, or rescale the problem.'
      : 'The iterates grew without bound: the problem may have no saddle point. Bound the sets or add curvature.';
    return { status: 'diverged', cause };
  }
}
