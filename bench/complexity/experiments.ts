import type { MethodName, Problem, SolveOptions } from 'saddlepoint';
import { lowerBoundGame, randomQuadraticGame } from 'saddlepoint/lab';
import { fading, flatInY } from './instances.js';

/** Gradients against one parameter, for one row of the paper's tables. */
export interface Experiment {
  /** The name of its plot. */
  readonly file: string;
  readonly setting: string;
  readonly parameter: string;
  readonly values: readonly number[];
  /** The exponent in the paper's bound, logarithms aside. */
  readonly proven: number;
  readonly method: MethodName;
  /** The problem, and either a tolerance or the factor by which the starting certificate must fall. */
  build(value: number): { readonly problem: Problem; readonly options?: SolveOptions; readonly cut?: number };
}

type Built = ReturnType<Experiment['build']>;

const KAPPAS = [4, 16, 64, 256, 1024, 4096];
const appa = { method: 'minimax-appa' } as const;
const ppa = { method: 'minimax-ppa' } as const;

function modes(kappaX: number, kappaY: number): Problem {
  return randomQuadraticGame({ n: 32, kappaX, kappaY, sparse: true });
}

/** The chain is long enough that its far end plays no part. */
function lowerBound(kappaX: number, kappaY: number): Problem {
  return lowerBoundGame({ n: Math.ceil(16 * Math.sqrt(kappaX * kappaY)), kappaX, kappaY });
}

function byAccuracy(problem: Problem, measure?: SolveOptions['measure']): Pick<Experiment, 'parameter' | 'build'> {
  return {
    parameter: '1/ε',
    build: (inverse: number): Built => ({ problem, options: { tolerance: 1 / inverse, measure } }),
  };
}

export const EXPERIMENTS: readonly Experiment[] = [
  {
    ...appa,
    file: 'modes-equal',
    setting: 'Strongly convex, strongly concave',
    parameter: 'κx = κy',
    values: KAPPAS,
    proven: 1,
    build: (kappa: number): Built => ({ problem: modes(kappa, kappa), cut: 1e10 }),
  },
  {
    ...appa,
    file: 'modes-unequal',
    setting: 'Strongly convex, strongly concave, κy = 10',
    parameter: 'κx',
    values: [10, 100, 1e3, 1e4, 1e5],
    proven: 0.5,
    build: (kappa: number): Built => ({ problem: modes(kappa, 10), cut: 1e10 }),
  },
  {
    ...appa,
    file: 'lower-bound',
    setting: 'Lower-bound instance, κy = 4',
    parameter: 'κx',
    values: KAPPAS,
    proven: 0.5,
    build: (kappa: number): Built => ({ problem: lowerBound(kappa, 4), cut: 1e10 }),
  },
  {
    ...appa,
    ...byAccuracy(flatInY(1)),
    file: 'strongly-convex-concave',
    setting: 'Strongly convex, concave',
    values: [10, 100, 1e3, 1e4, 1e5, 1e6, 1e7],
    proven: 0.5,
  },
  {
    ...appa,
    file: 'strongly-convex-concave-kappa',
    setting: 'Strongly convex, concave, ε = 1e-3',
    parameter: 'κx',
    values: KAPPAS,
    proven: 0.5,
    build: (kappa: number): Built => ({ problem: flatInY(1 / kappa), options: { tolerance: 1e-3 } }),
  },
  {
    ...appa,
    ...byAccuracy(flatInY(0)),
    file: 'convex-concave',
    setting: 'Convex, concave',
    values: [3, 10, 30, 100, 1e3, 1e4],
    proven: 1,
  },
  {
    ...ppa,
    ...byAccuracy(fading(0.25)),
    file: 'nonconvex-strongly-concave',
    setting: 'Nonconvex, strongly concave',
    values: [10, 30, 100, 300, 1e3],
    proven: 2,
  },
  {
    ...ppa,
    ...byAccuracy(fading(0.25), 'moreau'),
    file: 'nonconvex-strongly-concave-phi',
    setting: 'Nonconvex, strongly concave, ‖∇Φ‖',
    values: [10, 30, 100, 300, 1e3],
    proven: 2,
  },
  {
    ...ppa,
    file: 'nonconvex-strongly-concave-kappa',
    setting: 'Nonconvex, strongly concave, ‖∇Φ‖ ≤ 0.01',
    parameter: 'κy',
    values: KAPPAS,
    proven: 0.5,
    build: (kappa: number): Built => ({ problem: fading(2 / kappa), options: { tolerance: 0.01, measure: 'moreau' } }),
  },
  {
    ...ppa,
    ...byAccuracy(fading(0)),
    file: 'nonconvex-concave',
    setting: 'Nonconvex, concave',
    values: [3, 10, 30, 100, 300, 1e3],
    proven: 2.5,
  },
  {
    ...ppa,
    ...byAccuracy(fading(0), 'moreau'),
    file: 'nonconvex-concave-moreau',
    setting: 'Nonconvex, concave, Moreau envelope',
    values: [1, 2, 4, 8, 16, 32],
    proven: 3,
  },
];
