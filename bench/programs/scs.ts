import { createRequire } from 'node:module';
import { compressed, type Entry, type Outcome, type Program } from './program.js';

/** The package has no types. */
export interface Scs {
  readonly ScsSettings: new () => Record<string, number>;
  setDefaultSettings(settings: object): void;
  solve(
    data: object,
    cone: object,
    settings: object,
  ): { readonly info: { readonly pobj: number }; readonly status: string | number; readonly statusVal?: number };
}

export const loadScs = createRequire(import.meta.url)('scs-solver') as () => Promise<Scs>;

/** Equations first, then inequalities, then a row for each finite bound. */
export function programWithScs(scs: Scs, program: Program, seconds: number, accuracy: number): Outcome {
  const { columns, b, lower, upper, rowLower, rowUpper } = program;
  const order = [...rowUpper.keys()].sort(
    (i: number, j: number): number => Number(rowLower[j] > -Infinity) - Number(rowLower[i] > -Infinity),
  );
  const place = new Map(order.map((row: number, k: number): [number, number] => [row, k]));
  const limits = order.map((row: number): number => rowUpper[row]);
  const entries = columns.map(([i, j, value]: Entry): Entry => [i, place.get(j) as number, value]);
  for (let i = 0; i < b.length; i++) {
    for (const [sign, bound] of [
      [1, upper[i]],
      [-1, lower[i]],
    ]) {
      if (!Number.isFinite(bound)) continue;
      entries.push([i, limits.length, sign]);
      limits.push(sign * bound);
    }
  }
  const A = compressed(b.length, entries);
  const P = compressed(
    b.length,
    program.hessian.filter(([i, j]: Entry): boolean => j <= i),
  );
  const matrices = { A_x: A.values, A_i: A.indices, A_p: A.starts, P_x: P.values, P_i: P.indices, P_p: P.starts };
  const equations = rowLower.filter(Number.isFinite).length;
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  Object.assign(settings, { verbose: 0, timeLimitSecs: seconds, epsAbs: accuracy, epsRel: accuracy, maxIters: 1e9 });
  const data = { m: limits.length, n: b.length, ...matrices, b: limits, c: [...b] };
  const { info, status, statusVal } = scs.solve(data, { z: equations, l: limits.length - equations }, settings);
  return { status: (statusVal ?? status) === 1 || status === 'solved' ? 'solved' : 'other', value: info.pobj };
}
