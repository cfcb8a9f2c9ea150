import { type Evaluation, type GeneralModel, type Point, pointOf, type Smoothness } from '../problems/problem.js';
import { AUDIT_GRADIENTS, Auditor } from './auditor.js';
import type { Evaluator } from './evaluator.js';
import type { Ledger } from './ledger.js';
import type { Graded } from './measures.js';
import type { StepLimits, StepTooLong } from './tripwire.js';

const FIRST_REMEASURE = 200;
/** Steps ten million times shorter that still meet a NaN are not the cause of it. */
const MOST_BACK_OFFS = 12;

/** When a solve spends gradients on auditing its constants, and what it does after a step too long. */
export class Backtracking {
  private readonly auditor: Auditor;
  private previous: Graded | undefined;
  private nextMeasure = FIRST_REMEASURE;
  /** The smoothness has had to rise since it was last measured. */
  private raised = false;
  private backOffs = 0;
  private bestAtBackOff = Infinity;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly model: GeneralModel,
    private readonly ledger: Ledger,
    private readonly affords: (gradients: number) => boolean,
    start: Evaluation,
  ) {
    this.auditor = new Auditor(evaluator, model, start, affords, (message: string): void => ledger.warn(message));
    if (this.auditor.declared && this.affords(2 * AUDIT_GRADIENTS.challenge)) this.auditor.challenge(start, 2);
    if (!this.auditor.declared && this.affords(AUDIT_GRADIENTS.measure)) this.auditor.measure(start);
  }

  get smoothness(): Smoothness {
    return this.auditor.smoothness;
  }

  /** What certificates use in place of the problem's own bounds. */
  get measured(): Smoothness | undefined {
    return this.model.family === 'smooth' ? this.smoothness : undefined;
  }

  /** What every gradient of a run is held against. A user's function may be steep enough to overflow between two checks. */
  get limits(): StepLimits | undefined {
    if (this.model.family !== 'smooth') return undefined;
    const { firstGradient, noise, smoothness } = this.auditor;
    return { sets: this.model.sets, smoothness, magnitude: firstGradient, noise };
  }

  /** Shortens the steps after one that was too long, and returns the point before it. */
  undo({ side, excess, own, other }: StepTooLong): Point {
    this.auditor.overrun(side, excess);
    this.raised = true;
    return pointOf(side, own, other);
  }

  /** Audits a checked point. True if the smoothness changed, so that the method must start again. */
  review(latest: Graded): boolean {
    const { auditor, previous, ledger } = this;
    this.previous = latest;
    let changed =
      previous !== undefined && this.affords(AUDIT_GRADIENTS.compare) && auditor.compare(previous.at, latest.at);
    const suspect = ledger.converged ? this.model.family === 'smooth' : previous && latest.value > 0.9 * previous.value;
    if (!changed && suspect && this.affords(AUDIT_GRADIENTS.challenge)) changed = auditor.challenge(latest.at);
    this.raised ||= changed;
    if (changed || ledger.converged || auditor.declared) return changed;
    // Curvature may also fall on the way, which secants along the path cannot show.
    if (this.evaluator.gradients < this.nextMeasure || !this.affords(AUDIT_GRADIENTS.measure)) return false;
    const before = auditor.smoothness.joint;
    changed = auditor.measure(latest.at);
    const falling = auditor.smoothness.joint < before / 2 && !this.raised;
    this.nextMeasure = this.evaluator.gradients + (falling ? FIRST_REMEASURE : this.evaluator.gradients);
    this.raised = false;
    return changed;
  }

  /** After a run left the finite numbers: shortens the steps, unless that has stopped helping. */
  retry(): boolean {
    if (this.ledger.best.value < 0.99 * this.bestAtBackOff) {
      this.bestAtBackOff = this.ledger.best.value;
      this.backOffs = 0;
    }
    if (++this.backOffs > MOST_BACK_OFFS) return false;
    this.auditor.backOff();
    this.previous = undefined;
    this.nextMeasure = Math.max(this.nextMeasure, 2 * this.evaluator.gradients);
    return true;
  }
}
