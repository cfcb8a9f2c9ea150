import { combine, dot, norm } from '../backend/cpu/vectors.js';
import { randomStream, randomVector } from '../base/random.js';
import type { Task } from '../base/task.js';

/** Estimates of a symmetric operator's extreme eigenvalues. Both lie inside its spectrum. */
export interface Extremes {
  readonly least: number;
  readonly greatest: number;
}

export interface LanczosOptions {
  readonly size: number;
  /** out = operator·v, for an operator of moderate scale. */
  apply(out: Float64Array, v: Float64Array): void;
  readonly maxSteps: number;
  /** Whether to wait for the least eigenvalue as well as the greatest. */
  readonly bothEnds: boolean;
  /** Whether to take every step, from another start. Estimates that have settled may still miss an eigenvalue. */
  readonly thorough?: boolean;
}

/** A random start has a share of about 1/√n in the top eigenvector, which takes this long to surface. */
const FEWEST_STEPS = 16;
const STEPS_BETWEEN_TESTS = 4;
const SETTLED = 4e-3;

/** The Lanczos method. Extreme Ritz values need no reorthogonalisation. */
export function* lanczos({ size, apply, maxSteps, bothEnds, thorough }: LanczosOptions): Task<Extremes> {
  let v = randomVector(size, randomStream(thorough ? -size : size));
  let previous: Float64Array = new Float64Array(size);
  const next = new Float64Array(size);
  const diagonal: number[] = [];
  const beside: number[] = [];
  let last: Extremes | undefined;
  let beta = 0;
  let scale = 0;
  combine(v, 1 / norm(v), v, 0, v);
  for (let step = 1; ; step++) {
    apply(next, v);
    const alpha = dot(next, v);
    for (let i = 0; i < size; i++) next[i] -= alpha * v[i] + beta * previous[i];
    diagonal.push(alpha);
    beside.push(beta);
    beta = norm(next);
    scale = Math.max(scale, Math.abs(alpha), beta);
    if (step >= maxSteps || !(beta > 1e-12 * scale)) return ritzValues(diagonal, beside, scale, bothEnds);
    if (!thorough && step >= FEWEST_STEPS - STEPS_BETWEEN_TESTS && step % STEPS_BETWEEN_TESTS === 0) {
      const now = ritzValues(diagonal, beside, scale, bothEnds);
      if (last && near(now.greatest, last.greatest) && (!bothEnds || near(now.least, last.least))) return now;
      last = now;
    }
    [previous, v] = [v, combine(previous, 1 / beta, next, 0, next)];
    yield;
  }
}

function near(a: number, b: number): boolean {
  return Math.abs(a - b) <= SETTLED * Math.abs(a);
}

/** The extreme eigenvalues of a tridiagonal matrix, by bisection on Sturm counts. */
function ritzValues(diagonal: number[], beside: number[], scale: number, bothEnds: boolean): Extremes {
  const eigenvalue = (rank: number, halvings: number): number => {
    let low = -3 * scale;
    let high = 3 * scale;
    for (let halving = 0; halving < halvings; halving++) {
      const middle = (low + high) / 2;
      let below = 0;
      let pivot = 1;
      for (let i = 0; i < diagonal.length; i++) {
        pivot = diagonal[i] - middle - (beside[i] * beside[i]) / pivot || -Number.MIN_VALUE;
        if (pivot < 0) below++;
      }
      if (below >= rank) high = middle;
      else low = middle;
    }
    return high;
  };
  return { least: bothEnds ? eigenvalue(1, 56) : -Infinity, greatest: eigenvalue(diagonal.length, 16) };
}
