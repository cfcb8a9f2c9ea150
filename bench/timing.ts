/** The median milliseconds of a call. Short calls repeat for about `budget` milliseconds, which also warms them up. */
export async function medianTime(call: () => unknown, budget = 1000): Promise<number> {
  const times: number[] = [];
  const started = performance.now();
  // Calls too short for the timer are timed in runs.
  let run = 1;
  do {
    const before = performance.now();
    for (let k = 0; k < run; k++) await call();
    const elapsed = performance.now() - before;
    times.push(elapsed / run);
    if (elapsed < 1) run *= 2;
  } while (performance.now() - started < budget);
  return median(times);
}

/** Median milliseconds of several calls that take turns, so that a change in the machine's load hits all alike. */
export async function interleavedTimes(calls: readonly (() => unknown)[], rounds: number): Promise<number[]> {
  const times = calls.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [k, call] of calls.entries()) {
      const time = await medianTime(call, 0);
      if (round > 0) times[k].push(time);
    }
  }
  return times.map(median);
}

export function median(values: number[]): number {
  return values.sort((a: number, b: number): number => a - b)[(values.length - 1) >> 1];
}

export function check(condition: boolean, what: string): void {
  if (!condition) throw new Error(`Wrong answer: ${what}`);
}
