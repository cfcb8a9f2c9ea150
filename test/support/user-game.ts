import { reals, smoothGame } from '../../src/index.js';

/** Its saddle point is x = y = (½, ½). */
export function userGame(wgsl) {
  return smoothGame({
    X: reals(2),
    Y: reals(2),
    muX: 1,
    muY: 1,
    gradX: (x, y, out) => out.set([x[0] + y[0] - 1, x[1] + y[1] - 1]),
    gradY: (x, y, out) => out.set([x[0] - y[0], x[1] - y[1]]),
    wgsl,
  });
}
export const GRAD_X = 'fn gradX(i: u32) -> f32 { return x[i] + y[i] - 1.0; }';
export const GRAD_Y = 'fn gradY(j: u32) -> f32 { return x[j] - y[j]; }';
