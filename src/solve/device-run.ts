import { combine, distance, norm, scaled } from '../backend/cpu/vectors.js';
import { type Condition, or, plus, type Variable } from '../backend/scalar.js';
import { type DeviceBackend, DeviceFault, type Vec } from '../backend/types.js';
import { MAX_STEP_GRADIENTS, type Method, STEPS_BETWEEN_REVIEWS } from '../methods/method.js';
import type { Frame } from '../problems/frame.js';
import type { Evaluation, Gradient, Pair, Point, Side } from '../problems/problem.js';
import { FIRST_STRETCH } from './costs.js';
import { DeviceTripwires } from './device-tripwires.js';
import { CHECK_GRADIENTS } from './evaluator.js';
import { nextCheck, type Run, type RunSetup, startMethod } from './run.js';

/** Ten thousand times f32's precision. */
const ROUNDING = 1e-3;

/** Operations that the device can repeat, and the gradients that they take if every condition in them holds. */
interface Routine {
  readonly repeat: () => void;
  readonly gradients: number;
}

/** The steps between two checks. */
interface Stretch {
  /** The most gradients that it may take. */
  readonly most: number;
  /** Settles once all its steps are recorded. */
  readonly recorded: Promise<Recorded>;
  readonly outcome: Promise<Outcome>;
}

interface Recorded {
  /** Of all runs, at its end. */
  readonly steps: number;
  /** The gradients that it takes if every condition holds. */
  readonly offered: number;
}

interface Outcome {
  readonly offered: number;
  readonly taken: number;
  readonly halted: boolean;
  readonly moved: boolean;
  /** The answer if it moved, else the inner iterate; as corrections to these origins. */
  readonly values: Point;
  readonly origins: Pair<Float64Array | undefined>;
}

/**
 * A run that a device steers by itself. It keeps a stretch ahead of the host, so the two work at the same time. Which
 * stretch a checked point reaches never depends on timing, so runs repeat exactly.
 */
export class DeviceRun implements Run {
  private readonly method: Method;
  private readonly frames: Pair<Frame>;
  private readonly step: Routine;
  private readonly review: Routine | undefined;
  private readonly recenter: () => void;
  private readonly tripwires: DeviceTripwires | undefined;
  /** Since the start of the stretch. */
  private readonly taken: Variable;
  private readonly moved: Variable<Condition>;
  private sinceReview = 0;
  private ahead: Stretch | undefined;
  private checked: Evaluation | undefined;

  constructor(
    private readonly setup: RunSetup,
    private readonly backend: DeviceBackend,
    private readonly count: (gradients: number) => void,
  ) {
    backend.recycle();
    const taken = backend.variable(0);
    const moved = backend.flag(false);
    const tripwires = setup.limits && new DeviceTripwires(backend, setup.limits);
    let offered = 0;
    const { method, frames } = startMethod(setup, backend, (side: Side, gradient: Gradient): Gradient => {
      return (out: Vec, own: Vec, other: Vec): void => {
        offered += 1 / 2;
        taken.value = plus(taken.value, 1 / 2);
        gradient(out, own, other);
        tripwires?.observe(side, out, own, other);
      };
    });
    const routine = (body: () => void): Routine => {
      offered = 0;
      const repeat = backend.compile((): unknown => backend.when(tripwires?.intact.value ?? true, body));
      return { repeat, gradients: offered };
    };
    this.step = routine((): void => {
      moved.value = or(moved.value, method.step());
    });
    this.review = method.review && routine(method.review);
    this.recenter = backend.compile((): void => {
      frames.x.shift();
      frames.y.shift();
    });
    [this.method, this.frames, this.tripwires, this.taken, this.moved] = [method, frames, tripwires, taken, moved];
  }

  get reserved(): number {
    return this.ahead ? this.ahead.most + CHECK_GRADIENTS : 0;
  }

  async advance(left: number, likelyLast: boolean): Promise<Point | undefined> {
    const { evaluator, clock, progress } = this.setup;
    const current = this.ahead ?? this.begin(progress.steps, left);
    this.ahead = undefined;
    progress.steps = (await current.recorded).steps;
    const spare = left - current.most - CHECK_GRADIENTS;
    if (spare > 0 && !likelyLast && !clock.interruption) this.ahead = this.begin(progress.steps, spare);
    const outcome = await this.settle(current);
    if (outcome.halted) await this.tripwires?.confirm(evaluator);
    const point = (): Point => ({ x: this.decode('x', outcome), y: this.decode('y', outcome) });
    if (outcome.moved) return point();
    // A long inner solve needs refinement as much as the answer does.
    if (this.method.iterate && this.frames.x.origin) this.follow(evaluator.evaluate(point()));
    return undefined;
  }

  follow(at: Evaluation): void {
    this.checked = at;
  }

  async stop(): Promise<void> {
    const { ahead } = this;
    this.ahead = undefined;
    if (ahead) await this.settle(ahead);
  }

  private async settle(stretch: Stretch): Promise<Outcome> {
    const outcome = await stretch.outcome;
    const { offered, taken, halted } = outcome;
    if (!(taken <= offered && (taken > 0 || halted || offered <= MAX_STEP_GRADIENTS))) {
      throw new DeviceFault(`The GPU reported ${taken} gradients where it was given up to ${offered}`);
    }
    this.count(taken);
    return outcome;
  }

  /** The feasible point that the device's numbers stand for. An answer may be off its set by rounding only. */
  private decode(side: Side, { values, origins, moved }: Outcome): Float64Array {
    const { evaluator } = this.setup;
    const { diameter } = evaluator.model.sets[side];
    const correction = scaled(this.frames[side].unit, values[side]);
    const point = origins[side] ? combine(values[side], 1, correction, 1, origins[side]) : correction;
    const projected = evaluator.project(side, point.slice());
    const size = Math.max(norm(point) + norm(correction), diameter < Infinity ? diameter : 0);
    if (moved && distance(projected, point) > ROUNDING * size)
      throw new DeviceFault('The GPU returned a point far outside its set');
    return projected;
  }

  /** A stretch that follows this many steps, and starts none after `left` gradients. */
  private begin(steps: number, left: number): Stretch {
    const { backend, frames, method, checked, tripwires } = this;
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
    const items = [
      method.x,
      method.y,
      iterate.x,
      iterate.y,
      this.taken,
      this.moved,
      ...(tripwires ? [tripwires.intact] : []),
    ];
    const end = Math.max(nextCheck(steps), Math.ceil(FIRST_STRETCH / Math.min(this.step.gradients, 2)));
    const recorded = this.record(steps, end, left);
    // It is the first to wait for `recorded`, so the read goes before the steps of the next stretch.
    const outcome = recorded.then(async ({ offered }: Recorded): Promise<Outcome> => {
      const [x, y, innerX, innerY, [taken], [moved], intact] = await backend.read(items);
      const values = moved ? { x, y } : { x: innerX, y: innerY };
      return { offered, taken, halted: intact?.[0] === 0, moved: moved !== 0, values, origins };
    });
    // After a fault, the stretch ahead fails too, and nobody waits for it.
    outcome.catch((): void => {});
    return { most: Math.min((end - steps) * this.step.gradients, left) + MAX_STEP_GRADIENTS, recorded, outcome };
  }

  /** Repeats steps up to the count `end`, unless they offer `left` gradients or the clock interrupts first. */
  private async record(from: number, end: number, left: number): Promise<Recorded> {
    const { backend, step, review } = this;
    let [steps, offered] = [from, 0];
    while (steps < end && offered < left) {
      if (backend.full) {
        await backend.flush();
        if (this.setup.clock.interruption && offered > 0) break;
      }
      const routine = review && this.sinceReview++ === STEPS_BETWEEN_REVIEWS ? review : step;
      if (routine === review) this.sinceReview = 0;
      routine.repeat();
      offered += routine.gradients;
      steps++;
    }
    return { steps, offered };
  }
}
