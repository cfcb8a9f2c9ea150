import type { InputError } from '../../base/errors.js';
import type { Pair, Point } from '../../model/point.js';
import type { ConvexSet } from '../../sets/set.js';
import type { Graph } from './graph.js';
import { errorAt, placeIn } from './language/source.js';
import type { Node } from './node.js';
import type { Prover } from './proof/modulus.js';

/** A formula that has been read, with its sets and the moduli that the user vouches for. */
export interface Formula {
  readonly text: string;
  readonly graph: Graph;
  readonly f: Node;
  readonly sets: Pair<ConvexSet>;
  readonly given: Pair<number | undefined>;
  readonly prover: Prover;
  valueAt(point: Point): number;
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
