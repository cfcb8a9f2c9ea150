import { InputError } from '../../base/errors.js';
import type { Result, Shown } from '../../model/model.js';
import { bothOf, type Pair, type Point, SIDES, type Side } from '../../model/point.js';
import { boxOf } from '../../sets/box.js';
import type { ConvexSet } from '../../sets/set.js';
import { lift } from './corners/lift.js';
import type { Graph } from './graph.js';
import { errorAt, placeIn } from './language/source.js';
import { inOrder, isCorner, type Node } from './node.js';
import { Prover } from './proof/modulus.js';
import { splitTerm } from './terms/split.js';
import { valueFunction } from './value.js';

/** A formula that has been read, with its sets and the moduli that the user vouches for. */
export interface WrittenFormula {
  readonly text: string;
  readonly graph: Graph;
  readonly f: Node;
  readonly sets: Pair<ConvexSet>;
  readonly given: Pair<number | undefined>;
}

/** A formula as it is solved: it has no corners, and each player has a coordinate. The user's coordinates come first.
 * Its sets may carry its entropies and barriers as terms, and `f` is then the rest.
 */
export interface Formula extends WrittenFormula {
  readonly prover: Prover;
  /** f was written with corners, and so has been proved convex-concave. */
  readonly hasCorners: boolean;
  /** What a model of the formula adds to a solution. */
  readonly result: Partial<Result>;
  /** If terms have been split off, this is the formula that still has them. */
  readonly whole?: Formula;
  /** The value of f as it was written. */
  valueAt(point: Point): number;
}

/** @throws InputError if f has corners and is not proved convex-concave. */
export function smoothFormula(written: WrittenFormula, result: Partial<Result>): Formula {
  const { text, graph } = written;
  const lifted = lift(text, graph, written.f, written.sets);
  // A player who is left out gets one coordinate, which is fixed.
  const sets = bothOf(
    (side: Side): ConvexSet => (lifted.sets[side].dimension > 0 ? lifted.sets[side] : boxOf(1, 0, 0, 0)),
  );
  const own = (point: Point): Point =>
    bothOf((side: Side): Float64Array => point[side].subarray(0, written.sets[side].dimension));
  const shown: Shown = {
    sets: written.sets,
    complete(point: Point, duals?: Point): Point {
      const whole = lifted.complete(point, duals);
      return bothOf((side: Side): Float64Array => (whole[side].length > 0 ? whole[side] : new Float64Array(1)));
    },
    hasDuals: SIDES.some((side: Side): boolean => lifted.sets[side] !== written.sets[side]),
  };
  const [valueAsWritten, prover] = [valueFunction(written.f), new Prover(graph, lifted.f, sets)];
  const hasCorners = inOrder(written.f).some(({ operator }: Node): boolean => isCorner(operator));
  if (hasCorners) checkCorners(written, prover);
  const isWidened = SIDES.some((side: Side): boolean => sets[side] !== written.sets[side]);
  const whole: Formula = {
    ...written,
    f: lifted.f,
    sets,
    prover,
    hasCorners,
    result: isWidened ? { ...result, shown } : result,
    valueAt: (point: Point): number => valueAsWritten(own(point)),
  };
  const split = SIDES.reduce(withoutTerm, whole);
  // The user never sees a set with a term, which would bring it into any problem that the set was used for.
  return split === whole ? whole : { ...split, whole, result: { ...result, shown } };
}

/** Moves a player's entropies and barriers from f to its set, if the rest of its cost is proved convex without them. */
function withoutTerm(formula: Formula, side: Side): Formula {
  const { graph, f, sets, given } = formula;
  // A modulus that the user gives is the whole cost's, so it cannot stay. An unbounded player's gap may need it.
  if (given[side] && sets[side].diameter === Infinity) return formula;
  const split = splitTerm(graph, f, side, sets[side], formula.prover.ranges);
  if (!split) return formula;
  const prover = new Prover(graph, split.rest, sets);
  if (typeof prover.prove(side) !== 'number') return formula;
  const set = split.term.weights.some(Boolean) ? { ...sets[side], term: split.term } : sets[side];
  return { ...formula, f: split.rest, prover, sets: { ...sets, [side]: set }, given: { ...given, [side]: undefined } };
}

/** The smooth form can fail to be convex where f is convex, so with corners nothing but a proof will do. */
function checkCorners({ text, given }: WrittenFormula, prover: Prover): void {
  for (const side of SIDES) {
    if (given[side] !== undefined)
      throw new InputError(
        `f has corners, so its moduli come from the rules alone. Leave mu${side.toUpperCase()} out.`,
      );
    const verdict = typeof prover.prove(side, ['none']) === 'number' || prover.prove(side);
    if (typeof verdict !== 'object') continue;
    const wanted = side === 'x' ? "convex in the minimiser's" : "concave in the maximiser's";
    throw errorAt(
      text,
      verdict.span,
      `f has corners, so it must be proved ${wanted} variables, and this term stopped the proof. Check its sign, or smooth the corners with huber, softplus or logsumexp.`,
    );
  }
}

export function notConvexWarning({ text }: Formula, { span }: Node): string {
  return `f could not be proved convex in x, because of ${placeIn(text, span)}. It is solved as nonconvex, to a stationary point and with no gap. If you know that it is convex, give muX, 0 or more.`;
}

export function notConcaveError({ text }: Formula, { span }: Node): InputError {
  return errorAt(
    text,
    span,
    'f must be concave in y, and this term stopped the proof. Check its sign and the bounds of Y. If you know that f is concave in y, give muY, 0 or more.',
  );
}
