/** Calls an export of a module of bench/page in a fresh page of Chrome. */
export interface Chrome {
  call<Result>(module: string, name: string, ...args: unknown[]): Promise<Result>;
  /** The same, giving up after `seconds`. */
  capped<Result>(seconds: number, module: string, name: string, ...args: unknown[]): Promise<Result | undefined>;
  /** Calls an export that prepares some work, then times that work on the page's thread, waits left out. */
  hostTime<Result>(module: string, name: string, ...args: unknown[]): Promise<HostTimed<Result>>;
}

export interface HostTimed<Result> {
  readonly result: Result;
  readonly milliseconds: number;
}

export interface SectionResult {
  readonly results: unknown;
  /** What docs/benchmarks.md shows: today's product, and its peers. */
  readonly markdown: string;
  /** Printed and saved, but not published. */
  readonly targets?: readonly Target[];
}

/** A figure that the project aims for, beside the measured one. */
export interface Target {
  readonly what: string;
  readonly measured: number;
  readonly wanted: string;
  readonly met: boolean;
}

export type Section = (chrome: Chrome) => Promise<SectionResult>;

export function atLeast(what: string, measured: number, bound: number): Target {
  return { what, measured, wanted: `at least ${bound}`, met: measured >= bound };
}

export function atMost(what: string, measured: number, bound: number): Target {
  return { what, measured, wanted: `at most ${bound}`, met: measured <= bound };
}
