import type { CustomGradient, UserShader } from '../../backend/custom.js';
import type { Operations, Vec } from '../../backend/types.js';
import { InputError } from '../../base/errors.js';
import { message } from '../../base/message.js';
import {
  checkFunction,
  checkKeys,
  checkNonnegative,
  checkPositive,
  describe,
  readModulus,
} from '../../input/checks.js';
import { readShader } from '../../input/shader.js';
import { CheckedCallback } from '../../model/callback.js';
import type { Gradient } from '../../model/model.js';
import { buildModel } from '../../model/parts.js';
import type { Pair, Point } from '../../model/point.js';
import { type Problem, problemOf } from '../../model/problem.js';
import { type ConvexSet, checkSet } from '../../sets/set.js';
import { withAnyPolyhedra } from './with-any-polyhedra.js';

/** The parts of a {@link smoothGame}. */
export interface SmoothGameOptions {
  readonly X: ConvexSet;
  readonly Y: ConvexSet;
  /** Writes ∇ₓf(x, y) into `out`, which starts as zeros. It must not change or keep x and y. */
  readonly gradX: (x: Float64Array, y: Float64Array, out: Float64Array) => void;
  /** Writes ∇ᵧf(x, y) into `out`. */
  readonly gradY: (x: Float64Array, y: Float64Array, out: Float64Array) => void;
  /** f(x, y), used only to report the solution's `value`. */
  readonly value?: (x: Float64Array, y: Float64Array) => number;
  /** ℓ, a Lipschitz constant of ∇f. Without it the solver measures and backtracks. */
  readonly smoothness?: number;
  /** The modulus of strong convexity in x: 0 for convex, absent for possibly nonconvex. */
  readonly muX?: number;
  /** The modulus of strong concavity in y. Default 0: f must be concave in y. */
  readonly muY?: number;
  /** The same gradients as shader code, to run on the GPU. A string is the code alone. */
  readonly wgsl?: UserShader | string;
}

/** Your own f, given by its gradients. */
export function smoothGame(options: SmoothGameOptions): Problem {
  checkKeys('smoothGame', options, ['X', 'Y', 'gradX', 'gradY', 'value', 'smoothness', 'muX', 'muY', 'wgsl']);
  const sets = { x: checkSet('X', options.X), y: checkSet('Y', options.Y) };
  const [inX, inY] = [checked('gradX', options.gradX), checked('gradY', options.gradY)];
  const gradX: CustomGradient = { name: 'gradX', callback: inX.call };
  const gradY: CustomGradient = { name: 'gradY', callback: inY.call };
  const { value, smoothness } = options;
  if (value !== undefined) checkFunction('value', value, '(x, y) that returns f');
  const muX = readModulus('muX', options.muX);
  const muY = checkNonnegative('muY', options.muY ?? 0);
  if (smoothness !== undefined && checkPositive('smoothness', smoothness) < Math.max(muX ?? 0, muY)) {
    const name = muY > smoothness ? 'muY' : 'muX';
    throw new InputError(message`${name} is ${options[name]}, above smoothness, ${smoothness}. Lower ${name} or raise
      smoothness.`);
  }
  const declared = smoothness ? { x: smoothness, y: smoothness, coupling: smoothness, joint: smoothness } : undefined;
  const core = {
    sets,
    muX,
    muY,
    matrices: [],
    source: { vouchedFor: true, blackBox: { declared, shader: readShader(options.wgsl) } },
    field: (ops: Operations): Pair<Gradient> => ({
      x: (out: Vec, x: Vec, y: Vec): void => ops.custom(out, gradX, x, y),
      y(out: Vec, y: Vec, x: Vec): void {
        ops.custom(out, gradY, x, y);
        ops.combine(out, -1, out);
      },
    }),
    value: ({ x, y }: Point): number => (value ? checkValue(value(x, y)) : NaN),
  };
  const remarks = (): string[] =>
    [inX, inY].flatMap((callback: CheckedCallback): string | [] => callback.doubt() ?? []);
  const model = buildModel(core, { result: { remarks } });
  return problemOf('smoothGame', withAnyPolyhedra(model));
}

function checkValue(value: unknown): number {
  if (typeof value === 'number') return value;
  throw new InputError(`value returned ${describe(value)}. Return f(x, y) as a number.`);
}

function checked(name: CustomGradient['name'], callback: CustomGradient['callback']): CheckedCallback {
  checkFunction(name, callback, '(x, y, out) that writes the gradient into out');
  return new CheckedCallback(name, callback, 2);
}
