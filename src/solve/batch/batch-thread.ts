import { afterIdling, startThread, type Thread } from '../../backend/cpu/threads/workers.js';
import type { Settings } from '../options.js';
import type { Job } from '../set-up/job.js';
import type { Clock } from '../state/clock.js';
import type { Progress } from '../types.js';
import type { Solved, WorkerReply, WorkerRequest } from './batch-messages.js';
import { Packer } from './transfer.js';

/** A worker outlasts its batch by this long, so that the next finds it started and compiled. */
const IDLE_MILLISECONDS = 1000;

/** A batch gets a worker's results and failures through these callbacks. */
export interface BatchListener {
  solved(results: readonly Solved[]): void;
  progress(progress: Progress): void;
  /** The worker may be able to take more jobs. */
  ready(): void;
  failed(cause: string, unsolved: readonly Job[]): void;
}

const idle = new Set<BatchThread>();

/** The calling thread's handle on a worker that solves whole problems. */
export class BatchThread {
  /** The lists of jobs that the worker has been sent and has not answered, oldest first. */
  readonly pending: (readonly Job[])[] = [];
  isReady = false;
  /** How many times the batch has polled this worker since its last message. */
  missedPolls = 0;
  private readonly thread: Thread<WorkerRequest>;
  private listener: BatchListener | undefined;
  private packer = new Packer();
  private cancelIdleTimer = (): void => {};

  static get anyIdle(): boolean {
    return idle.size > 0;
  }

  static start(script: string, listener: BatchListener, settings: Settings, clock: Clock): BatchThread {
    const [worker = new BatchThread(script)] = idle;
    const { signal: _signal, device: _device, onProgress, x0, y0, ...plain } = settings;
    const start = { x0: x0 && Float64Array.from(x0), y0: y0 && Float64Array.from(y0) };
    idle.delete(worker);
    worker.cancelIdleTimer();
    [worker.listener, worker.isReady, worker.missedPolls] = [listener, false, 0];
    const calledAt = performance.timeOrigin + clock.started;
    worker.thread.post({ kind: 'begin', settings: { ...plain, ...start }, calledAt, reportsProgress: !!onProgress });
    return worker;
  }

  private constructor(script: string) {
    this.thread = startThread<WorkerRequest, WorkerReply>(script, this.fail, this.receive);
  }

  serves(listener: BatchListener): boolean {
    return this.listener === listener;
  }

  solve(jobs: readonly Job[]): void {
    const models = jobs.map(({ model }: Job): unknown => this.packer.pack(model));
    this.pending.push(jobs);
    this.thread.post({ kind: 'solve', models, indices: jobs.map(({ index }: Job): number => index) });
  }

  abort(): void {
    this.thread.post({ kind: 'abort' });
  }

  release(): void {
    [this.listener, this.packer] = [undefined, new Packer()];
    if (this.pending.length > 0) {
      this.thread.stop();
      return;
    }
    idle.add(this);
    this.cancelIdleTimer = afterIdling(IDLE_MILLISECONDS, (): void => this.fail('idle'));
  }

  readonly fail = (cause: string): void => {
    const { listener } = this;
    this.thread.stop();
    this.listener = undefined;
    idle.delete(this);
    listener?.failed(cause, this.pending.splice(0).flat());
  };

  private readonly receive = (reply: WorkerReply): void => {
    [this.isReady, this.missedPolls] = [true, 0];
    if (reply.kind === 'failed') this.fail(reply.cause);
    if (reply.kind === 'progress') this.listener?.progress(reply.progress);
    if (reply.kind === 'solved') {
      this.pending.shift();
      this.listener?.solved(reply.results);
    }
    this.listener?.ready();
  };
}
