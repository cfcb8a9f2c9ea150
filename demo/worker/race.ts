import {
  certify,
  type HistoryEntry,
  type MethodName,
  type Problem,
  reals,
  type Status,
  smoothGame,
  solve,
} from 'saddlepoint';
import type { Context } from './context.js';
import { seeded } from './presets.js';

export interface RaceSetup {
  readonly kappaX: number;
  readonly kappaY: number;
  readonly methods: readonly MethodName[];
}

export interface Finish {
  readonly status: Status;
  readonly gradients: number;
  readonly history: readonly HistoryEntry[];
}

const MODES = 216;
const MOST_GRADIENTS = 2e5;

/**
 * Independent modes ½px² + axy − ½qy² on a logarithmic grid, given by their gradients. A dense random coupling would be
 * too easy to show a rate, and as a quadratic game they would be rescaled to one size.
 */
function modes(muX: number, muY: number): Problem {
  const grid = (least: number, stride: number): number[] =>
    Array.from({ length: MODES }, (_: unknown, i: number): number => least ** ((Math.floor(i / stride) % 6) / 5));
  const random = seeded(1);
  const linear = (): number[] => Array.from({ length: MODES }, (): number => 2 * random() - 1);
  const [p, q, a, b, c] = [grid(muX, 36), grid(muY, 6), grid(Math.sqrt(muX * muY) / 3, 1), linear(), linear()];
  return smoothGame({
    X: reals(MODES),
    Y: reals(MODES),
    muX,
    muY,
    gradX(x: Float64Array, y: Float64Array, out: Float64Array): void {
      for (let i = 0; i < MODES; i++) out[i] = p[i] * x[i] + a[i] * y[i] + b[i];
    },
    gradY(x: Float64Array, y: Float64Array, out: Float64Array): void {
      for (let i = 0; i < MODES; i++) out[i] = a[i] * x[i] - q[i] * y[i] - c[i];
    },
  });
}

/** Reports each method in turn, as it cuts the gap by 1e8 or runs out of gradients. */
export async function race({ kappaX, kappaY, methods }: RaceSetup, { signal, report }: Context<Finish>): Promise<void> {
  const problem = modes(1 / kappaX, 1 / kappaY);
  const origin = new Float64Array(MODES);
  const tolerance = 1e-8 * certify(problem, origin, origin).value;
  for (const method of methods) {
    const { status, gradients, history } = await solve(problem, {
      method,
      tolerance,
      signal,
      maxGradients: MOST_GRADIENTS,
    });
    report({ status, gradients, history });
  }
}
