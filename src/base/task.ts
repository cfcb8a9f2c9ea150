/** Long synchronous work that yields wherever it may be paused or dropped. */
export type Task<Result> = Generator<void, Result, void>;

export function complete<Result>(task: Task<Result>): Result {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

// biome-ignore lint/correctness/useYield: it has nothing to pause for.
export function* finished<Result>(result: Result): Task<Result> {
  return result;
}

/** A task visits about this many entries between two yields, which takes a millisecond or a few. */
export const WORK_BETWEEN_PAUSES: number = 2 ** 18;

/** Calls `visit` on consecutive ranges of `count` items, each of which takes `work`, and yields between them. */
export function* inRanges(count: number, work: number, visit: (start: number, end: number) => void): Task<void> {
  const length = Math.ceil(WORK_BETWEEN_PAUSES / Math.max(work || 1, 1));
  for (let start = 0; start < count; start += length) {
    if (start > 0) yield;
    visit(start, Math.min(start + length, count));
  }
}

/** Runs a task once and keeps its result. If one caller abandons the task, the next resumes it. */
export class Lazy<Result> {
  private outcome: { readonly value: Result } | { readonly error: unknown } | undefined;

  constructor(private readonly task: Task<Result>) {}

  /** The result, or undefined while the task is unfinished. */
  get known(): Result | undefined {
    return this.outcome && 'value' in this.outcome ? this.outcome.value : undefined;
  }

  *get(): Task<Result> {
    while (!this.advance()) yield;
    return this.now();
  }

  now(): Result {
    while (!this.advance());
    if (this.outcome && 'error' in this.outcome) throw this.outcome.error;
    return this.known as Result;
  }

  private advance(): boolean {
    try {
      const next = this.outcome ? undefined : this.task.next();
      if (next?.done) this.outcome = { value: next.value };
    } catch (error) {
      this.outcome = { error };
    }
    return this.outcome !== undefined;
  }
}
