import { largest } from '../../backend/cpu/vectors.js';
import { InputError } from '../../base/errors.js';
import { complete, Lazy, type Task } from '../../base/task.js';
import { isPartlyBounded } from '../../certificates/duality-gap.js';
import { assemble, forEachNonzero, type Visit } from '../../linalg/assemble.js';
import { MAX_FACTORED } from '../../linalg/cholesky.js';
import type { Model } from '../../model/model.js';
import { offer } from '../../model/parts.js';
import { bothOf, type Evaluation, hasTerms, type Pair, SIDES, type Side } from '../../model/point.js';
import { quadraticModel } from '../quadratic/quadratic-game.js';
import { QuadraticTerm } from '../quadratic/quadratic-term.js';
import { type Formula, notConcaveError, notConvexWarning } from './formula.js';
import { formulaModel } from './formula-model.js';
import { gradientOf } from './gradient.js';
import { withHiddenCurvature } from './hidden-curvature.js';
import { hessianFrom, type Jacobian, jacobianOf, largestEntry } from './jacobian.js';
import type { Node } from './node.js';
import { valueAt } from './program.js';
import { withTerms } from './terms/with-terms.js';

const SIGNS = { x: 1, y: -1 };

/** Restates a formula as a quadratic game, unless it is none or its matrices are too costly or inexact to form. */
export function asQuadratic(formula: Formula): Model | undefined {
  const { graph, f, sets, prover } = formula;
  if (f.degree > 2) return undefined;
  const [n, m] = [sets.x.dimension, sets.y.dimension];
  const fields = bothOf(
    (side: Side): Node => gradientOf(graph, graph.scaled(SIGNS[side], f), side, sets[side].dimension),
  );
  const [P, Q] = [hessianFrom(fields.x, 'x', n), hessianFrom(fields.y, 'y', m)];
  if (P === undefined || Q === undefined) return undefined;
  const hessians = { x: P, y: Q };
  const A = jacobianOf(fields.x, 'y', m);
  if (A === undefined) return undefined;
  const coupling =
    typeof A === 'number' ? complete(assemble(n, m, (visit: Visit): Task<void> => forEachNonzero(A, n, visit))) : A;
  const origin = { x: new Float64Array(n), y: new Float64Array(m) };
  const linear = bothOf((side: Side): Float64Array => valueAt(fields[side], origin).slice());
  if (!Number.isFinite(coupling.largest + largestEntry(P) + largestEntry(Q) + largest(linear.x) + largest(linear.y)))
    throw new InputError('The coefficients of f overflow. Rescale its numbers.');

  // A Hessian that is too large to factorise takes its modulus from the rules of convexity.
  const given = bothOf((side: Side): number | undefined => {
    const byRules =
      formula.given[side] ?? (sets[side].dimension > MAX_FACTORED && prover.prove(side, ['entrywise', 'none']));
    return typeof byRules === 'number' ? byRules : undefined;
  });
  const culprit = (side: Side): Node => {
    const verdict = prover.prove(side, ['none']);
    return typeof verdict === 'number' ? f : verdict;
  };
  const bendsUp = new QuadraticTerm(hessians.y, given.y).eigenvalueBelow(0) !== undefined;
  // If the rules prove f concave, it is the Hessian that is wrong: terms have cancelled in forming it.
  if (bendsUp && typeof prover.prove('y', ['none']) === 'number') return undefined;
  checkModuli(hessians, formula.given);
  if (bendsUp) throw notConcaveError(formula, culprit('y'));

  /**
   * The value comes from the formula, since the expanded f may cancel. Workers lack the formula, so the recipe goes.
   */
  function asWritten(model: Model): Model {
    const value = (at: Evaluation): number => formula.valueAt(model.user.own(at));
    const doubt = model.muX === undefined ? notConvexWarning(formula, culprit('x')) : model.proof.doubt;
    return offer(Object.assign(model, { value }), {
      proof: { doubt },
      setUp: { recipe: undefined },
      result: formula.result,
    });
  }
  const provisional = quadraticModel({ sets, coupling, rowPlayer: 'x', hessians, linear }, given);
  const prepared = provisional.setUp.prepared as Lazy<Model>;
  function* prepare(): Task<Model> {
    const model = asWritten(yield* prepared.get());
    // Only a player with no modulus, and with both bounded and unbounded coordinates or a term, gains a gap by a modulus for each.
    const coordinateModuli = bothOf((side: Side): Float64Array | undefined =>
      model.user.moduli[side] === 0 &&
      (isPartlyBounded(sets[side]) || (sets[side].term && sets[side].diameter === Infinity))
        ? prover.coordinateModuli(side)
        : undefined,
    );
    withTerms(offer(model, { proof: { coordinateModuli } }), formula, formulaModel);
    // Hidden curvature is judged and finished by Newton's steps on the quadratic alone.
    return hasTerms(sets) ? model : yield* withHiddenCurvature(model, hessians, fields);
  }
  return offer(withTerms(asWritten(provisional), formula, formulaModel), { setUp: { prepared: new Lazy(prepare()) } });
}

function checkModuli(hessians: Pair<Jacobian>, given: Formula['given']): void {
  for (const side of SIDES) {
    const modulus = given[side];
    const eigenvalue =
      modulus === undefined ? undefined : new QuadraticTerm(hessians[side], modulus).eigenvalueBelow(modulus);
    if (eigenvalue === undefined) continue;
    const [name, bent] = side === 'x' ? ['muX', 'convex'] : ['muY', 'concave'];
    throw new InputError(
      `${name} is ${modulus}, but f is quadratic, and its modulus in ${side} is ${eigenvalue.toPrecision(4)} or less${eigenvalue < 0 ? `: it is not ${bent}` : ''}. Leave ${name} out.`,
    );
  }
}
