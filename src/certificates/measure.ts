import { dot, entrywise } from '../backend/cpu/vectors.js';
import { InputError } from '../base/errors.js';
import { mention, message } from '../base/message.js';
import type { Evaluator } from '../model/evaluator.js';
import type { LinearChange, Model, Proof, Smoothness } from '../model/model.js';
import { bothOf, type Evaluation, filledPoint, type Pair, type Point, type Side } from '../model/point.js';
import { entered } from '../model/wrappers/rescaled.js';
import { dualityGap, hasFiniteRegret } from './duality-gap.js';
import { envelopeGradient, maxFunctionGradient } from './moreau.js';
import { entrywiseNoise, gradientNoise, type Measurement, type Reading, termSizes } from './rounding.js';
import { stationarity } from './stationarity.js';

/** What has been proved about a point, in Float64. */
export interface Certificate {
  /**
   * `'gap'` bounds the duality gap. `'stationarity'` is the size of the projected gradients. `'moreau'` bounds the
   * gradient of Φ(x) = max f(x, ·) if f is strongly concave, else that of Φ's Moreau envelope.
   */
  readonly kind: 'gap' | 'stationarity' | 'moreau';
  readonly value: number;
}

export interface Measured extends Measurement {
  readonly at: Evaluation;
}

/** In an iteration, the rounding errors of large entries spill over into the others by up to about this factor. */
const SPILL = 16;

/** The kind of certificate that a problem admits. A gap is finite when each coordinate is strongly convex or bounded. */
export function certificateKind(model: Model, measure: 'stationarity' | 'moreau'): Certificate['kind'] {
  const { doubt, concavityDoubt, coordinateModuli } = model.proof;
  const { sets, isRelaxed } = model.user;
  const { x: muX, y: muY } = model.user.moduli;
  if (measure === 'moreau') {
    const moreau = mention('measure', 'moreau');
    if (isRelaxed) throw new InputError(message`${moreau} is not offered with a polyhedron. Use 'stationarity'.`);
    if (sets.x.retract || model.scanner)
      throw new InputError(message`${moreau} is not offered for this problem. Leave it out.`);
    if (concavityDoubt) throw new InputError(message`${moreau} rests on ${concavityDoubt}`);
    if (muY > 0 || sets.y.diameter < Infinity) return 'moreau';
    throw new InputError(message`${moreau} needs a bounded Y or f strongly concave in y. Use 'stationarity'.`);
  }
  const finiteInX = muX !== undefined && hasFiniteRegret(sets.x, muX, coordinateModuli?.x);
  return finiteInX && hasFiniteRegret(sets.y, muY, coordinateModuli?.y) && !doubt ? 'gap' : 'stationarity';
}

/** Whether a saddle point, or a stationary one, is known to exist. */
export function isSolvable(model: Model): boolean {
  if (model.user.isRelaxed) return false;
  return certificateKind(model, 'stationarity') === 'gap' || model.sets.x.diameter + model.sets.y.diameter < Infinity;
}

/** Measures a point in Float64. `measured` is the smoothness of a problem that offers no bounds. */
export function measure(
  evaluator: Evaluator<Model>,
  kind: Certificate['kind'],
  at: Evaluation,
  measured?: Smoothness,
): Reading {
  const result = applyMeasure(
    evaluator,
    kind,
    at,
    (): Smoothness => evaluator.model.proof.bounds?.(at) ?? (measured as Smoothness),
  );
  return Number.isNaN(result.value) ? { value: Infinity, floor: 0 } : result;
}

function applyMeasure(
  evaluator: Evaluator<Model>,
  kind: Certificate['kind'],
  at: Evaluation,
  smoothnessAt: () => Smoothness,
): Reading {
  const { model } = evaluator;
  if (kind === 'gap') {
    const plain = gapOf(model, at, smoothnessAt, model.proof.coordinateModuli);
    const other = model.proof.forGap;
    if (!other) return plain;
    const better = gapOf(other.model, entered(other, at), smoothnessAt, moduliAfter(other, model));
    return better.value < plain.value || Number.isNaN(plain.value) ? better : plain;
  }
  const noise = noiseOf(model, at, smoothnessAt);
  const smoothness = smoothnessAt();
  // A linear f has every ℓ; 1 leaves its gradient as it is.
  const bounds = smoothness.joint > 0 ? smoothness : { ...smoothness, joint: 1 };
  if (kind === 'stationarity') return stationarity(evaluator, at, bounds.joint, noise);
  if (model.muY > 0) return maxFunctionGradient(evaluator, at, bounds, noise);
  return envelopeGradient(evaluator, at, bounds.joint, -model.proof.deficits.y, noise);
}

/** A change of units multiplies a modulus twice by the factor of its slope. */
function moduliAfter({ enterField }: LinearChange<Model>, { proof, sets }: Model): Proof['coordinateModuli'] {
  const { coordinateModuli } = proof;
  if (!coordinateModuli?.x && !coordinateModuli?.y) return undefined;
  const squares = enterField(enterField(filledPoint(sets, 1)));
  return bothOf((side: Side) => coordinateModuli[side] && entrywise(coordinateModuli[side], squares[side]));
}

function gapOf(
  model: Model,
  at: Evaluation,
  smoothnessAt: () => Smoothness,
  each: Proof['coordinateModuli'],
): Measurement {
  const { sets, moduli } = model.user;
  const signed = bothOf((side: Side): number => moduli[side] || -model.proof.deficits[side]);
  if (model.proof.noiseAt) return dualityGap(sets, at, signed, model.proof.noiseAt(at), each);
  const gap = dualityGap(sets, at, signed, noiseOf(model, at, smoothnessAt), each);
  if (!isMostlyAllowance(gap, at)) return gap;
  const { worstCase, noise } = entrywiseNoise(model.sets, at, termsOf(model, at, smoothnessAt));
  const finer = dualityGap(sets, worstCase, signed, noise, each);
  const charged = finer.value - dualityGap(sets, at, signed, noise, each).value;
  return { value: Math.min(gap.value, finer.value), floor: Math.min(gap.floor, SPILL * (finer.floor + charged)) };
}

/** Whether a gap is large only through its allowance for rounding, which one huge entry or cost is enough to cause. */
function isMostlyAllowance({ value, floor }: Measurement, at: Evaluation): boolean {
  const terms = Math.min(Math.abs(dot(at.x, at.field.x)), Math.abs(dot(at.y, at.field.y)));
  return value <= floor && value > 1e-10 * terms;
}

/** The terms of each entry of the field. Without the model's word, all share the size that the smoothness suggests. */
function termsOf(model: Model, at: Evaluation, smoothnessAt: () => Smoothness): Point {
  if (model.proof.termsAt) return model.proof.termsAt(at);
  const sizes = model.proof.termSizes?.(at) ?? termSizes(at, smoothnessAt());
  return bothOf((side: Side): Float64Array => {
    const shared = sizes[side] / Math.sqrt(at[side].length);
    return at.field[side].map((slope: number): number => Math.abs(slope) + shared);
  });
}

function noiseOf(model: Model, at: Evaluation, smoothnessAt: () => Smoothness): Pair<number> {
  return gradientNoise(model.sets, at, model.proof.termSizes?.(at) ?? termSizes(at, smoothnessAt()));
}
