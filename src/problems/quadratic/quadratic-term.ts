import type { StoredMatrix } from '../../backend/matrix.js';
import { analyseCurvature, type Curvature, uniformCurvature } from '../../constants/curvature.js';
import { InputError } from '../../errors.js';
import { checkNonnegative, notFinite } from '../../input/checks.js';
import { readMatrix } from '../../input/matrix.js';
import { symmetricPart } from '../../linalg/symmetric.js';
import { message } from '../../message.js';

/** The Hessian of one player's own cost: a symmetric matrix, or a number times the identity. */
export interface QuadraticTerm extends Curvature {
  readonly hessian: StoredMatrix | number;
}

export const NO_TERM: QuadraticTerm = { hessian: 0, ...uniformCurvature(0) };

const analysed = {
  fully: new WeakMap<StoredMatrix, QuadraticTerm>(),
  vouchedFor: new WeakMap<StoredMatrix, QuadraticTerm>(),
};

/** With `vouchedFor`, the user gives a modulus, so no long proof of one is tried. */
export function readTerm(
  name: string,
  input: unknown,
  size: number,
  because: string,
  vouchedFor: boolean,
): QuadraticTerm {
  if (input === undefined) return NO_TERM;
  if (typeof input === 'number') {
    if (!Number.isFinite(input)) throw notFinite(name, input);
    return { hessian: input, ...uniformCurvature(input) };
  }
  const { matrix } = readMatrix(name, input);
  if (matrix.rows !== size || matrix.cols !== size) {
    throw new InputError(`${name} is ${matrix.rows}×${matrix.cols}, but ${because}. Give a ${size}×${size} matrix.`);
  }
  const known = vouchedFor ? analysed.vouchedFor : analysed.fully;
  let term = known.get(matrix);
  if (!term) {
    const hessian = symmetricPart(matrix);
    term = { hessian, ...analyseCurvature(hessian, vouchedFor) };
    known.set(matrix, term);
  }
  return term;
}

/** The term with the user's word for its modulus, unless its spectrum says otherwise. */
export function withModulus(term: QuadraticTerm, termName: string, name: string, given: unknown): QuadraticTerm {
  if (given === undefined) return term;
  const modulus = checkNonnegative(name, given);
  if (modulus > term.atMost + 1e-9 * Math.abs(term.atMost)) {
    throw new InputError(message`${name} is ${modulus}, but ${termName} has an eigenvalue of
      ${term.atMost.toPrecision(4)} or less. Lower ${name}, or leave it out and the library finds it.`);
  }
  return { ...term, atLeast: Math.max(modulus, term.atLeast ?? 0), deficit: 0 };
}
