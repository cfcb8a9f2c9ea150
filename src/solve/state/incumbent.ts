import { unshared } from '../../backend/cpu/short-vectors.js';
import { type Text, withTexts } from '../../base/message.js';
import { DefaultTest, type Verdict } from '../../certificates/default-test.js';
import { Judge } from '../../certificates/judge.js';
import { isSolvable, type Measured } from '../../certificates/measure.js';
import type { Measurement } from '../../certificates/rounding.js';
import { type MethodName, nameOf } from '../../methods/table.js';
import { Evaluator } from '../../model/evaluator.js';
import type { ExactFinish, Model, Smoothness } from '../../model/model.js';
import { bothOf, copyPoint, type Evaluation, hasTerms, type Point, type Side } from '../../model/point.js';
import { MOST_SETTLING, SMALL_VIOLATION } from '../../model/thresholds.js';
import type { Job } from '../set-up/job.js';
import type { HistoryEntry, Solution } from '../types.js';
import type { Budget } from './budget.js';
import type { Ending } from './clock.js';
import { History } from './history.js';
import { withJson } from './solution.js';

/** A point with its certificate, in the user's units and in the working ones. */
export interface Certified extends Measured {
  readonly working: Evaluation;
  /** What points are compared by: the certificate, unless the model has a better measure. */
  readonly progress: Measurement;
  readonly tolerance: number;
  /** How many times too large the certificate or a violation is. The solve has converged if this is at most 1. */
  readonly excess: number;
  /** The point meets the rows of any polyhedra. */
  readonly feasible: boolean;
  /** The point is right as far as the problem's largest numbers show, so only the finer ones can still be wrong. */
  readonly isNear: boolean;
  /** The point's distance from the optimality conditions, relative to their terms. It is 0 if that was not measured. */
  readonly error: number;
  readonly finish?: ExactFinish['name'];
}

/** Certifies points, and keeps the best so far. */
export class Incumbent {
  /** The best point so far. Until the first check it is the start, of which nothing is proved. */
  best: Certified;
  start: Certified | undefined;
  /** The first certificate. Points that break a row may have one of 0, so it is the largest until one meets the rows. */
  reference: number = Infinity;
  private metRows = false;
  private lastReported = Infinity;
  /** The evaluator of the working variables. */
  working: Evaluator;
  private readonly posed: Evaluator<Model>;
  private readonly judge: Judge;
  /** The start, in the units that points are judged in. */
  private judgedStart: Measured | undefined;
  private readonly defaultTest: DefaultTest;
  private history = new History();
  /** The incumbent that this one has taken over from. Its point stands until this one has a better. */
  private earlier: Incumbent | undefined;

  constructor(
    private job: Job,
    private readonly budget: Budget,
  ) {
    const { model, variables, settings } = job;
    this.posed = new Evaluator(model, budget);
    this.working = variables.model === model ? this.posed : new Evaluator(variables.model, budget);
    const start = this.working.feasible(variables.enter(job.start));
    const { x, y } = variables.restore(start);
    this.best = {
      at: { x, y, field: start },
      working: { x: start.x, y: start.y, field: start },
      value: Infinity,
      floor: 0,
      progress: { value: Infinity, floor: 0 },
      tolerance: settings.tolerance ?? 0,
      excess: Infinity,
      feasible: false,
      isNear: false,
      error: 0,
    };
    this.judge = new Judge(this.posed, job.kind, variables.judged, budget);
    const isWarmStart = settings.x0 !== undefined || settings.y0 !== undefined;
    this.defaultTest = new DefaultTest(
      this.judge.evaluator,
      job.kind,
      budget.affords,
      settings.schedule === 'paper',
      isWarmStart,
    );
  }

  /** Goes over to the working variables of another statement of the same problem. */
  restate(job: Job): void {
    const { model, variables } = job;
    this.job = job;
    this.working = variables.model === model ? this.posed : new Evaluator(variables.model, this.budget);
    this.best = { ...this.best, working: this.enter(this.best.at) };
  }

  /** Takes over the history and the count of gradients from a solve of the same problem in another form. */
  succeed(earlier: Incumbent): void {
    [this.history, this.earlier] = [earlier.history, earlier];
    this.budget.gradients += earlier.budget.gradients;
  }

  /** The nearest feasible point in the working variables, with their field. */
  enter(point: Point): Evaluation {
    return this.working.evaluate(this.working.feasible(this.job.variables.enter(copyPoint(point))));
  }

  get converged(): boolean {
    return this.best.excess <= 1;
  }

  /** The one place where a point leaves the working variables. Its field is always the posed problem's own. */
  evaluate({ x, y }: Point): Pick<Certified, 'at' | 'working'> {
    const { variables } = this.job;
    const at = this.posed.evaluate(variables.restore({ x, y }));
    return { at, working: { x, y, field: variables.enterField?.(at.field) ?? this.working.evaluate({ x, y }).field } };
  }

  /** Measures a point, and keeps it if it is the best. */
  certify(
    { at, working }: Pick<Certified, 'at' | 'working'>,
    measured?: Smoothness,
    finish?: Certified['finish'],
  ): Certified {
    const { model, settings } = this.job;
    const point = this.judge.measure(at, measured);
    const value = point.certificate;
    // A stationarity has another value in the user's units, and so have the bounds on it.
    const toPosed = value === point.value ? 1 : value / point.value;
    const violation = model.user.violation(at);
    const feasible = violation <= SMALL_VIOLATION;
    if (!this.metRows)
      this.reference = this.start ? Math.max(this.reference, value < Infinity ? point.value : 0) : point.value;
    this.metRows ||= feasible;
    this.judgedStart ??= point;
    const start = { ...this.judgedStart, value: this.reference };
    const {
      tolerance: bound,
      isNear,
      error = 0,
      floor = point.floor,
    }: Verdict = settings.tolerance === undefined
      ? this.defaultTest.judge(point, start, finish !== undefined)
      : { tolerance: settings.tolerance, isNear: value <= Math.max(settings.tolerance, toPosed * point.floor) };
    // Backward induction compares each choice in its own units, so a gap at rounding level hides no better one.
    const least = finish === 'backward-induction' ? floor : 0;
    const tolerance = settings.tolerance ?? Math.max(toPosed * Math.max(bound, least), Number.MIN_VALUE);
    const excess = value < Infinity ? Math.max(value / tolerance, violation / SMALL_VIOLATION) : Infinity;
    // A term's best response can overflow the gap at an ordinary point.
    const progress = ((value < Infinity || hasTerms(model.sets)) && model.stopping.progressAt?.(at)) || {
      value: point.value,
      floor,
    };
    const latest = {
      at,
      working,
      value,
      floor: toPosed * floor,
      progress,
      tolerance,
      excess,
      feasible,
      isNear,
      error,
      finish,
    };
    this.start ??= latest;
    if (this.improves(latest)) this.best = latest;
    return latest;
  }

  /** Enters a certified point in the history, and shows it to the user. */
  report({ at, value }: Certified): void {
    const { model, settings, index } = this.job;
    this.lastReported = value;
    this.history.add(this.entry(Math.min(this.best.value, this.earlier?.best.value ?? Infinity)));
    const { x, y } = this.shown(model.user.own(at));
    settings.onProgress?.({ ...this.entry(value), index, x: x.slice(), y: y.slice() });
  }

  /** Takes a point in place of the best one, if it meets the tolerance. */
  adopt(latest: Certified): boolean {
    if (latest.excess <= 1) this.best = latest;
    return this.best === latest;
  }

  /** After a stall, raises a default tolerance to the rounding level of the best point. Returns true if that point meets it. */
  settle(): boolean {
    const { model, settings } = this.job;
    const { value, floor, excess, feasible } = this.best;
    // Where no solution need exist, rounding level may only mean that the iterates have run away.
    const mayRise = settings.tolerance === undefined && isSolvable(model) && excess <= MOST_SETTLING;
    const level = Math.min(floor, 1e-3 * (this.start?.value ?? 0));
    if (mayRise && feasible && value <= level) this.best = { ...this.best, tolerance: level, excess: 1 };
    return this.converged;
  }

  solution({ status, cause, escape: proof }: Ending, backend: Solution['backend'], warned: Iterable<Text>): Solution {
    const { earlier } = this;
    if (earlier && status !== 'converged' && earlier.best.value < this.best.value) {
      [earlier.budget.gradients, earlier.lastReported] = [this.budget.gradients, this.lastReported];
      return earlier.solution({ status, cause }, backend, warned);
    }
    const { model, method, isScaled } = this.job;
    const { at, value: bound, tolerance, finish } = this.best;
    const own = this.shown(model.user.own(at));
    const x = unshared(own.x);
    const y = unshared(own.y);
    const value = bound < Infinity ? model.value(at) : NaN;
    const last = this.entry(bound);
    const remarks =
      status === 'converged'
        ? model.result.remarks(at, bound)
        : [(status === 'stalled' ? model.stopping.whyStalled(at) : undefined) ?? cause ?? []].flat();
    const solution: Solution = {
      x,
      y,
      value,
      status,
      certificate: last.certificate,
      tolerance,
      gradients: last.gradients,
      gpuGradients: this.budget.gpuGradients,
      // Only the overloads of `solve` that take a user's method let its name through.
      method: nameOf(method) as MethodName,
      scaled: isScaled,
      backend,
      seconds: last.seconds,
      history: this.history.endingWith(last),
      warnings: [],
    };
    const warnings = [...warned, ...remarks];
    const direction = proof && this.shown({ x: proof.direction, y: proof.direction })[proof.player];
    Object.assign(
      withJson(withTexts(solution, 'warnings', warnings)),
      finish && { finish },
      proof && { escape: { ...proof, direction } },
      model.user.fields(at),
    );
    return Object.assign(solution, model.result.fields(solution));
  }

  private shown(point: Point): Point {
    const sets = this.job.showsAll ? undefined : this.job.model.result.shown?.sets;
    return sets ? bothOf((side: Side): Float64Array => point[side].slice(0, sets[side].dimension)) : point;
  }

  /** The certificate alone does not rank points that may break a row, nor points whose certificates are all rounding. */
  private improves(latest: Certified): boolean {
    const { best } = this;
    if (latest.excess <= 1 !== best.excess <= 1) return latest.excess <= 1;
    if (latest.excess <= 1 && latest.error !== best.error) return latest.error < best.error;
    const bothRounding = latest.progress.value <= latest.progress.floor && best.progress.value <= best.progress.floor;
    const { user, stopping } = this.job.model;
    return ((user.isRelaxed && !stopping.progressAt) || bothRounding) && latest.excess !== best.excess
      ? latest.excess < best.excess
      : latest.progress.value < best.progress.value;
  }

  private entry(value: number): HistoryEntry {
    const { gradients, clock } = this.budget;
    const { kind } = this.job;
    return {
      gradients,
      seconds: clock.seconds,
      certificate: { kind, value },
      latest: { kind, value: this.lastReported },
    };
  }
}
