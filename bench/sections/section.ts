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
  readonly markdown: string;
}

export type Section = (chrome: Chrome) => Promise<SectionResult>;

export function verdict(met: boolean): string {
  return met ? 'met' : '**missed**';
}
