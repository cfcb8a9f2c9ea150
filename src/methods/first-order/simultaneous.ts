import type { Scalar } from '../../backend/scalar.js';
import type { Vec } from '../../backend/types.js';
import type { Game } from '../../model/game.js';
import { blockSmoothness } from '../../model/model.js';
import type { Pair } from '../../model/point.js';

/** Gives each player's step size. */
export type StepSizes = () => Pair<Scalar>;

/** Steps that both players take at once, from which the baselines are built. F is (∇ₓf, −∇ᵧf). */
export class Simultaneous {
  constructor(
    private readonly game: Game,
    private readonly steps: StepSizes,
  ) {}

  position(): Pair<Vec> {
    return { x: this.game.x.position(), y: this.game.y.position() };
  }

  direction(): Pair<Vec> {
    return { x: this.game.x.direction(), y: this.game.y.direction() };
  }

  /** out = F(at). */
  field(out: Pair<Vec>, at: Pair<Vec>): void {
    this.game.x.gradient(out.x, at.x, at.y);
    this.game.y.gradient(out.y, at.y, at.x);
  }

  /** out = Π(from − η·field). */
  move(out: Pair<Vec>, from: Pair<Vec>, field: Pair<Vec>): void {
    const { ops, x, y } = this.game;
    ops.projectStep(out.x, x.domain, from.x, this.steps().x, field.x);
    ops.projectStep(out.y, y.domain, from.y, this.steps().y, field.y);
  }

  /** out = a·u + b·v. */
  combine(out: Pair<Vec>, a: number, u: Pair<Vec>, b = 0, v?: Pair<Vec>): void {
    this.game.ops.combine(out.x, a, u.x, b, v?.x);
    this.game.ops.combine(out.y, a, u.y, b, v?.y);
  }
}

/** Returns steps of `fraction` over the Lipschitz constant of F, with each player scaled by its stiffness. */
export function lipschitzSteps({ x, y, coupling, smoothness }: Game, fraction: number): () => Pair<number> {
  const scaledCoupling = coupling / Math.sqrt(x.stiffness * y.stiffness);
  const { joint } = blockSmoothness(x.smoothness / x.stiffness, y.smoothness / y.stiffness, scaledCoupling);
  const lipschitz = Math.max(1, Math.min(joint, smoothness / Math.min(x.stiffness, y.stiffness)));
  const steps = { x: fraction / (lipschitz * x.stiffness), y: fraction / (lipschitz * y.stiffness) };
  return (): Pair<number> => steps;
}
