import type { StoredMatrix } from '../../backend/matrix.js';
import { InputError } from '../../base/errors.js';
import { complete, Lazy, type Task } from '../../base/task.js';
import { analyseCurvature, type Curvature, isAtLeast, uniformCurvature } from '../../constants/curvature.js';
import { notFinite } from '../../input/checks.js';
import { readMatrix } from '../../input/matrix.js';
import { symmetricPart } from '../../linalg/symmetric.js';

/** The Hessian of one player's own cost: a symmetric matrix, or a number times the identity. */
export type Hessian = StoredMatrix | number;

// These results are kept by matrix, so that a sweep works each out once.
const symmetric = new WeakMap<StoredMatrix, StoredMatrix>();
const floors = new WeakMap<StoredMatrix, number>();
const analyses = {
  full: new WeakMap<StoredMatrix, Lazy<Curvature>>(),
  vouchedFor: new WeakMap<StoredMatrix, Lazy<Curvature>>(),
};

export function readHessian(name: string, input: unknown, size: number, because: string): Hessian {
  if (input === undefined) return 0;
  if (typeof input === 'number') {
    if (!Number.isFinite(input)) throw notFinite(name, input);
    return input;
  }
  const { matrix } = readMatrix(name, input);
  if (matrix.rows !== size || matrix.cols !== size) {
    throw new InputError(`${name} is ${matrix.rows}×${matrix.cols}, but ${because}. Give a ${size}×${size} matrix.`);
  }
  const hessian = symmetric.get(matrix) ?? symmetricPart(matrix);
  symmetric.set(matrix, hessian);
  return hessian;
}

/** What is known of a Hessian's spectrum. Finding out can take seconds, so it waits until it is needed. */
export class QuadraticTerm {
  private readonly analysis: Lazy<Curvature> | undefined;

  /** `modulus` is the user's word. If it is given, no long proof of a modulus is tried. */
  constructor(
    private readonly hessian: Hessian,
    private readonly modulus: number | undefined,
  ) {
    if (typeof hessian === 'number') return;
    const known = modulus === undefined ? analyses.full : analyses.vouchedFor;
    this.analysis = known.get(hessian) ?? new Lazy(analyseCurvature(hessian, modulus !== undefined));
    known.set(hessian, this.analysis);
  }

  /** What is known of the curvature so far. Before the analysis, that is only a crude bound on the norm. */
  get curvature(): Curvature {
    const { hessian, modulus } = this;
    const found =
      typeof hessian === 'number'
        ? uniformCurvature(hessian)
        : (this.analysis?.known ?? { norm: hessian.largest * hessian.rows, atMost: Infinity, atLeast: undefined });
    if (modulus === undefined) return found;
    return { ...found, atMost: Math.max(found.atMost, 0), atLeast: Math.max(modulus, found.atLeast ?? 0), deficit: 0 };
  }

  *analyse(): Task<void> {
    yield* this.analysis?.get() ?? [];
  }

  /** An upper bound on the least eigenvalue, if that is clearly below `level`. */
  eigenvalueBelow(level: number): number | undefined {
    const { hessian, analysis } = this;
    if (typeof hessian !== 'number' && !analysis?.known) {
      if (level <= (floors.get(hessian) ?? -Infinity)) return undefined;
      if (complete(isAtLeast(hessian, level, this.modulus !== undefined))) {
        floors.set(hessian, level);
        return undefined;
      }
    }
    const atMost = analysis ? analysis.now().atMost : (hessian as number);
    return level > atMost + 1e-9 * Math.abs(atMost) ? atMost : undefined;
  }
}
