import { dot, sum } from '../backend/cpu/vectors.js';
import type { Evaluator } from '../problems/evaluator.js';
import type { Magnitudes, Model } from '../problems/model.js';
import { bothOf, type Evaluation, type Point, pointDistance, pointNorm, type Side } from '../problems/point.js';
import { randomStream } from '../random.js';
import type { Certificate, Measured } from './measure.js';
import { relativeError } from './relative-error.js';

/** The relative error that each kind of certificate has by default. A Moreau gradient may be the root of a gap. */
const ACCURACY = { gap: 1e-8, stationarity: 1e-8, moreau: 1e-10 };
/** Where f is not quadratic, stationarity may come at a sublinear rate. */
const SLOW_ACCURACY = 1e-6;
/** Magnitudes can cost several gradients. They are renewed as the work grows by this factor, and near the end. */
const RENEWAL = 1.5;
const NEAR_END = 100;
/** The relative size of the move that measures a black box's terms. */
const PROBE = 1e-3;

/** The stopping test when the user gives no tolerance. docs/certificates.md explains it. */
export class DefaultTest {
  private magnitudes: Magnitudes | undefined;
  private renewAt = 0;

  constructor(
    private readonly evaluator: Evaluator<Model>,
    private readonly kind: Certificate['kind'],
    private readonly affords: (gradients: number) => boolean,
    /** The certificate must also have fallen far from the start's. */
    private readonly fromStart: boolean,
  ) {}

  /** The bound that a point's certificate has to meet. It is never 0, so that it can be passed back as an option. */
  toleranceAt(latest: Measured, start: Measured, fresh: boolean): number {
    const { model, gradients } = this.evaluator;
    if (this.kind === 'gap' && model.range !== undefined)
      return Math.max((model.accuracy ?? ACCURACY.gap) * model.range, Number.MIN_VALUE);
    const most = this.fromStart ? this.relativeToStart(latest, start) : Infinity;
    if (latest.value > most) return most;
    if (fresh || gradients >= this.renewAt || latest.value <= NEAR_END * this.relativeToTerms(latest)) {
      this.magnitudes = model.magnitudesAt?.(latest.at) ?? this.probe(latest.at, start.at);
      this.renewAt = RENEWAL * gradients;
    }
    return Math.max(Math.min(this.relativeToTerms(latest), most), Number.MIN_VALUE);
  }

  private relativeToTerms({ at, value, floor }: Measured): number {
    const { magnitudes, kind, evaluator } = this;
    if (!magnitudes) return 0;
    const accuracy = kind === 'stationarity' && !evaluator.model.quadratic ? SLOW_ACCURACY : ACCURACY[kind];
    const byGap = kind === 'gap' ? accuracy * magnitudes.value : 0;
    // Far bounds can keep a gap from proving more. The optimality conditions then decide.
    if (kind === 'gap' && (value <= byGap || value > floor)) return byGap;
    const error = relativeError(evaluator.model.sets, at, magnitudes);
    return Math.max(byGap, value * Math.min(accuracy / error, NEAR_END));
  }

  private relativeToStart({ at }: Measured, start: Measured): number {
    // Under a small modulus, the starting gap's bound ‖g‖²/2μ is far above any change in f.
    const change = pointNorm(start.at.field) * pointDistance(start.at, at) || Infinity;
    const share = this.kind === 'gap' ? Math.min(1e-8 * start.value, 1e-7 * change) : 1e-6 * start.value;
    return Math.max(share, start.floor, Number.MIN_VALUE);
  }

  /** Moves each coordinate by a small share of its size. The gradient's change then shows the terms that it sums. */
  private probe(at: Evaluation, start: Point): Magnitudes | undefined {
    if (!this.affords(1)) return undefined;
    const random = randomStream(3);
    // Towards a solution at the origin all terms vanish, and only the start says what is small.
    const sizes = bothOf(
      (side: Side): Float64Array =>
        at[side].map((entry: number, i: number): number => Math.max(Math.abs(entry), 1e-8 * Math.abs(start[side][i]))),
    );
    const move = (size: number): number => PROBE * size * (random() < 1 / 2 ? -1 : 1) * (1 + random());
    const moved = bothOf(
      (side: Side): Float64Array => at[side].map((entry: number, i: number): number => entry + move(sizes[side][i])),
    );
    const there = this.evaluator.evaluate(this.evaluator.feasible(moved)).field;
    const terms = bothOf(
      (side: Side): Float64Array =>
        at.field[side].map(
          (entry: number, i: number): number => Math.abs(entry) + Math.abs(there[side][i] - entry) / PROBE,
        ),
    );
    const typical = (sum(terms.x) + sum(terms.y)) / (terms.x.length + terms.y.length);
    const field = bothOf(
      (side: Side): Float64Array => terms[side].map((term: number): number => term + 1e-4 * typical),
    );
    return { field, value: dot(sizes.x, field.x) + dot(sizes.y, field.y) };
  }
}
