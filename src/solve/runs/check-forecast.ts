import type { ExactFinish } from '../../model/model.js';
import type { SolveState } from '../state/state.js';

/** Corrections in f32 are refined once the residual has fallen to this share, well before their digits run out. */
const REFINING_FALL = 1e-3;
/**
 * The steps grow by at most these factors between two checks. The smaller serves an exact finish, which starts from a
 * check, and the default test, whose tolerance follows the checked points.
 */
const MOST_GROWTH = { watched: 1.5, otherwise: 8 };

/**
 * Says from a device's own residual which of its stretches need a Float64 check. The residual is how far a step moves the
 * iterate, on average over the stretch. A wrong forecast costs a check or a stretch, and never an answer.
 */
export class CheckForecast {
  /** The residuals of the last two stretches. */
  private latest = Infinity;
  private earlier = Infinity;
  private refined = { residual: Infinity, steps: 0 };
  /** The residual at the last certificate. */
  private certified = Infinity;

  constructor(private readonly state: SolveState) {}

  /** Takes in a stretch that ended at this count of steps. `hasAnswer` says that there is a new answer to certify. */
  isDue(residual: number, steps: number, hasAnswer: boolean): boolean {
    const { job, finishes } = this.state;
    [this.earlier, this.latest] = [this.latest, residual];
    const isWatched =
      job.settings.tolerance === undefined || finishes.some(({ exhausted }: ExactFinish): boolean => !exhausted);
    const isDue =
      // A residual that does not fall may mean a stall or a blow-up, which only checks can tell.
      !(residual < this.earlier) ||
      residual <= REFINING_FALL * this.refined.residual ||
      steps >= MOST_GROWTH[isWatched ? 'watched' : 'otherwise'] * this.refined.steps ||
      (hasAnswer && this.mayMeetTolerance(residual));
    if (isDue) this.refined = { residual, steps };
    if (isDue && hasAnswer) this.certified = residual;
    return isDue;
  }

  /** Whether the coming stretch may well be the last, if the residual falls as it just did. The first counts as such too. */
  get expectsEnd(): boolean {
    const { latest, earlier } = this;
    return latest === Infinity || (earlier < Infinity && this.mayMeetTolerance(latest * (latest / earlier)));
  }

  /** A gap falls at best as the square of the residual, and the other certificates as the residual itself. */
  private mayMeetTolerance(residual: number): boolean {
    const { job, incumbent } = this.state;
    return !(incumbent.best.excess * (residual / this.certified) ** (job.kind === 'gap' ? 2 : 1) > 1);
  }
}
