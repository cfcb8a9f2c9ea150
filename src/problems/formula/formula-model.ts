import { largest } from '../../backend/cpu/vectors.js';
import type { Operator } from '../../backend/operator.js';
import type { Operations, Vec } from '../../backend/types.js';
import { Lazy, type Task } from '../../base/task.js';
import type { HessianSizes } from '../../constants/units.js';
import { NonFiniteResult } from '../../model/callback.js';
import type { Gradient, Model } from '../../model/model.js';
import { buildModel, offer } from '../../model/parts.js';
import { bothOf, type Pair, type Point, pointOf, SIDES, type Side } from '../../model/point.js';
import { withAnyPolyhedra } from '../smooth/with-any-polyhedra.js';
import { withUnits } from '../smooth/with-units.js';
import { heldPoleWitness, slopesOf } from './edges.js';
import { type Formula, notConcaveError, notConvexWarning } from './formula.js';
import { hessianSizes } from './hessian-sizes.js';
import { innerStart } from './inner-start.js';
import { placeIn } from './language/source.js';
import { hasDomain, inOrder, type Node } from './node.js';
import { offsetTests } from './offsets.js';
import { compile } from './program.js';
import { hasBarrier, withTerms } from './terms/with-terms.js';
import { notFiniteTerm } from './value.js';

/** The model of a formula that is not quadratic. It is solved through its gradients. */
export function formulaModel(formula: Formula): Model {
  const { f, sets, given, prover } = formula;
  const verdicts = bothOf((side: Side) => prover.prove(side));
  const proved = bothOf((side: Side): number | undefined =>
    typeof verdicts[side] === 'number' ? verdicts[side] : undefined,
  );
  const moduli = bothOf((side: Side): number | undefined =>
    given[side] === undefined ? proved[side] : Math.max(given[side], proved[side] ?? 0),
  );
  if (moduli.y === undefined) throw notConcaveError(formula, verdicts.y as Node);
  const gradients = bothOf((side: Side): Node => slopesOf(formula, side));
  const nodes = inOrder(f);
  const confined = nodes.some(hasDomain);
  const witness = heldPoleWitness(formula);

  function field(ops: Operations): Pair<Gradient> {
    return bothOf((side: Side): Gradient => {
      const program = compile(ops, gradients[side]);
      return (out: Vec, own: Vec, other: Vec): void => {
        if (witness) throw notFinite(formula, witness);
        const point = pointOf(side, own, other);
        ops.combine(out, side === 'x' ? 1 : -1, program(point));
        if (out instanceof Float64Array && !(largest(out) < Infinity)) throw notFinite(formula, point as Point);
      };
    });
  }

  function remarks(at: Point): [] {
    const point = { x: at.x.subarray(0, sets.x.dimension), y: at.y.subarray(0, sets.y.dimension) };
    // A logarithm has a slope where it has no value.
    if (!Number.isFinite(formula.valueAt(point))) throw notFinite(formula, point);
    return [];
  }

  const matrices = [...new Set(nodes.flatMap(({ map }: Node): Operator | [] => map?.matrix ?? []))];
  const source = { confined, vouchedFor: SIDES.some((side: Side): boolean => moduli[side] !== proved[side]) };
  const model = buildModel(
    { sets, muX: moduli.x, muY: moduli.y, matrices, field, source, value: formula.valueAt },
    {
      // The point nearest the origin is often where a logarithm ends.
      setUp: { start: confined || hasBarrier(sets) ? innerStart(formula) : undefined },
      proof: { doubt: moduli.x === undefined ? notConvexWarning(formula, verdicts.x as Node) : undefined },
      stopping: offsetTests(formula),
      result: { ...formula.result, remarks },
    },
  );
  function* prepare(): Task<Model> {
    const coordinateModuli = bothOf((side: Side): Float64Array | undefined => prover.coordinateModuli(side));
    const inOwnUnits = yield* withUnits(
      offer({ ...model }, { proof: { coordinateModuli } }),
      // A barrier's curvature at the start shows the size of its coordinate, which the rest of f may not.
      (point: Point): Task<HessianSizes> => hessianSizes((hasBarrier(sets) && formula.whole?.f) || f, point),
    );
    return withTerms(inOwnUnits, formula, formulaModel);
  }
  const provisional = withTerms(withAnyPolyhedra({ ...model }), formula, formulaModel);
  return offer(provisional, { setUp: { prepared: new Lazy(prepare()) } });
}

function notFinite({ text, f }: Formula, point: Point): NonFiniteResult {
  const { span } = notFiniteTerm(f, point);
  return new NonFiniteResult(`In f, ${placeIn(text, span)} or its slope is not finite at a point of the sets.`);
}
