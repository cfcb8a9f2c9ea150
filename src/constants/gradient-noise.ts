import { combine, norm } from '../backend/cpu/vectors.js';
import { randomStream, randomVector } from '../base/random.js';
import type { Evaluator } from '../model/evaluator.js';
import { type Point, pointDistance, type Side } from '../model/point.js';

/** Errors as a fraction of a gradient's terms: what Float64 may leave, and the most that passes for noise. */
const FINEST = 1e-12;
export const COARSEST_NOISE: number = 1e-5;
/** A segment of this relative length spans many steps of f32, and after the halvings, about a hundred of Float64. */
const SEGMENT = 1e-5;
const HALVINGS = 28;
/** A jump that is found in one coordinate is taken to stand for this many in every coordinate. */
const MARGIN = 32;
/** The gradients that a measurement takes, with those of the test or step that it interrupts. */
const GRADIENTS = HALVINGS + 20;

/** How inexact a user's gradients are, as those from f32 or finite differences are. It is measured only when it matters. */
export class GradientNoise {
  /** Differences of gradients below this fraction of their terms prove nothing. */
  level: number = FINEST;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly affords: (gradients: number) => boolean,
    private readonly warn: (message: string) => void,
  ) {}

  /** Whether noise can account for an `excess` over what the constants allow, in gradients whose terms have this size. */
  explains(excess: number, size: number, slope: number, at: Point): boolean {
    if (!(excess > this.level * size)) return true;
    if (excess > COARSEST_NOISE * size || !this.affords(GRADIENTS)) return false;
    const margin = MARGIN * Math.sqrt(at.x.length + at.y.length);
    const bound = margin * this.findJump(at, Math.min(size / slope, 1), excess / margin);
    if (!(excess <= bound)) return false;
    this.level = Math.min(bound / size, COARSEST_NOISE);
    this.warn(
      'The gradients jump between close points, as f32, finite differences or a kink in f make them. ' +
        'The certificate takes them as exact.',
    );
    return true;
  }

  /**
   * The size of a jump in the gradients near a point, or 0 if there is none above `least`. It halves a short segment,
   * keeping the half over which they change more. However steep a smooth gradient is, that change dies away.
   */
  private findJump(at: Point, leastScale: number, least: number): number {
    const { evaluator } = this;
    const random = randomStream(evaluator.gradients);
    const endOf = (side: Side): Float64Array => {
      const direction = randomVector(at[side].length, random);
      const scale = Math.min(Math.max(norm(at[side]), leastScale), evaluator.model.sets[side].diameter);
      return evaluator.step(side, at[side], (SEGMENT * scale) / norm(direction), direction);
    };
    let a = evaluator.evaluate(at);
    let b = evaluator.evaluate({ x: endOf('x'), y: endOf('y') });
    const midway = (side: Side): Float64Array =>
      evaluator.project(side, combine(a[side].slice(), 1 / 2, a[side], 1 / 2, b[side]));
    let change = pointDistance(a.field, b.field);
    let earlier = Infinity;
    for (let halving = 0; halving < HALVINGS; halving++) {
      if (change < least) return 0;
      if (halving === HALVINGS - 6) earlier = change;
      const middle = evaluator.evaluate({ x: midway('x'), y: midway('y') });
      const [first, second] = [pointDistance(a.field, middle.field), pointDistance(middle.field, b.field)];
      if (first > second) b = middle;
      else a = middle;
      change = Math.max(first, second);
    }
    return change > earlier / 16 ? change : 0;
  }
}
