import { Encoder } from './encoder.js';
import { guarded } from './guard.js';
import type { Kernel } from './kernel.js';
import { Kernels } from './kernels.js';
import { type Launch, type Resources, Targets } from './launch.js';
import { Memory } from './memory.js';
import { mergeLanes } from './merge.js';
import { Readback } from './readback.js';
import type { KernelShape } from './shape.js';
import type { Slice } from './slice.js';
import { Uploads } from './uploads.js';

/** A lane's request is carried out in this order: writes, launches, reads. */
export interface Request {
  readonly writes: readonly (readonly [Slice, Float32Array])[];
  readonly launches: readonly Launch[];
  readonly reads: readonly Slice[];
}

interface Waiting extends Request {
  resolve(values: Float64Array[]): void;
  reject(error: unknown): void;
}

/** Firefox looks for finished work only every 100 ms, unless something is submitted. */
const POLL_MILLISECONDS = 1;

/**
 * The GPU work of one solve or one batch. Each problem is a lane that records on its own. When every lane still at work
 * has a request waiting, they go out as a round: in shared dispatches, with one mapping for their reads.
 */
export class Session {
  readonly resources: Resources;
  private readonly encoder: Encoder;
  private readonly readback: Readback;
  private readonly writes = new Uploads();
  private readonly queues = new Map<number, Waiting[]>();
  /** The number of lanes that have no request waiting. */
  private busy: number;
  /** This promise settles once the rounds so far are on the device's queue. */
  private issued: Promise<unknown> = Promise.resolve();
  private unanswered = 0;
  private poller: ReturnType<typeof setInterval> | undefined;
  private failure: unknown;

  constructor(
    readonly device: GPUDevice,
    shape: KernelShape,
    lanes: number,
  ) {
    const memory = new Memory(device, lanes);
    this.resources = { memory, shape, kernels: Kernels.of(device, shape), targets: new Targets() };
    this.encoder = new Encoder(device, memory, shape.workPerSubmission, lanes);
    this.readback = new Readback(device, memory);
    for (let lane = 0; lane < lanes; lane++) this.queues.set(lane, []);
    this.busy = lanes;
  }

  get activeLanes(): number {
    return this.queues.size;
  }

  request(lane: number, request: Request): Promise<Float64Array[]> {
    return new Promise<Float64Array[]>((resolve, reject): void => {
      if ((this.queues.get(lane) as Waiting[]).push({ ...request, resolve, reject }) === 1) this.busy--;
      this.proceed();
    });
  }

  /** Removes a lane and its waiting requests. When the last lane leaves, the session's buffers are freed. */
  leave(lane: number): void {
    if (this.queues.get(lane)?.length === 0) this.busy--;
    if (!this.queues.delete(lane)) return;
    if (this.queues.size > 0) {
      this.proceed();
      return;
    }
    this.failure ??= new Error('The session is closed.');
    clearInterval(this.poller);
    this.resources.memory.destroy();
  }

  private proceed(): void {
    while (this.busy === 0) {
      const round: Waiting[] = [];
      for (const queue of this.queues.values()) {
        round.push(queue.shift() as Waiting);
        if (queue.length === 0) this.busy++;
      }
      void this.run(round);
    }
  }

  private async run(round: readonly Waiting[]): Promise<void> {
    const compiled = this.issued.then((): Promise<unknown> => this.compile(round));
    // The answer is wrapped, so that the next round need not wait for it.
    const issued = compiled.then((): [Promise<Float64Array[]>] => {
      if (this.failure) throw this.failure;
      return [this.polling(guarded(this.device, (): Promise<Float64Array[]> => this.issue(round)))];
    });
    this.issued = issued;
    try {
      const values = await (await issued)[0];
      // A round that follows a failed one has worked on garbage.
      if (this.failure) throw this.failure;
      let next = 0;
      for (const { reads, resolve } of round) {
        resolve(values.slice(next, next + reads.length));
        next += reads.length;
      }
    } catch (error) {
      this.failure ??= error;
      for (const { reject } of round) reject(this.failure);
    }
  }

  private compile(round: readonly Request[]): Promise<unknown> {
    const kernels = new Set<Kernel>();
    for (const { launches } of round) {
      for (const { target } of launches) if (!target.bindGroups) kernels.add(target.kernel);
    }
    return Promise.all(Array.from(kernels, (kernel: Kernel): Promise<void> => kernel.compile(this.device)));
  }

  private issue(round: readonly Request[]): Promise<Float64Array[]> {
    const { memory } = this.resources;
    for (const { writes } of round)
      for (const [slice, floats] of writes) this.writes.add(slice, (): Float32Array => floats);
    memory.send(memory.uploads);
    memory.send(this.writes);
    mergeLanes(
      round.map((request: Request): readonly Launch[] => request.launches),
      this.encoder,
    );
    this.encoder.submit();
    const reads = round.flatMap((request: Request): readonly Slice[] => request.reads);
    if (reads.length > 0) return this.readback.read(reads);
    return this.device.queue.onSubmittedWorkDone().then((): Float64Array[] => []);
  }

  private polling<Result>(answer: Promise<Result>): Promise<Result> {
    if (this.unanswered++ === 0) this.poller = setInterval((): void => this.device.queue.submit([]), POLL_MILLISECONDS);
    return answer.finally((): void => {
      if (--this.unanswered === 0) clearInterval(this.poller);
    });
  }
}
