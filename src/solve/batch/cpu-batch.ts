import { grantThreads } from '../../backend/cpu/threads/chunks.js';
import { availableThreads, lostThreadWarning } from '../../backend/cpu/threads/workers.js';
import { gradientWork } from '../../model/model.js';
import { drive } from '../driver.js';
import type { Job } from '../set-up/job.js';
import type { Clock } from '../state/clock.js';
import { perform } from '../state/process.js';
import { withJson } from '../state/solution.js';
import type { Progress, Solution } from '../types.js';
import type { Solved } from './batch-messages.js';
import { type BatchListener, BatchThread } from './batch-thread.js';

/** A larger problem is not copied to a worker. Its products are shared between threads instead. */
const MOST_COPIED_WORK = 2 ** 24;
const POLL_MILLISECONDS = 10;
/** Starting new workers, or using idle ones, pays only if this much work is left. */
const WORTH_MILLISECONDS = { starting: 150, idle: 20 };
/** Jobs go out in lists of about this much work, since the calling thread reads its messages only between its own. */
const REQUEST_MILLISECONDS = 20;
/** A page is not told when a worker dies, so one that sends nothing for this many polls counts as dead. */
const MOST_MISSED_POLLS = 400;

/** Solves jobs on the CPU, and puts each solution at its index. Solutions do not depend on the thread that found them. */
export async function solveOnCpu(jobs: readonly Job[], clock: Clock, solutions: Solution[]): Promise<void> {
  // A user's method is a function, which cannot be sent to a worker.
  const isShared = jobs.length > 1 && typeof jobs[0].settings.method === 'string';
  const threads = isShared ? Math.min(jobs[0].settings.threads, availableThreads()) : 1;
  const isCopied = ({ model }: Job): boolean =>
    threads > 1 && model.setUp.recipe !== undefined && gradientWork(model) <= MOST_COPIED_WORK;
  const shared = jobs.filter(isCopied);
  if (shared.length > 0) await new SharedQueue(shared, threads, clock, solutions).drain();
  for (const job of jobs) if (!isCopied(job)) solutions[job.index] = await perform(drive(job, undefined, clock));
}

/** The calling thread works through this queue of jobs, and starts workers once enough work is seen to be left. */
class SharedQueue implements BatchListener {
  /** The waiting jobs are in reverse order, so that `pop` gives the next. */
  private readonly waiting: Job[];
  private readonly began = performance.now();
  private workers: BatchThread[] = [];
  private starting: Promise<void> | undefined;
  private ownJobs = 0;
  private open = true;
  private lostThread: string | undefined;
  private thrown: { readonly error: unknown } | undefined;
  private wake = (): void => {};
  private releaseKernels = (): void => {};

  constructor(
    private readonly jobs: readonly Job[],
    private readonly threads: number,
    private readonly clock: Clock,
    private readonly solutions: Solution[],
  ) {
    this.waiting = [...jobs].reverse();
  }

  async drain(): Promise<void> {
    const timer = setInterval((): void => this.poll(), POLL_MILLISECONDS);
    try {
      while (
        !this.thrown &&
        (this.waiting.length > 0 || this.workers.some(({ pending }): boolean => pending.length > 0))
      ) {
        const job = this.waiting.pop();
        if (!job) {
          await new Promise<void>((resolve): void => {
            this.wake = resolve;
          });
          continue;
        }
        this.ownJobs++;
        this.solutions[job.index] = await perform(drive(job, undefined, this.clock));
      }
    } finally {
      clearInterval(timer);
      this.open = false;
      this.releaseKernels();
      for (const worker of this.workers) worker.release();
    }
    if (this.thrown) throw this.thrown.error;
    if (this.lostThread) addWarning(this.solutions, this.jobs[this.jobs.length - 1].index, this.lostThread);
  }

  solved(results: readonly Solved[]): void {
    for (const { index, solution, mentions } of results)
      this.solutions[index] = withJson(Object.defineProperty(solution, 'mentions', { value: mentions }));
    this.wake();
  }

  progress(progress: Progress): void {
    try {
      if (!this.thrown) this.jobs[0].settings.onProgress?.(progress);
    } catch (error) {
      this.thrown = { error };
      this.clock.cancel();
      this.wake();
    }
  }

  ready(): void {
    const { waiting, threads } = this;
    for (const worker of this.clock.interruption ? [] : this.workers) {
      // A second list keeps a worker busy until the first is answered, but near the end it would leave others idle.
      while (worker.isReady && waiting.length > worker.pending.length * threads && worker.pending.length < 2) {
        const count = Math.min(REQUEST_MILLISECONDS / this.jobMilliseconds, waiting.length / (4 * threads));
        worker.solve(waiting.splice(-Math.ceil(count)).reverse());
      }
    }
  }

  failed(cause: string, unsolved: readonly Job[]): void {
    this.lostThread = lostThreadWarning(cause);
    this.workers = this.workers.filter((worker: BatchThread): boolean => worker.serves(this));
    for (const job of unsolved) this.waiting.push(job);
    this.wake();
  }

  private get jobMilliseconds(): number {
    return (performance.now() - this.began) / this.ownJobs;
  }

  private poll(): void {
    const worth = WORTH_MILLISECONDS[BatchThread.anyIdle ? 'idle' : 'starting'];
    const { interruption } = this.clock;
    if (!interruption && this.jobMilliseconds * this.waiting.length >= worth) this.starting ??= this.startWorkers();
    for (const worker of this.workers) {
      if (interruption?.status === 'aborted') worker.abort();
      if (worker.pending.length > 0 && ++worker.missedPolls > MOST_MISSED_POLLS) worker.fail('it stopped responding');
    }
  }

  private async startWorkers(): Promise<void> {
    try {
      const { default: script } = await import('../../workers/batch-worker.ts?script');
      if (!this.open) return;
      // Each thread now solves a problem of its own, so kernels no longer share their work between threads.
      this.releaseKernels = grantThreads(1, (): void => {});
      for (let k = Math.min(this.threads - 1, this.waiting.length); k > 0; k--)
        this.workers.push(BatchThread.start(script, this, this.jobs[0].settings, this.clock));
    } catch (error) {
      this.failed(String(error), []);
    }
  }
}

/** A batch has no warnings of its own, so one of its solutions takes them. */
function addWarning(solutions: readonly Solution[], index: number, warning: string): void {
  const { warnings, mentions } = solutions[index];
  (warnings as string[]).unshift(warning);
  (mentions as unknown[]).unshift([]);
}
