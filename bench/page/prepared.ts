let work: (() => unknown) | undefined;

/** Keeps work for `runPrepared`, so that what it needs is built outside the timing. */
export function prepare(prepared: () => unknown): void {
  work = prepared;
}

export function runPrepared(): unknown {
  return work?.();
}
