import { cpu } from '../backend/cpu/backend.js';
import { CpuDomain } from '../backend/cpu/domain.js';
import { zeros } from '../backend/cpu/short-vectors.js';
import { combine } from '../backend/cpu/vectors.js';
import { complete } from '../base/task.js';
import type { Gradient, Oracle } from './model.js';
import type { Evaluation, Pair, Point, Side } from './point.js';

export interface Count {
  gradients: number;
}

/** A problem in Float64. It adds its gradients to a count that several may share. */
export class Evaluator<Kind extends Oracle = Oracle> {
  private readonly field: Pair<Gradient>;
  private readonly domains: Pair<CpuDomain>;

  constructor(
    readonly model: Kind,
    private readonly count: Count = { gradients: 0 },
  ) {
    this.field = model.field(cpu);
    this.domains = { x: new CpuDomain(model.sets.x.regions), y: new CpuDomain(model.sets.y.regions) };
  }

  get gradients(): number {
    return this.count.gradients;
  }

  /** The gradient of one player's own cost. */
  gradient(side: Side, own: Float64Array, other: Float64Array): Float64Array {
    const out = this.model.source.blackBox ? new Float64Array(own.length) : zeros(own.length);
    this.count.gradients += 1 / 2;
    this.field[side](out, own, other);
    return out;
  }

  evaluate({ x, y }: Point): Evaluation {
    const { quadratic, scanner } = this.model;
    const field = scanner ? complete(scanner.scan({ x, y })).field : quadratic?.fieldAt?.({ x, y });
    if (field) this.count.gradients++;
    return { x, y, field: field ?? { x: this.gradient('x', x, y), y: this.gradient('y', y, x) } };
  }

  /** Projects both parts in place. */
  feasible({ x, y }: Point): Point {
    return { x: this.project('x', x), y: this.project('y', y) };
  }

  /** Projects in place. */
  project(side: Side, v: Float64Array): Float64Array {
    const set = this.model.sets[side];
    if (set.term) set.term.makeFeasible(set, v, this.domains[side]);
    else this.domains[side].project(v);
    set.retract?.(v);
    return v;
  }

  /** Π(point − size·direction). */
  step(side: Side, point: Float64Array, size: number, direction: Float64Array): Float64Array {
    return this.project(side, combine(new Float64Array(point.length), 1, point, -size, direction));
  }

  /** The step that a method takes: `step`, but through the proximal map of any term that the set carries. */
  proximalStep(side: Side, point: Float64Array, size: number, gradient: Float64Array): Float64Array {
    const { term, regions } = this.model.sets[side];
    if (!term) return this.step(side, point, size, gradient);
    return term.onCpu(regions).project(combine(new Float64Array(point.length), 1, point, -size, gradient), size);
  }
}
