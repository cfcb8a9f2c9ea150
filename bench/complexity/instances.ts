import { box, type Problem, reals, type SmoothGameOptions, smoothGame } from 'saddlepoint';

/** f = Σ ½pᵢxᵢ² + bᵢxᵢ + aᵢxᵢyᵢ − ½qᵢyᵢ² − cᵢyᵢ. */
interface Modes {
  readonly p: Float64Array;
  readonly q: Float64Array;
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly c: Float64Array;
}

export function tabulate(length: number, entry: (i: number) => number): Float64Array {
  return new Float64Array(length).map((_: number, i: number): number => entry(i));
}

/** `count` numbers from 1 down to `least`, evenly spaced in the logarithm. */
export function decades(count: number, least: number): Float64Array {
  return tabulate(count, (i: number): number => least ** (i / (count - 1)));
}

/** Given by its gradients: as a quadratic game, its modes would be rescaled to one size. */
function diagonalGame({ p, q, a, b, c }: Modes, known: Omit<SmoothGameOptions, 'gradX' | 'gradY'>): Problem {
  return smoothGame({
    ...known,
    gradX(x: Float64Array, y: Float64Array, out: Float64Array): void {
      for (let i = 0; i < a.length; i++) out[i] = p[i] * x[i] + a[i] * y[i] + b[i];
    },
    gradY(x: Float64Array, y: Float64Array, out: Float64Array): void {
      for (let i = 0; i < a.length; i++) out[i] = a[i] * x[i] - q[i] * y[i] - c[i];
    },
  });
}

/**
 * Convex in x with modulus μ, linear in y, on cubes. The couplings span six decades, so that at every accuracy some
 * mode is as slow as the theory allows. Every mode's saddle point has y = ½.
 */
export function flatInY(mu: number): Problem {
  const a = decades(25, 1e-6);
  const zeros = new Float64Array(25);
  const cube = box(-1, new Float64Array(25).fill(1));
  const half = a.map((coupling: number): number => coupling / 2);
  const b = half.map((entry: number): number => -entry);
  return diagonalGame(
    { p: zeros.map((): number => mu), q: zeros, a, b, c: mu > 0 ? zeros : half },
    { X: mu > 0 ? reals(25) : cube, Y: cube, muX: mu },
  );
}

/**
 * One coordinate of x has the cost 2/(1 + t²)^¼, whose gradient only fades, so descent is slow at every accuracy. The
 * others have a nonconvex cost and are coupled
 * to a y whose curvatures run from 1 down to μy, and y is confined to a cube.
 */
export function fading(muY: number): Problem {
  const n = 12;
  const q = muY > 0 ? decades(n, muY) : new Float64Array(n);
  const a = muY > 0 ? q.map(Math.sqrt) : decades(n, 1e-4);
  return smoothGame({
    X: reals(n + 1),
    Y: box(-1, new Float64Array(n).fill(1)),
    muY,
    smoothness: 2,
    gradX(x: Float64Array, y: Float64Array, out: Float64Array): void {
      const t = x[n] + 1;
      out[n] = -t / (1 + t * t) ** 1.25;
      for (let i = 0; i < n; i++) out[i] = a[i] * (y[i] - 1 / 2) - (a[i] ** 2 / 8) * Math.sin(x[i]);
    },
    gradY(x: Float64Array, y: Float64Array, out: Float64Array): void {
      for (let i = 0; i < n; i++) out[i] = a[i] * (x[i] - 1) - q[i] * y[i];
    },
  });
}
