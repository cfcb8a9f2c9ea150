import { cpu } from '../../backend/cpu/backend.js';
import { bothProducts } from '../../backend/cpu/both-products.js';
import { paysToCopy } from '../../backend/cpu/placement.js';
import { combine, dot, scaled } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { hasEntries, lineLength, normBound, type Operator } from '../../backend/operator.js';
import { type Operations, upload, type Vec } from '../../backend/types.js';
import type { Task } from '../../base/task.js';
import { termSizes } from '../../certificates/rounding.js';
import { type Curvature, scaledCurvature } from '../../constants/curvature.js';
import { between, spectralNorm } from '../../constants/spectral-norm.js';
import { InteriorFinish } from '../../methods/exact/interior-finish.js';
import { type AffineGame, absoluteField, isStored, matricesOf, scaledGame } from '../../model/affine-game.js';
import {
  blockSmoothness,
  type Coupling,
  type ExactFinish,
  type Gradient,
  type Model,
  type QuadraticForm,
  type Smoothness,
  type Strategy,
  type UserView,
} from '../../model/model.js';
import { asPosed, DefaultParts, offer } from '../../model/parts.js';
import { bothOf, type Evaluation, eachOf, OTHER, type Pair, type Point, type Side } from '../../model/point.js';
import { scaledSet } from '../../sets/pieces.js';
import type { ConvexSet } from '../../sets/set.js';

/** Terms that are only estimated, from below, count this many times in the allowance for rounding. */
const ESTIMATE_MARGIN = 4;

/** A quadratic game, in the variables that it is given in. */
export class AffineModel<Matrix extends Operator = StoredMatrix> extends DefaultParts implements Model, QuadraticForm {
  readonly quadratic: QuadraticForm = this;
  readonly linear: Point;
  readonly sets: Pair<ConvexSet>;
  readonly muX: number | undefined;
  readonly muY: number;
  readonly user: UserView;
  readonly matrices: readonly Operator[];
  private restricted: Coupling | undefined;

  /** `curvatures` refer to the user's coordinates. `user` matters only if the game is a Lagrangian. */
  constructor(
    readonly game: AffineGame<Matrix>,
    readonly curvatures: Pair<Curvature>,
    user?: UserView,
  ) {
    super();
    const { x: P, y: Q } = curvatures;
    const modulus = (side: Side): number =>
      user && user.sets[side].dimension < game.sets[side].dimension ? 0 : (curvatures[side].atLeast ?? 0);
    [this.sets, this.linear, this.matrices] = [game.sets, game.linear, matricesOf(game)];
    this.muX = P.atMost < 0 ? undefined : modulus('x');
    this.muY = modulus('y');
    this.user = user?.isRelaxed ? user : asPosed(this);
    const unproved =
      this.muX !== undefined && P.atLeast === undefined ? ['P', 'muX'] : Q.atLeast === undefined && ['Q', 'muY'];
    const whole: AffineGame<Operator> = game;
    const stored = isStored(whole) ? whole : undefined;
    offer(this, {
      proof: {
        deficits: { x: P.deficit ?? 0, y: Q.deficit ?? 0 },
        doubt: unproved
          ? `${unproved[0]} is too large to prove semidefinite, so no gap is claimed. Pass ${unproved[1]} if you know it.`
          : undefined,
        concavityDoubt:
          Q.atLeast === undefined ? 'a semidefinite Q, which could not be proved. Pass muY if you know it.' : undefined,
        // Until the norm is estimated, a crude bound stands in for it.
        bounds: (): Smoothness => this.withNorm(spectralNorm(this.coupling, false).known ?? normBound(game.coupling)),
        termSizes: (point: Point): Pair<number> => termSizes(point, this.magnitudes()),
        termsAt: (point: Point): Point => this.termsAt(point),
      },
      strategy: {
        preferredMethod: this.fastestMethod(),
        exactFinishes: (onCpu: boolean, gradientWork: number): ExactFinish[] =>
          this.muX !== undefined && stored && InteriorFinish.fits(stored)
            ? [new InteriorFinish(stored, gradientWork, onCpu)]
            : [],
      },
    });
  }

  field(ops: Operations): Pair<Gradient> {
    return this.affineField(
      ops,
      1,
      ops === cpu ? this.linear : bothOf((side: Side): Vec => upload(ops, this.linear[side])),
    );
  }

  /** scale·(Px + Ay) + offsets.x and scale·(Qy − Aᵀx) + offsets.y. */
  affineField(ops: Operations, scale: number, offsets: Pair<Vec>): Pair<Gradient> {
    const { coupling, rowPlayer, hessians } = this.game;
    const gradientOf = (player: Side): Gradient => {
      const hessian = hessians[player];
      const offset = offsets[player];
      const signed = player === 'x' ? scale : -scale;
      return (out: Vec, own: Vec, other: Vec): void => {
        if (typeof hessian !== 'number') ops.multiply(out, scale, hessian, own, offset);
        else if (hessian !== 0) ops.combine(out, scale * hessian, own, 1, offset);
        const addend = hessian === 0 ? offset : out;
        if (player === rowPlayer) ops.multiply(out, signed, coupling, other, addend);
        else ops.multiplyTransposed(out, signed, coupling, other, addend);
      };
    };
    return { x: gradientOf('x'), y: gradientOf('y') };
  }

  /** A large coupling is read once for both of its products. */
  fieldAt(point: Point): Point | undefined {
    const { coupling, rowPlayer, hessians, linear }: AffineGame<Operator> = this.game;
    if (!hasEntries(coupling) || !paysToCopy(coupling)) return undefined;
    const products = bothProducts(coupling, point[rowPlayer], point[OTHER[rowPlayer]]);
    return bothOf((side: Side): Float64Array => {
      const [hessian, out] = [hessians[side], products[side === rowPlayer ? 0 : 1]];
      combine(out, side === 'x' ? 1 : -1, out, 1, linear[side]);
      if (typeof hessian !== 'number') cpu.multiply(out, 1, hessian, point[side], out);
      else if (hessian !== 0) combine(out, 1, out, hessian, point[side]);
      return out;
    });
  }

  get coupling(): Coupling {
    const { coupling, rowPlayer, sets } = this.game;
    this.restricted ??= {
      ...between(coupling, sets[rowPlayer], sets[OTHER[rowPlayer]]),
      smoothnessWith: (norm: number): Smoothness => this.withNorm(norm),
    };
    return this.restricted;
  }

  /** The value is that of f and not of a Lagrangian, so the multipliers times their rows' slacks are taken off. */
  value(at: Evaluation): number {
    const cost = (side: Side): number => {
      const [point, field, own] = [at[side], at.field[side], this.user.sets[side].dimension];
      return (dot(point, field) + dot(point, this.linear[side])) / 2 - dot(point.subarray(own), field.subarray(own));
    };
    return cost('x') - cost('y');
  }

  *smoothness(thorough = false): Task<Smoothness> {
    return this.withNorm(yield* spectralNorm(this.coupling, thorough).get());
  }

  /** `npm run bench:complexity` measures these choices. */
  private fastestMethod(): Strategy['preferredMethod'] {
    const { muX = 0, muY } = this;
    const { x, y, coupling } = this.magnitudes();
    // PDHG does not accelerate on P and Q, so it is for games that the coupling dominates.
    if (muX === 0 && muY === 0) return Math.max(x, y) <= coupling ? 'pdhg' : 'minimax-appa';
    // The two rates. LPD's is the lower where both players are ill-conditioned and barely coupled.
    const lifted = Math.sqrt(x / muX) + Math.sqrt(y / muY) + (2 * coupling) / Math.sqrt(muX * muY);
    const proximal = Math.sqrt(x / muX) * Math.sqrt(y / muY);
    return lifted < proximal / 2 ? 'lpd' : 'minimax-appa';
  }

  private withNorm(norm: number): Smoothness {
    const { x, y } = this.curvatures;
    // Payoffs that are only row plus column effects have norm 0 between simplices.
    const { coupling } = this.game;
    // A map without entries keeps any offset, so its true norm there can be a far smaller share of the whole.
    return blockSmoothness(x.norm, y.norm, Math.max(norm, (hasEntries(coupling) ? 1e-6 : 1e-11) * coupling.largest));
  }

  private termsAt(point: Point): Point {
    const terms = absoluteField(this.game, point);
    return hasEntries(this.game.coupling)
      ? terms
      : bothOf((side: Side): Float64Array => scaled(ESTIMATE_MARGIN, terms[side]));
  }

  /** How much a point's rounding errors grow in the field. Unlike `smoothness`, it costs nothing. */
  private magnitudes(): Smoothness {
    return blockSmoothness(this.curvatures.x.norm, this.curvatures.y.norm, lineLength(this.game.coupling));
  }
}

/** The model in the variables point/scaling. */
export function* scaledModel<Matrix extends Operator>(
  { game, curvatures: known, user }: AffineModel<Matrix>,
  scaling: Point,
): Task<AffineModel<Matrix>> {
  const working = yield* scaledGame(game, scaling);
  const own = bothOf((side: Side): Float64Array => scaling[side].subarray(0, user.sets[side].dimension));
  const curvatures = yield* eachOf(
    (side: Side): Task<Curvature> => scaledCurvature(known[side], working.hessians[side], own[side]),
  );
  const moduli = bothOf((side: Side): number => curvatures[side].atLeast ?? 0);
  const sets = user.isRelaxed ? bothOf((side: Side): ConvexSet => scaledSet(user.sets[side], own[side])) : working.sets;
  return new AffineModel(working, curvatures, { ...user, moduli, sets });
}
