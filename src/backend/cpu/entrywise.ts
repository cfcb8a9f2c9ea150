import type { EntrywiseFunction, EntrywiseStep } from '../entrywise.js';

/** A program runs on this many entries at a time, so that its intermediate results stay in the cache. */
const BLOCK = 512;
const TINY = 1e-100;
/** How far below 0 rounding may leave 1 − Σx on a simplex. */
const ROUNDING = 1e-15;

type Loop = (out: Float64Array, a: Float64Array, b: Float64Array, n: number, weights: Float64Array) => void;

/** Each function has its own loop, since a call for each entry is slow. The GPU's are in shaders/fused/entrywise.wgsl. */
const LOOPS: Record<EntrywiseFunction, Loop> = {
  plus(out, a, b, n) {
    for (let i = 0; i < n; i++) out[i] = a[i] + b[i];
  },
  times(out, a, b, n) {
    for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
  },
  power(out, a, b, n) {
    for (let i = 0; i < n; i++) out[i] = a[i] ** b[i];
  },
  clip(out, a, b, n) {
    for (let i = 0; i < n; i++) out[i] = Math.min(Math.max(a[i], -b[i]), b[i]);
  },
  huber(out, a, b, n) {
    for (let i = 0; i < n; i++) {
      const near = Math.min(Math.abs(a[i]), b[i]);
      out[i] = near * (Math.abs(a[i]) - near / 2);
    }
  },
  logaddexp(out, a, b, n) {
    for (let i = 0; i < n; i++) {
      // Two equal infinities have no difference.
      const apart = a[i] === b[i] ? 0 : Math.abs(a[i] - b[i]);
      out[i] = Math.max(a[i], b[i]) + Math.log1p(Math.exp(-apart));
    }
  },
  offZero(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = a[i] === 0 ? TINY : a[i];
  },
  exp(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = Math.exp(a[i]);
  },
  log(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = Math.log(a[i]);
  },
  sqrt(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = Math.sqrt(a[i] < 0 && a[i] > -ROUNDING ? TINY : a[i]);
  },
  square(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = a[i] * a[i];
  },
  reciprocal(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = 1 / a[i];
  },
  sin(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = Math.sin(a[i]);
  },
  cos(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = Math.cos(a[i]);
  },
  tanh(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = Math.tanh(a[i]);
  },
  sigmoid(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = sigmoid(a[i]);
  },
  softplus(out, a, _, n) {
    for (let i = 0; i < n; i++) out[i] = Math.max(a[i], 0) + Math.log1p(Math.exp(-Math.abs(a[i])));
  },
  logisticLoss(out, a, b, n) {
    // The first term is max(−a·b, 0), without a branch that the signs would mispredict.
    for (let i = 0; i < n; i++) out[i] = (Math.abs(a[i]) - b[i] * a[i]) / 2 + Math.log1p(Math.exp(-Math.abs(a[i])));
  },
  logisticSlope(out, a, b, n, weights) {
    for (let i = 0; i < n; i++) out[i] = weights[i] === 0 ? 0 : -weights[i] * b[i] * sigmoid(-b[i] * a[i]);
  },
  squaredLoss(out, a, b, n) {
    for (let i = 0; i < n; i++) out[i] = (a[i] - b[i]) ** 2 / 2;
  },
  squaredSlope(out, a, b, n, weights) {
    for (let i = 0; i < n; i++) out[i] = weights[i] === 0 ? 0 : weights[i] * (a[i] - b[i]);
  },
  sigmoidLoss(out, a, b, n) {
    for (let i = 0; i < n; i++) out[i] = sigmoid(-b[i] * a[i]);
  },
  sigmoidSlope(out, a, b, n, weights) {
    for (let i = 0; i < n; i++) {
      const tail = weights[i] === 0 ? 0 : sigmoid(-Math.abs(a[i]));
      out[i] = -weights[i] * b[i] * tail * (1 - tail);
    }
  },
};

function sigmoid(a: number): number {
  return 1 / (1 + Math.exp(-a));
}

const registers: Float64Array[] = [];

function register(k: number): Float64Array {
  registers[k] ??= new Float64Array(BLOCK);
  return registers[k];
}

/** Runs an entrywise program, and writes its last step's result to `out`. */
export function applySteps(
  out: Float64Array,
  steps: readonly EntrywiseStep[],
  vectors: readonly Float64Array[],
  scalars: readonly number[],
): void {
  const { length } = out;
  if (steps.length === 1 && scalars.length === 0) {
    applyStep(out, steps[0], vectors, length);
    return;
  }
  const firstResult = vectors.length + scalars.length;
  const values = vectors.slice();
  for (let k = 0; k < scalars.length; k++) values.push(register(k).fill(scalars[k], 0, Math.min(length, BLOCK)));
  for (let k = 0; k < steps.length; k++) values.push(k < steps.length - 1 ? register(scalars.length + k) : out);
  for (let start = 0; start < length; start += BLOCK) {
    if (start > 0) {
      for (let k = 0; k < vectors.length; k++) values[k] = vectors[k].subarray(start);
      values[values.length - 1] = out.subarray(start);
    }
    const count = Math.min(length - start, BLOCK);
    for (let k = 0; k < steps.length; k++) applyStep(values[firstResult + k], steps[k], values, count);
  }
}

function applyStep(out: Float64Array, { name, args }: EntrywiseStep, values: readonly Float64Array[], n: number): void {
  LOOPS[name](out, values[args[0]], values[args[Math.min(args.length - 1, 1)]], n, values[args[args.length - 1]]);
}

const [ONE, FIRST, SECOND] = [new Float64Array(1), new Float64Array(1), new Float64Array(1)];

export function applyToNumbers(name: EntrywiseFunction, a: number, b = 0): number {
  FIRST[0] = a;
  SECOND[0] = b;
  LOOPS[name](ONE, FIRST, SECOND, 1, SECOND);
  return ONE[0];
}
