import { combine, norm, scaled } from '../backend/cpu/vectors.js';
import { type Operations, upload, type Vec } from '../backend/types.js';
import { termModulus } from '../sets/set.js';
import { correctionUnit, type Frame, fixedFrame, MovingFrame } from './frame.js';
import type { Game, Player, TreeplexGame } from './game.js';
import type { Gradient, Oracle, Smoothness } from './model.js';
import { bothOf, type Evaluation, hasTerms, type Pair, type Point, type Side } from './point.js';

/**
 * A penalty on raw units is next to nothing on a large column, whose curvature comes from the data. Steps then presume this share
 * of the stiffness as a modulus, which is just enough to go without a regulariser, and rely on their restarts.
 */
const PRESUMED_MODULUS = 2e-6;

/** A proximal step of this many times the usual size all but reaches the best response. */
const ENDLESS_STEP = 2 ** 40;

/** A problem on a back end: the game for scale·f, in the frames' coordinates. */
export interface Posed {
  readonly game: Game;
  readonly frames: Pair<Frame>;
  readonly scale: number;
}

/** Wraps each player's gradient, to count or test its calls. */
export type Instrument = (side: Side, gradient: Gradient) => Gradient;

/** Sets a problem up to start at `at`. */
export function pose(
  model: Oracle,
  ops: Operations,
  constants: Smoothness,
  at: Evaluation,
  instrument: Instrument,
): Posed {
  const stiffness = balancedStiffness(model, constants, at);
  const scale = model.quadratic ? 1 / Math.max(stiffness.x, stiffness.y) : 1;
  const { frames, field } = embed(model, ops, at, scale);
  const ofTerms = bothOf((side: Side): number => termModulus(model.sets[side]));
  const playerOf = (side: Side, ofField: number | undefined): Player => {
    const frame = frames[side];
    const modulus = ofField === undefined ? undefined : ofField + ofTerms[side];
    const smoothness = Math.max(constants[side], ofField ?? 0) + ofTerms[side];
    const presumed = Math.min(
      model.greatestModuli?.[side] ?? 0,
      PRESUMED_MODULUS * Math.max(stiffness[side], smoothness),
    );
    return {
      domain: frame.domain,
      termModulus: scale * ofTerms[side],
      diameter: model.sets[side].diameter / frame.unit,
      smoothness: scale * smoothness,
      modulus: scale * (modulus === undefined ? -smoothness : Math.max(modulus, presumed)),
      stiffness: scale * Math.max(stiffness[side], smoothness),
      position: (): Vec => frame.position(),
      keptGradient: (): Vec => frame.keptGradient(),
      direction: (): Vec => ops.vector(model.sets[side].dimension),
      gradient: instrument(side, field[side]),
    };
  };
  const game = {
    ops,
    x: playerOf('x', model.muX),
    y: playerOf('y', model.muY),
    coupling: scale * constants.coupling,
    smoothness:
      scale * (Math.max(constants.joint || stiffness.x, model.muX ?? 0, model.muY) + Math.max(ofTerms.x, ofTerms.y)),
    hasMultipliers: model.user.isRelaxed,
    feasibleOnly: !model.quadratic,
  };
  return { game, frames, scale };
}

/** Sets a problem up for a method that needs only the sequence form. Regrets are not linear in the point, so the frames stay. */
export function poseSequenceForm(
  model: Oracle,
  ops: Operations,
  at: Point,
  instrument: Instrument,
): { readonly game: TreeplexGame; readonly frames: Pair<Frame> } {
  const { sets, sequenceForm } = model as Required<Oracle>;
  const { coupling, rowPlayer } = sequenceForm.game;
  const field = bothOf((side: Side): Gradient => {
    const scale = (side === 'x' ? 1 : -1) / (coupling.largest || 1);
    return instrument(side, (out: Vec, _: Vec, other: Vec): void =>
      ops.multiplyThin(out, scale, coupling, side !== rowPlayer, other),
    );
  });
  return {
    game: { ops, treeplexes: sequenceForm.treeplexes, field },
    frames: bothOf((side: Side): Frame => fixedFrame(ops, sets[side], at[side])),
  };
}

function embed(
  model: Oracle,
  ops: Operations,
  at: Evaluation,
  scale: number,
): { frames: Pair<Frame>; field: Pair<Gradient> } {
  const { sets, quadratic } = model;
  if (quadratic && !hasTerms(sets) && ops.epsilon > Number.EPSILON) {
    const unitOf = (side: Side): number => correctionUnit(at[side], scale * norm(at.field[side]), sets[side].diameter);
    const unit = Math.max(unitOf('x'), unitOf('y')) || 1;
    const x = new MovingFrame(ops, sets.x, at.x, at.field.x, unit, scale);
    const y = new MovingFrame(ops, sets.y, at.y, at.field.y, unit, scale);
    return { frames: { x, y }, field: quadratic.affineField(ops, scale, { x: x.offset, y: y.offset }) };
  }
  const frames = { x: fixedFrame(ops, sets.x, at.x, scale), y: fixedFrame(ops, sets.y, at.y, scale) };
  if (!quadratic) return { frames, field: model.field(ops) };
  const offsetOf = (side: Side): Vec => upload(ops, scaled(scale, quadratic.linear[side]));
  return { frames, field: quadratic.affineField(ops, scale, { x: offsetOf('x'), y: offsetOf('y') }) };
}

/**
 * Splits the coupling between the players as ω·coupling and coupling/ω. ω is the ratio of their diameters, moved into
 * the range where the product of the two stiffnesses is least.
 */
function balancedStiffness({ sets }: Oracle, { x, y, coupling }: Smoothness, at: Evaluation): Pair<number> {
  const ratio = sets.y.diameter / sets.x.diameter;
  const ends = coupling > 0 ? [x / coupling, coupling / y] : [1];
  const omega = Math.min(Math.max(ratio > 0 && ratio < Infinity ? ratio : 1, Math.min(...ends)), Math.max(...ends));
  const stiffness = { x: Math.max(x, coupling * omega), y: Math.max(y, coupling / omega) };
  // A linear cost suits any step: take one that crosses the set, and that a term's curvature makes short work of.
  const linear = (side: Side): number => {
    const { diameter, term, regions } = sets[side];
    const crossing = norm(at.field[side]) / (diameter > 0 && diameter < Infinity ? diameter : 1) || Math.max(x, y) || 1;
    if (!term) return crossing;
    const step = ENDLESS_STEP / crossing;
    const response = term.onCpu(regions).project(combine(at[side].slice(), 1, at[side], -step, at.field[side]), step);
    return Math.min(crossing, term.curvatureNear(at[side]), term.curvatureNear(response));
  };
  return { x: stiffness.x || linear('x'), y: stiffness.y || linear('y') };
}
