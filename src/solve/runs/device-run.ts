import { combine, distance, norm, scaled } from '../../backend/cpu/vectors.js';
import { type Condition, or, plus, type Variable } from '../../backend/scalar.js';
import { type DeviceBackend, DeviceFault, type Vec } from '../../backend/types.js';
import { DeviceLipschitzTest } from '../../constants/device-lipschitz-test.js';
import { MAX_STEP_GRADIENTS, type Method, type PlannedMethod } from '../../methods/method.js';
import type { Frame } from '../../model/frame.js';
import type { Gradient, Smoothness } from '../../model/model.js';
import { bothOf, type Evaluation, type Pair, type Point, type Side } from '../../model/point.js';
import { costsOf, FIRST_STRETCH, sparesChecks } from '../devices/costs.js';
import { CHECK_GRADIENTS } from '../state/budget.js';
import { type Process, wait } from '../state/process.js';
import type { SolveState } from '../state/state.js';
import { CheckForecast } from './check-forecast.js';
import { PlannedSteps, RepeatedSteps, type Routine, type Routines } from './routines.js';
import { nextCheck, nextUserCheck, type Run, startMethod } from './run.js';
import { Travel } from './travel.js';

/** A point may be off its set by this share of its size, which is ten thousand times f32's precision. */
const ROUNDING = 1e-3;
/** A stretch has at most this many steps, however far off the next check is. */
const LONGEST_STRETCH = 2 ** 14;

/** The steps between two readbacks. */
interface Stretch {
  /** The most gradients that the stretch may take. */
  readonly most: number;
  /** Resolves, once the stretch is recorded, to the solve's count of steps and the gradients taken if every condition holds. */
  readonly recorded: Promise<[steps: number, offered: number]>;
  readonly outcome: Promise<Outcome>;
}

interface Outcome {
  readonly offered: number;
  readonly taken: number;
  readonly halted: boolean;
  readonly moved: boolean;
  /** How far a step moved the iterate on average. It is NaN unless the run spares checks. */
  readonly residual: number;
  /** The answer and the inner iterate are corrections to `origins`. */
  readonly answer: Point;
  readonly inner: Point;
  readonly origins: Pair<Float64Array | undefined>;
}

/**
 * A run that a device steers by itself. It keeps a stretch ahead of the host, so the two work at the same time. Which
 * stretch a checked point reaches never depends on timing, so runs repeat exactly.
 */
export class DeviceRun implements Run {
  private readonly method: Method | PlannedMethod;
  private readonly frames: Pair<Frame>;
  private readonly routines: Routines;
  private readonly recenter: () => void;
  /** Where checks are dear, the device measures its residual, and only the stretches that need a check get one. */
  private readonly sparing: { readonly travel: Travel; readonly forecast: CheckForecast } | undefined;
  private readonly lipschitzTest: DeviceLipschitzTest | undefined;
  /** The gradients taken since the start of the stretch, and whether the answer has moved in it. */
  private readonly taken: Variable;
  private readonly moved: Variable<Condition>;
  private ahead: Stretch | undefined;
  private trend: { readonly value: number; readonly fall: number } | undefined;
  private checked: Evaluation | undefined;

  constructor(
    private readonly state: SolveState,
    smoothness: Smoothness | undefined,
    private readonly backend: DeviceBackend,
  ) {
    backend.recycle();
    const { limits } = state.steps;
    this.taken = backend.variable(0);
    this.moved = backend.flag(false);
    this.lipschitzTest = limits && new DeviceLipschitzTest(backend, limits);
    const { taken, moved, lipschitzTest } = this;
    let offered = 0;
    const counted =
      (side: Side, gradient: Gradient): Gradient =>
      (out: Vec, own: Vec, other: Vec): void => {
        offered += 1 / 2;
        taken.value = plus(taken.value, 1 / 2);
        gradient(out, own, other);
        lipschitzTest?.observe(side, out, own, other);
      };
    const { method, frames } = startMethod(state, smoothness, backend, counted);
    const compile = (step: () => Condition): Routine => {
      offered = 0;
      const body = (): void => {
        const hasMoved = step();
        if (hasMoved !== false) moved.value = or(moved.value, hasMoved);
      };
      const repeat = backend.compile((): unknown => backend.when(lipschitzTest?.intact.value ?? true, body));
      return { repeat, gradients: offered };
    };
    this.routines =
      'plan' in method ? new PlannedSteps(method, compile, backend, state.budget) : new RepeatedSteps(method, compile);
    const shift = (): void => {
      frames.x.shift();
      frames.y.shift();
    };
    if (state.steps.refines && !state.job.settings.checkEvery && sparesChecks(costsOf(state.job.model))) {
      const travel = new Travel(backend, frames, method.iterate ?? method, shift);
      this.sparing = { travel, forecast: new CheckForecast(state) };
    }
    this.recenter = this.sparing?.travel.recenter ?? backend.compile(shift);
    [this.method, this.frames] = [method, frames];
  }

  advance(): Process<Point | undefined> {
    return wait(this.nextPoint());
  }

  private async nextPoint(): Promise<Point | undefined> {
    const evaluator = this.state.incumbent.working;
    let outcome = await this.nextOutcome();
    let { moved } = outcome;
    while (!this.needsCheck(outcome, moved)) {
      outcome = await this.nextOutcome();
      moved ||= outcome.moved;
    }
    if (outcome.halted) await this.lipschitzTest?.confirm(evaluator);
    const point = (): Point => bothOf((side: Side): Float64Array => this.decode(side, outcome, moved));
    if (moved) return point();
    // A long inner solve needs refinement as much as the answer does.
    if (this.method.iterate && this.frames.x.origin) this.follow(evaluator.evaluate(point()));
    return undefined;
  }

  private needsCheck({ residual, halted }: Outcome, moved: boolean): boolean {
    const { budget, job } = this.state;
    const { checkEvery = 1 } = job.settings;
    const isDue = this.sparing?.forecast.isDue(residual, budget.steps, moved) ?? budget.steps % checkEvery === 0;
    return isDue || halted || budget.exhausted !== undefined;
  }

  /** Waits for the stretch under way, after starting the next one. */
  private async nextOutcome(): Promise<Outcome> {
    const { budget, clock } = this.state;
    const current = this.ahead ?? this.begin(budget.steps, budget.left);
    this.ahead = undefined;
    [budget.steps] = await current.recorded;
    const spare = budget.left - current.most - CHECK_GRADIENTS;
    if (!this.expectsEnd() && spare > 0 && !clock.interruption) this.ahead = this.begin(budget.steps, spare);
    budget.reserved = this.ahead ? this.ahead.most + CHECK_GRADIENTS : 0;
    return this.settle(current);
  }

  follow(at: Evaluation): void {
    this.checked = at;
  }

  async stop(): Promise<void> {
    this.state.budget.reserved = 0;
    if (!this.ahead) return;
    // If the device has failed, any later run on it says so.
    await this.settle(this.ahead).catch((error: unknown): void => {
      if (!(error instanceof DeviceFault)) throw error;
    });
  }

  /** Whether the coming check may well be the last, going by the last two falls of the certificate. */
  private expectsEnd(): boolean {
    if (this.sparing) return this.sparing.forecast.expectsEnd;
    const { value, tolerance } = this.state.incumbent.best;
    const fall = value / (this.trend?.value ?? value);
    // The first check is treated as the last too, because the first refinement matters most.
    const fastest = Math.min(fall, this.trend?.fall ?? 0);
    this.trend = { value, fall };
    return value * fastest <= tolerance;
  }

  private async settle(stretch: Stretch): Promise<Outcome> {
    const outcome = await stretch.outcome;
    const { offered, taken, halted } = outcome;
    if (!(taken <= offered && (taken > 0 || halted || offered <= MAX_STEP_GRADIENTS))) {
      throw new DeviceFault(`The GPU reported ${taken} gradients where it was given up to ${offered}`);
    }
    this.state.budget.countOnGpu(taken);
    return outcome;
  }

  /** The feasible point that the device's numbers stand for. A built-in method's answer may be off its set by rounding only. */
  private decode(side: Side, { answer, inner, origins }: Outcome, moved: boolean): Float64Array {
    const values = moved ? answer : inner;
    const evaluator = this.state.incumbent.working;
    const { diameter } = evaluator.model.sets[side];
    const [own, origin, { unit }] = [values[side], origins[side], this.frames[side]];
    const correction = unit * norm(own);
    const point = origin ? combine(own, unit, own, 1, origin) : scaled(unit, own);
    const projected = evaluator.project(side, point.slice());
    const size = Math.max(norm(point) + correction, diameter < Infinity ? diameter : 0);
    if (moved && !('plan' in this.method) && distance(projected, point) > ROUNDING * size)
      throw new DeviceFault('The GPU returned a point far outside its set');
    return projected;
  }

  /** A stretch that follows this many steps, and starts none after `left` gradients. */
  private begin(steps: number, left: number): Stretch {
    const { backend, frames, method, checked, lipschitzTest } = this;
    this.checked = undefined;
    if (checked) {
      frames.x.follow(checked.x, checked.field.x);
      frames.y.follow(checked.y, checked.field.y);
      this.recenter();
    }
    backend.zero(this.taken);
    backend.zero(this.moved);
    const origins = { x: frames.x.origin, y: frames.y.origin };
    const { iterate = method } = method;
    const travel = this.sparing?.travel;
    const wanted = [
      method.x,
      method.y,
      iterate.x,
      iterate.y,
      this.taken,
      this.moved,
      lipschitzTest?.intact,
      travel?.squared,
    ];
    const items = [...new Set(wanted)].filter((item) => item !== undefined);
    const first = Math.ceil(FIRST_STRETCH / Math.min(this.routines.gradients, 2));
    const end = nextUserCheck(this.state, steps) ?? Math.max(nextCheck(steps), first);
    const routines = this.routines.stretch(Math.min(end - steps, LONGEST_STRETCH), left);
    const recorded = this.record(steps, routines);
    // This callback is the first to wait for `recorded`, so the read goes before the steps of the next stretch.
    const outcome = recorded.then(async ([last, offered]: [number, number]): Promise<Outcome> => {
      travel?.measure();
      const copies = await backend.read(items);
      const [x, y, innerX, innerY, [taken], [moved], [intact], [squared]] = wanted.map(
        (item: (typeof wanted)[number]): Float64Array => (item ? copies[items.indexOf(item)] : Float64Array.of(NaN)),
      );
      const [answer, inner, residual] = [{ x, y }, { x: innerX, y: innerY }, Math.sqrt(squared) / (last - steps)];
      return { offered, taken, halted: intact === 0, moved: moved !== 0, residual, answer, inner, origins };
    });
    // After a fault, the stretch ahead fails too, and nobody waits for it.
    outcome.catch((): void => {});
    const most = routines.reduce((sum: number, { gradients }: Routine): number => sum + gradients, 0);
    return { most, recorded, outcome };
  }

  /** Repeats the routines, unless the clock interrupts first. */
  private async record(from: number, routines: readonly Routine[]): Stretch['recorded'] {
    const { backend } = this;
    let [steps, offered] = [from, 0];
    for (const routine of routines) {
      if (backend.full) {
        await backend.flush();
        if (this.state.clock.interruption && offered > 0) break;
      }
      routine.repeat();
      offered += routine.gradients;
      steps++;
    }
    return [steps, offered];
  }
}
