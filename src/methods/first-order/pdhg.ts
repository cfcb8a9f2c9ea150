import {
  above,
  and,
  atLeast,
  atMost,
  type Condition,
  choose,
  max,
  min,
  minus,
  or,
  over,
  plus,
  type Scalar,
  sqrt,
  times,
  type Variable,
} from '../../backend/scalar.js';
import { squaredDistance, type Vec } from '../../backend/types.js';
import { copyOf, type Game, type Player } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Method } from '../method.js';

/**
 * An epoch ends once the residual falls to the first of these shares, or falls to the second and then rises, or once
 * the epoch makes up the third share of the whole run.
 */
const SUFFICIENT = 0.2;
const NECESSARY = 0.5;
const LONGEST_SHARE = 0.36;
/** The primal weight may change by the first of these factors at one restart, and by the second in all. */
const MOST_REBALANCING = { once: 4, inAll: 1e4 };

/**
 * Restarted, reflected Halpern PDHG, as in cuPDLPx (Lu, Peng and Yang, 2025), for bilinear coupling.
 *
 *     T(z):  x⁺ = Π(x − τ·∇ₓf(x, y)),  y⁺ = Π(y + σ·∇ᵧf(2x⁺ − x, y))
 *     z ← (k + 1)/(k + 2)·((1 + γ)·T(z) − γ·z) + z₀/(k + 2)
 *
 * γ is 1 for a bilinear f. Gradient steps on P and Q (Condat, 2013) leave room for γ = ½.
 */
export class Pdhg implements Method {
  /** The answer (x, y) is T(z). */
  readonly x: Vec;
  readonly y: Vec;
  private readonly z: Pair<Vec>;
  private readonly anchor: Pair<Vec>;
  private readonly slopes: Pair<Vec>;
  private readonly reflected: Vec;
  private readonly reflection: number;
  private readonly startingBalance: number;
  /** The primal weight ω sets the steps: 1/τ = ω·‖A‖ + ‖P‖ and 1/σ = ‖A‖/ω + ‖Q‖. */
  private readonly balance: Variable;
  /** These hold the residual ‖T(z) − z‖ at the anchor and one step ago. */
  private readonly firstResidual: Variable;
  private readonly lastResidual: Variable;
  private readonly k: Variable;
  private readonly iterations: Variable;

  constructor(
    private readonly game: Game,
    start: Pair<Vec>,
  ) {
    const { ops, x, y } = game;
    this.x = copyOf(ops, x, start.x);
    this.y = copyOf(ops, y, start.y);
    this.z = { x: copyOf(ops, x, start.x), y: copyOf(ops, y, start.y) };
    this.anchor = start;
    this.slopes = { x: x.direction(), y: y.direction() };
    this.reflected = x.direction();
    this.reflection = x.smoothness > x.termModulus || y.smoothness > y.termModulus ? 1 / 2 : 1;
    this.startingBalance = Math.sqrt(x.stiffness / y.stiffness);
    this.balance = ops.variable(this.startingBalance);
    this.firstResidual = ops.variable(0);
    this.lastResidual = ops.variable(0);
    this.k = ops.variable(0);
    this.iterations = ops.variable(0);
  }

  step(): boolean {
    const { z, anchor, slopes, reflected, reflection: gamma, k } = this;
    const { ops, x, y, coupling } = this.game;
    const omega = this.balance.value;
    x.gradient(slopes.x, z.x, z.y);
    ops.projectStep(this.x, x.domain, z.x, this.stepSize(x, times(coupling, omega)), slopes.x);
    ops.combine(reflected, 2, this.x, -1, z.x);
    y.gradient(slopes.y, z.y, reflected);
    ops.projectStep(this.y, y.domain, z.y, this.stepSize(y, over(coupling, omega)), slopes.y);
    const residual = sqrt(
      plus(times(omega, squaredDistance(ops, this.x, z.x)), over(squaredDistance(ops, this.y, z.y), omega)),
    );

    const rest = over(1, plus(k.value, 2));
    const w = minus(1, rest);
    ops.combine(z.x, times(1 + gamma, w), this.x, times(-gamma, w), z.x, rest, anchor.x);
    ops.combine(z.y, times(1 + gamma, w), this.y, times(-gamma, w), z.y, rest, anchor.y);
    ops.when(this.endsEpoch(residual), (): void => this.restart());
    return true;
  }

  /** Returns a player's step size. With no coupling and a linear cost any step works, so the stiffness sets it. */
  private stepSize({ smoothness, termModulus, stiffness }: Player, shareOfCoupling: Scalar): Scalar {
    return over(1, this.game.coupling > 0 ? plus(shareOfCoupling, smoothness - termModulus) : smoothness || stiffness);
  }

  /** Counts a step with this residual, and returns whether it is the last of its epoch. */
  private endsEpoch(residual: Scalar): Condition {
    const { k, iterations, firstResidual, lastResidual } = this;
    const underWay = above(k.value, 0);
    const rising = above(residual, lastResidual.value);
    firstResidual.value = choose(underWay, firstResidual.value, residual);
    lastResidual.value = residual;
    k.value = plus(k.value, 1);
    iterations.value = plus(iterations.value, 1);
    const fallenTo = (share: number): Condition => atMost(residual, times(share, firstResidual.value));
    const long = atLeast(k.value, times(LONGEST_SHARE, iterations.value));
    return and(underWay, or(or(fallenTo(SUFFICIENT), and(fallenTo(NECESSARY), rising)), long));
  }

  private restart(): void {
    const { ops } = this.game;
    const { balance, startingBalance } = this;
    // The player who moved further gets the longer step. The other may rest on a vertex until then, and not move at all.
    const byX = sqrt(squaredDistance(ops, this.x, this.anchor.x));
    const byY = sqrt(squaredDistance(ops, this.y, this.anchor.y));
    const { once, inAll } = MOST_REBALANCING;
    ops.when(above(max(byX, byY), 0), (): void => {
      const [wanted, present] = [byY, times(balance.value, byX)];
      const ratio = over(max(wanted, over(present, once ** 2)), max(present, over(wanted, once ** 2)));
      balance.value = min(max(times(balance.value, sqrt(ratio)), startingBalance / inAll), startingBalance * inAll);
    });
    ops.combine(this.z.x, 1, this.x);
    ops.combine(this.z.y, 1, this.y);
    ops.combine(this.anchor.x, 1, this.x);
    ops.combine(this.anchor.y, 1, this.y);
    this.k.value = 0;
  }
}
