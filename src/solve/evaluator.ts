import { cpu } from '../backend/cpu/backend.js';
import { CpuDomain } from '../backend/cpu/domain.js';
import { combine } from '../backend/cpu/vectors.js';
import type { Evaluation, Gradient, Model, Pair, Point, Side } from '../problems/problem.js';

/** The gradients of a certificate and its audit, held back from the budget. */
export const CHECK_GRADIENTS: number = 2.5;

/** A problem in Float64. It also keeps the count of all gradients, which several evaluators may share. */
export class Evaluator {
  private readonly field: Pair<Gradient>;
  private readonly domains: Pair<CpuDomain>;

  constructor(
    readonly model: Model,
    private readonly count: { gradients: number } = { gradients: 0 },
  ) {
    this.field = model.field(cpu);
    this.domains = { x: new CpuDomain(model.sets.x.regions), y: new CpuDomain(model.sets.y.regions) };
  }

  get gradients(): number {
    return this.count.gradients;
  }

  set gradients(gradients: number) {
    this.count.gradients = gradients;
  }

  /** An evaluator of another form of the problem, whose gradients count here too. */
  of(model: Model): Evaluator {
    return model === this.model ? this : new Evaluator(model, this.count);
  }

  /** The gradient of one player's own cost. */
  gradient(side: Side, own: Float64Array, other: Float64Array): Float64Array {
    const out = new Float64Array(own.length);
    this.gradients += 1 / 2;
    this.field[side](out, own, other);
    return out;
  }

  evaluate({ x, y }: Point): Evaluation {
    return { x, y, field: { x: this.gradient('x', x, y), y: this.gradient('y', y, x) } };
  }

  /** Projects in place. */
  project(side: Side, v: Float64Array): Float64Array {
    return this.domains[side].project(v);
  }

  /** Π(point − size·direction). */
  step(side: Side, point: Float64Array, size: number, direction: Float64Array): Float64Array {
    return this.project(side, combine(new Float64Array(point.length), 1, point, -size, direction));
  }
}
