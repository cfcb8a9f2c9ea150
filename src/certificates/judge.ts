import { extremes } from '../backend/cpu/vectors.js';
import { type Count, Evaluator } from '../model/evaluator.js';
import { blockSmoothness, type Model, type Rescaled, type Smoothness } from '../model/model.js';
import type { Evaluation, Point } from '../model/point.js';
import { entered } from '../model/wrappers/rescaled.js';
import { type Certificate, type Measured, measure } from './measure.js';

/** A point and its measure in the units that it is judged in, and its certificate in the user's. */
export interface Judged extends Measured {
  readonly certificate: number;
}

/** Measures points in the units that a problem is solved in, where no coordinate can hide behind another. */
export class Judge {
  /** The evaluator of the problem in those units. */
  readonly evaluator: Evaluator<Model>;
  /** A Moreau gradient is defined by lengths in the user's units, so it is measured there. */
  private readonly change: Rescaled | undefined;

  constructor(
    posed: Evaluator<Model>,
    private readonly kind: Certificate['kind'],
    private readonly rescaled: Rescaled | undefined,
    count?: Count,
  ) {
    this.change = kind === 'moreau' ? undefined : rescaled;
    this.evaluator = this.change ? new Evaluator(this.change.model, count) : posed;
  }

  /** `point` is in the user's units, and `measured` refers to the rescaled ones. */
  measure(point: Evaluation, measured?: Smoothness): Judged {
    const { change, rescaled } = this;
    const at = change ? entered(change, point) : point;
    const smoothness = measured && rescaled && !change ? asPosed(measured, rescaled.units) : measured;
    const { value, floor, posed = value } = measure(this.evaluator, this.kind, at, smoothness);
    return { at, value, floor, certificate: posed };
  }
}

function asPosed({ x, y, coupling }: Smoothness, units: Point): Smoothness {
  const [inX, inY] = [extremes(units.x).least, extremes(units.y).least];
  return blockSmoothness(x / inX / inX, y / inY / inY, coupling / inX / inY);
}
