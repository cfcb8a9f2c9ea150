import { largest } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import type { Operations, Vec } from '../../backend/types.js';
import { NonFiniteResult } from '../../model/callback.js';
import type { Gradient, Model } from '../../model/model.js';
import { bothOf, type Pair, type Point, pointOf, SIDES, type Side } from '../../model/point.js';
import { innerPoint } from '../../sets/pieces.js';
import { withAnyPolyhedra } from '../smooth/with-any-polyhedra.js';
import { heldPoleWitness, slopesOf } from './edges.js';
import { type Formula, notConcaveError, notConvexWarning } from './formula.js';
import { placeIn } from './language/source.js';
import { hasDomain, inOrder, type Node } from './node.js';
import { compile } from './program.js';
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

  const model: Model = {
    sets,
    muX: moduli.x,
    muY: moduli.y,
    matrices: [...new Set(nodes.flatMap(({ map }: Node): StoredMatrix | [] => map?.matrix ?? []))],
    field,
    value: formula.valueAt,
    vouchedFor: SIDES.some((side: Side): boolean => moduli[side] !== proved[side]),
    confined,
    // The point nearest the origin is often where a logarithm ends.
    start: confined ? bothOf((side: Side): Float64Array => innerPoint(sets[side])) : undefined,
    doubt: moduli.x === undefined ? notConvexWarning(formula, verdicts.x as Node) : undefined,
    remarks(at: Point): [] {
      const point = { x: at.x.subarray(0, sets.x.dimension), y: at.y.subarray(0, sets.y.dimension) };
      // A finite gradient does not prove a finite value: log has a slope at negative numbers.
      if (!Number.isFinite(formula.valueAt(point))) throw notFinite(formula, point);
      return [];
    },
  };
  return withAnyPolyhedra(model);
}

function notFinite({ text, f }: Formula, point: Point): NonFiniteResult {
  const { span } = notFiniteTerm(f, point);
  return new NonFiniteResult(`In f, ${placeIn(text, span)} or its slope is not finite at a point of the sets.`);
}
