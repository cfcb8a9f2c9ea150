import { minus, negative, plus, times } from '../../backend/scalar.js';
import type { Operations, Vec } from '../../backend/types.js';
import { type Constants, copyOf, type Game, type Player, type PlayerConstants } from '../../model/game.js';
import type { Pair } from '../../model/point.js';
import type { Restartable } from '../method.js';
import { type Current, planFor } from '../plan.js';

interface LiftedPlan {
  readonly eta: number;
  /** 1/(1 + η·μ). */
  readonly shrink: number;
  /** 1/(a + 1). */
  readonly share: number;
  readonly theta: number;
}

/**
 * The lifted primal-dual method (Thekumparampil, He and Oh, 2022), for g(x) + xᵀAy − h(y) with g and h strongly convex
 * quadratics. With ext(w) = w + θ·(w − w₋), and the same for y with v:
 *
 *     x⁺ = Π[(x − η·(∇ₓf(ext(u), ext(y)) − μ·ext(u))) / (1 + η·μ)]
 *     u⁺ = (a·u + x⁺)/(a + 1)
 */
export function lpd(game: Game, start: Pair<Vec>): Restartable {
  const x = new LiftedPlayer(game.ops, game.x, start.x);
  const y = new LiftedPlayer(game.ops, game.y, start.y);
  const plan = planFor(game, liftedPlans);

  function restart(): void {
    x.restart();
    y.restart();
  }

  function step(): boolean {
    const plans = plan();
    x.differentiate(y.ahead);
    y.differentiate(x.ahead);
    x.advance(plans.x);
    y.advance(plans.y);
    return true;
  }

  restart();
  return { x: x.point, y: y.point, step, restart };
}

function liftedPlans({ x, y, coupling }: Constants): Pair<LiftedPlan> {
  const c = (2 * coupling) / Math.sqrt(x.modulus * y.modulus) + 1e-9;
  const a = ({ smoothness, modulus }: PlayerConstants): number => Math.sqrt(Math.max(smoothness / modulus - 1, 0));
  const theta = 1 / (1 + 1 / (a(x) + a(y) + c));
  const planOf = (player: PlayerConstants): LiftedPlan => {
    const eta = 1 / (player.modulus * (a(player) + c));
    return { eta, shrink: 1 / (1 + eta * player.modulus), share: 1 / (a(player) + 1), theta };
  };
  return { x: planOf(x), y: planOf(y) };
}

class LiftedPlayer {
  readonly point: Vec;
  /** ext(x). */
  readonly ahead: Vec;
  private readonly average: Vec;
  private readonly averageAhead: Vec;
  private readonly slope: Vec;
  private readonly next: Vec;

  constructor(
    private readonly ops: Operations,
    private readonly player: Player,
    start: Vec,
  ) {
    this.point = copyOf(ops, player, start);
    this.ahead = player.position();
    this.average = player.position();
    this.averageAhead = player.position();
    this.slope = player.direction();
    this.next = player.direction();
  }

  restart(): void {
    for (const vector of [this.ahead, this.average, this.averageAhead]) this.ops.combine(vector, 1, this.point);
  }

  differentiate(other: Vec): void {
    this.player.gradient(this.slope, this.averageAhead, other);
  }

  advance({ eta, shrink, share, theta }: Current<LiftedPlan>): void {
    const { ops, point, next, average } = this;
    const shareAhead = times(plus(1, theta), share);
    ops.combine(this.ahead, shrink, point, minus(1, shrink), this.averageAhead);
    ops.projectStep(next, this.player.domain, this.ahead, times(eta, shrink), this.slope);
    ops.combine(this.ahead, plus(1, theta), next, negative(theta), point);
    ops.combine(point, 1, next);
    ops.combine(this.averageAhead, minus(1, shareAhead), average, shareAhead, next);
    ops.combine(average, minus(1, share), average, share, next);
  }
}
