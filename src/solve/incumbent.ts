import { defaultTolerance, roundingTolerance } from '../certificates/default-tolerance.js';
import { type Certified, measure } from '../certificates/measure.js';
import { type Text, withTexts } from '../message.js';
import { Evaluator } from '../problems/evaluator.js';
import type { Model, Smoothness } from '../problems/model.js';
import type { Point } from '../problems/point.js';
import type { Budget } from './budget.js';
import type { Ending } from './clock.js';
import { History } from './history.js';
import type { Job } from './job.js';
import type { HistoryEntry, Solution } from './types.js';

/** Certifies points, and keeps the best so far with the tolerance that it has to meet. */
export class Incumbent {
  /** Until the first check: the start, of which nothing is proved. */
  best: Certified;
  start: Certified | undefined;
  tolerance: number;
  /** For the working variables. */
  readonly working: Evaluator;
  private readonly posed: Evaluator<Model>;
  private readonly history = new History();

  constructor(
    private readonly job: Job,
    private readonly budget: Budget,
  ) {
    const { model, variables, settings } = job;
    this.posed = new Evaluator(model, budget);
    this.working = variables.model === model ? this.posed : new Evaluator(variables.model, budget);
    const start = this.working.feasible(variables.enter(job.start));
    const at = { ...variables.restore(start), field: start };
    this.best = { at, working: { ...start, field: start }, value: Infinity, floor: 0 };
    this.tolerance = settings.tolerance ?? 0;
  }

  get converged(): boolean {
    return this.best.value <= this.tolerance && this.best.value < Infinity;
  }

  /** The one place where a point leaves the working variables. Its field is always the posed problem's own. */
  evaluate({ x, y }: Point): Pick<Certified, 'at' | 'working'> {
    const { variables } = this.job;
    const at = this.posed.evaluate(variables.restore({ x, y }));
    return { at, working: { x, y, field: variables.enterField(at.field) } };
  }

  /** Measures a point, keeps it if it is the best, and reports it. */
  certify({ at, working }: Pick<Certified, 'at' | 'working'>, measured: Smoothness | undefined): Certified {
    const { model, kind, settings, index } = this.job;
    const { value, floor } = measure(this.posed, kind, at, measured);
    const latest = { at, working, value, floor };
    this.start ??= latest;
    if (value < this.best.value) this.best = latest;
    // The printed algorithms take their ε as an input, so it cannot change under them.
    if (latest === this.start || (latest === this.best && settings.schedule !== 'paper')) {
      this.tolerance = settings.tolerance ?? defaultTolerance(model, kind, this.start, latest);
    }
    this.history.add(this.entry(this.best.value));
    settings.onProgress?.({ ...this.entry(value), index, x: at.x.slice(), y: at.y.slice() });
    return latest;
  }

  /** After a stall, raises a default tolerance to the rounding level of the best point. True if that point meets it. */
  settle(): boolean {
    if (this.job.settings.tolerance !== undefined || !this.start) return false;
    const level = roundingTolerance(this.job.model, this.start, this.best);
    if (this.best.value <= level) this.tolerance = level;
    return this.converged;
  }

  solution({ status, cause }: Ending, backend: Solution['backend'], warned: Iterable<Text>): Solution {
    const { model, method, settings } = this.job;
    const { at, value: bound } = this.best;
    const value = bound < Infinity ? model.value(at) : NaN;
    const last = this.entry(bound);
    const remark = status === 'converged' && settings.tolerance === undefined ? model.caveat?.(bound) : cause;
    const solution: Solution = {
      x: at.x,
      y: at.y,
      value,
      status,
      certificate: last.certificate,
      tolerance: this.tolerance,
      gradients: last.gradients,
      gpuGradients: this.budget.gpuGradients,
      method,
      backend,
      seconds: last.seconds,
      history: this.history.endingWith(last),
      warnings: [],
    };
    const warnings = remark ? [...warned, remark] : [...warned];
    return Object.assign(withTexts(solution, 'warnings', warnings), model.solutionFields?.(at));
  }

  private entry(value: number): HistoryEntry {
    const { gradients, clock } = this.budget;
    return { gradients, seconds: clock.seconds, certificate: { kind: this.job.kind, value } };
  }
}
