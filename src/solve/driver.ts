import { largest } from '../backend/cpu/vectors.js';
import { type DeviceBackend, DeviceFault } from '../backend/types.js';
import { InputError } from '../errors.js';
import { MAX_STEP_GRADIENTS } from '../methods/method.js';
import type { SupportFinisher } from '../methods/support-finisher.js';
import { NonFiniteResult } from '../problems/callback.js';
import type { Evaluation, Point } from '../problems/problem.js';
import { Backtracking } from './backtracking.js';
import type { Clock } from './clock.js';
import { CpuRun } from './cpu-run.js';
import { DeviceRun } from './device-run.js';
import { PrecisionExhausted } from './device-tripwires.js';
import { CHECK_GRADIENTS, Evaluator } from './evaluator.js';
import type { Job } from './job.js';
import { Ledger } from './ledger.js';
import type { Graded } from './measures.js';
import { NormReview } from './norm-review.js';
import type { Run } from './run.js';
import { compareShader, SHADER_CHECK_GRADIENTS } from './shader-check.js';
import { StepTooLong } from './tripwire.js';
import type { Solution } from './types.js';
import { type Ending, Watch, watchOptions } from './watch.js';
import { finisherFor } from './workload.js';

/** A certificate that grows this much between two checks shows too long a step, not a drift. */
const LEAP = 1e16;
/** Going back from a certificate this many times the first is a rescue, not ordinary backtracking. */
const BLOWN_UP = 100;

/** Solves one problem on a device, which it closes, or with none on the CPU. */
export async function drive(job: Job, device: DeviceBackend | undefined, clock: Clock): Promise<Solution> {
  try {
    if (clock.pauseIsDue) await clock.pause();
    return await new Driver(job, device, clock).solve();
  } finally {
    device?.close();
  }
}

/** The one loop around every method: it advances a run, checks its answer in Float64, and decides what comes next. */
class Driver {
  private readonly evaluator: Evaluator;
  private readonly ledger: Ledger;
  private readonly finisher: SupportFinisher | undefined;
  private readonly normReview: NormReview | undefined;
  private backtracking: Backtracking | undefined;
  private readonly progress = { steps: 0 };
  private running: Run | undefined;
  private watch!: Watch;
  private startValue = Infinity;
  /** Where the next run starts. */
  private from!: Evaluation;

  constructor(
    private readonly job: Job,
    private device: DeviceBackend | undefined,
    private readonly clock: Clock,
  ) {
    const { model } = job;
    this.evaluator = new Evaluator(model);
    this.ledger = new Ledger(job, this.evaluator, clock);
    if (model.family === 'quadratic') this.normReview = new NormReview(model, clock);
    this.finisher = finisherFor(job, device?.lanes ?? 0);
  }

  async solve(): Promise<Solution> {
    const first = this.device ? 'webgpu' : 'cpu';
    let ending = await this.surviving((): Promise<Ending | undefined> => this.begin());
    while (!ending) {
      ending = this.ending() ?? (await this.surviving((): Promise<Ending | undefined> => this.run()));
      if (ending?.status === 'stalled' || ending?.status === 'diverged') ending = await this.appeal(ending);
    }
    return this.ledger.solution(ending, first);
  }

  /** A failure stands only in Float64, with steps of the right size, and short of what rounding allows. */
  private async appeal(failure: Ending): Promise<Ending | undefined> {
    if (this.startValue === Infinity) return failure;
    if (await this.raiseNorm()) return undefined;
    if (this.device && !failure.byRounding) {
      return this.moveToCpu(
        `On the GPU, the ${failure.status === 'stalled' ? 'certificate stopped falling' : 'iterates grew without bound'}`,
      );
    }
    if (this.device && this.job.model.family !== 'quadratic')
      return this.surviving((): Promise<undefined> => this.finishOnCpu());
    return failure.status === 'stalled' && this.ledger.settle() ? { status: 'converged' } : failure;
  }

  /** Checks the starting point and a user's shader, and lets the finisher try a small game at once. */
  private async begin(): Promise<Ending | undefined> {
    const { model } = this.job;
    const { evaluator, ledger } = this;
    const start = evaluator.evaluate(ledger.best.at);
    this.from = start;
    // A faulty value function is better found now than after the solve.
    if (model.family === 'smooth') model.value(start);
    if (model.family !== 'quadratic')
      this.backtracking = new Backtracking(evaluator, model, ledger, this.affords, start);
    else if (this.job.kind !== 'gap') await this.clock.run(model.smoothness());
    const graded = ledger.enter(start, this.backtracking?.measured);
    if (graded.value === Infinity)
      return { status: 'diverged', cause: 'The certificate overflows at the start. Rescale the problem.' };
    this.startValue = graded.value;
    this.watch = this.newWatch();
    this.backtracking?.review(graded);
    const mismatch = await this.compareShader(start, 'the starting point');
    if (mismatch) throw new InputError(`${mismatch}. Make them the same function.`);
    if (this.finisher?.needsNoIterate && (await this.finish(graded))) this.restartFrom(ledger.best);
    return undefined;
  }

  /** Runs the method until the solve ends or, returning nothing, until it must start again. */
  private async run(): Promise<Ending | undefined> {
    const { job, evaluator, ledger, clock, device, from } = this;
    const smoothness = this.backtracking?.smoothness ?? (await this.normReview?.smoothness());
    if (!smoothness) return undefined;
    const setup = {
      job,
      evaluator,
      clock,
      progress: this.progress,
      from,
      smoothness,
      tolerance: ledger.tolerance,
      limits: this.backtracking?.limits,
    };
    const run = device ? new DeviceRun(setup, device, this.countOnGpu) : new CpuRun(setup);
    this.running = run;
    try {
      return await this.iterate(run);
    } finally {
      this.running = undefined;
      // If the device has failed, any later run on it says so.
      await run.stop().catch((error: unknown): void => {
        if (!(error instanceof DeviceFault)) throw error;
      });
    }
  }

  private async iterate(run: Run): Promise<Ending | undefined> {
    const { evaluator, ledger } = this;
    let previous = this.startValue;
    // The first check may well be the last, and the first refinement matters most.
    let [bestBefore, lastFall] = [ledger.best.value, 0];
    while (!this.ending()) {
      const best = ledger.best.value;
      const fall = best / bestBefore;
      const point = await run.advance(this.gradientsLeft, best * Math.min(fall, lastFall) <= ledger.tolerance);
      [bestBefore, lastFall] = [best, fall];
      if (!point) continue;
      if (!(largest(point.x) + largest(point.y) < Infinity)) return this.retry('The iterates overflowed');
      const latest = this.check(point);
      if (latest.value > LEAP * previous) return this.retry('The certificate blew up');
      previous = Math.max(latest.value, this.startValue);
      if (this.backtracking?.review(latest)) {
        if (latest.value > BLOWN_UP * this.startValue) this.warnOfRestart('The certificate blew up');
        return this.restartFrom(latest.value < 10 * ledger.best.value ? latest : ledger.best);
      }
      if (await this.finish(latest)) return this.restartFrom(ledger.best);
      if (this.ending()) break;
      const futile = this.watch.observe(point, latest, ledger.best, evaluator.gradients);
      if (futile) return futile;
      if (this.normReview?.isDue(evaluator.gradients, ledger.best.value) && (await this.raiseNorm())) return undefined;
      run.follow(latest.at);
    }
    return undefined;
  }

  private readonly countOnGpu = (gradients: number): void => {
    this.evaluator.gradients += gradients;
    this.ledger.gpuGradients += gradients;
  };

  /** How a user's shader differs from the JavaScript gradients at or near a point, if it does. */
  private async compareShader(at: Evaluation, place: string): Promise<string | undefined> {
    const { device, backtracking, evaluator } = this;
    if (this.job.model.family !== 'smooth' || !device || !backtracking || this.gradientsLeft < 1) return undefined;
    const mismatch = await compareShader(device, evaluator, at, backtracking.smoothness, place);
    this.countOnGpu(SHADER_CHECK_GRADIENTS);
    return mismatch;
  }

  private check({ x, y }: Point): Graded {
    const { evaluator } = this;
    const at = evaluator.evaluate({ x: evaluator.project('x', x), y: evaluator.project('y', y) });
    return this.ledger.enter(at, this.backtracking?.measured);
  }

  /** Lets the finisher try a matrix game. True if it found a far better point. */
  private async finish(latest: Graded): Promise<boolean> {
    const { finisher, ledger } = this;
    const before = ledger.best.value;
    if (!this.wantsFinish || !finisher?.begin(latest.at, this.evaluator.gradients)) return false;
    for (;;) {
      const point = await this.clock.run(finisher.solve());
      const graded = point && this.check(point);
      if (!graded || !this.wantsFinish || !finisher.widen(graded.at)) return ledger.best.value < before / 100;
    }
  }

  /** The default tolerance follows the largest payoff, which may dwarf those that matter: so it is no reason to stop. */
  private get wantsFinish(): boolean {
    const { best, converged } = this.ledger;
    const content = converged && (this.job.settings.tolerance !== undefined || best.value <= best.floor);
    return !content && this.gradientsLeft > (this.running?.reserved ?? 0) && !this.clock.interruption;
  }

  /** Whether the limits leave room for an audit of this many gradients. */
  private readonly affords = (gradients: number): boolean =>
    this.evaluator.gradients + (this.running?.reserved ?? 0) + gradients + 1 / 2 <= this.job.settings.maxGradients &&
    !this.clock.interruption;

  /** How many gradients a run may start on, so that its last step and the check stay within the budget. */
  private get gradientsLeft(): number {
    return this.job.settings.maxGradients - this.evaluator.gradients - MAX_STEP_GRADIENTS - CHECK_GRADIENTS + 1 / 2;
  }

  private ending(): Ending | undefined {
    if (this.ledger.converged) return { status: 'converged' };
    if (this.gradientsLeft > 0) return this.clock.interruption;
    const cause = `The solve reached maxGradients (${this.job.settings.maxGradients}) before its tolerance.`;
    return this.clock.interruption ?? { status: 'budget', cause };
  }

  /** Turns what a run throws into shorter steps, a move to the CPU or an ending. */
  private async surviving(work: () => Promise<Ending | undefined>): Promise<Ending | undefined> {
    try {
      return await work();
    } catch (error) {
      const { backtracking } = this;
      if (error instanceof StepTooLong && backtracking) {
        return this.surviving(async (): Promise<undefined> => this.restartFrom(this.check(backtracking.undo(error))));
      }
      if (error instanceof PrecisionExhausted) return this.surviving((): Promise<undefined> => this.finishOnCpu());
      if (error instanceof DeviceFault) return this.moveToCpu(error.message);
      if (!(error instanceof NonFiniteResult)) throw error;
      if (this.ledger.converged) return undefined;
      const cause = `${error.message} Check that it is defined on all of X and Y.`;
      return this.retry('A gradient was not finite', { status: 'diverged', cause });
    }
  }

  private retry(blowUp: string, otherwise: Ending = this.watch.diverged()): Ending | undefined {
    if (this.startValue === Infinity || !this.backtracking?.retry()) return otherwise;
    this.warnOfRestart(blowUp);
    return this.restartFrom(this.ledger.best);
  }

  private warnOfRestart(cause: string): void {
    this.ledger.warn(`${cause}, so the solve restarted from its best point with shorter steps.`);
  }

  private async raiseNorm(): Promise<boolean> {
    if (!(await this.normReview?.raise())) return false;
    this.warnOfRestart("The matrix's norm was underestimated");
    this.startAfresh();
    return true;
  }

  private restartFrom({ at }: Graded): undefined {
    this.from = at;
  }

  /** The planned end of a problem that f32 cannot refine, unless it is the user's shader that fell short. */
  private async finishOnCpu(): Promise<undefined> {
    return this.moveToCpu(await this.compareShader(this.ledger.best.at, 'the best point'));
  }

  /** With a cause it is a rescue, and warns. */
  private moveToCpu(cause: string | undefined): undefined {
    if (cause) this.ledger.warn(`${cause}, so the solve went on from its best point on the CPU.`);
    this.device?.close();
    this.device = undefined;
    this.startAfresh();
  }

  private startAfresh(): undefined {
    this.watch = this.newWatch();
    this.restartFrom(this.ledger.best);
  }

  private newWatch(): Watch {
    return new Watch(watchOptions(this.job, !this.device), this.evaluator.gradients, this.startValue);
  }
}
