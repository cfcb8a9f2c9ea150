import { cpu } from '../../backend/cpu/backend.js';
import { imageOf } from '../../backend/cpu/products.js';
import { combine, difference, dot, scaled } from '../../backend/cpu/vectors.js';
import type { StoredMatrix } from '../../backend/matrix.js';
import { finished, type Task } from '../../base/task.js';
import type { ExactFinish, Magnitudes, Model, Stopping } from '../../model/model.js';
import { offer } from '../../model/parts.js';
import {
  bothOf,
  copyPoint,
  type Evaluation,
  filledPoint,
  type Pair,
  type Point,
  SIDES,
  type Side,
} from '../../model/point.js';
import { ROUNDING_LEVEL } from '../../model/thresholds.js';
import type { Jacobian } from './jacobian.js';
import type { Node } from './node.js';
import { PARALLEL_COLUMNS } from './offsets.js';
import { compile } from './program.js';

/** A direction is hidden if its curvature lies between these shares of its terms. Below that it is flat. */
const HIDDEN = { most: 1e-8, least: 1e-26 };
/** The search is cubic in the number of coordinates, so larger Hessians are taken as they are. */
const MOST_COORDINATES = 256;
/** The share of f that Newton's step along the hidden directions may still gain. */
const ACCURACY = 1e-10;
const NEWTON_STEPS = 4;
/** A vector this much longer makes the constant part of an affine gradient vanish in rounding. */
const LONG = 2 ** 200;

/** Directions that are conjugate under one player's Hessian, each of curvature 1. */
interface Conjugates {
  readonly all: Float64Array[];
  readonly hidden: Float64Array[];
  readonly diagonal: Float64Array;
}

type Field = (side: Side, point: Point) => Float64Array;

/**
 * Multiplying out a sum of squares squares its condition number, so with timestamps beside an intercept the Hessian loses
 * curvature that the formula still has. Along such directions this model is judged, and finished, by the formula itself.
 */
export function* withHiddenCurvature(model: Model, hessians: Pair<Jacobian>, gradients: Pair<Node>): Task<Model> {
  const programs = bothOf((side: Side) => compile(cpu, gradients[side]));
  const { own, isRelaxed } = model.user;
  const field: Field = (side: Side, point: Point): Float64Array => (programs[side](point) as Float64Array).slice();
  const origin = own(filledPoint(model.sets));
  const found: Partial<Record<Side, Conjugates>> = {};
  for (const side of SIDES) {
    const hessian = hessians[side];
    if (typeof hessian === 'number' || hessian.rows > MOST_COORDINATES) continue;
    const exactly = (v: Float64Array): Float64Array =>
      scaled(1 / LONG, difference(field(side, { ...origin, [side]: scaled(LONG, v) }), field(side, origin)));
    const directions = yield* conjugates(hessian, exactly);
    if (directions.hidden.length > 0) found[side] = directions;
  }
  if (!found.x && !found.y) return model;

  function isSettled(at: Evaluation): boolean {
    const point = own(at);
    return SIDES.every((side: Side): boolean => {
      const { hidden = [], diagonal } = found[side] ?? {};
      const slope = field(side, point);
      const gain = hidden.reduce(
        (total: number, direction: Float64Array): number => total + dot(direction, slope) ** 2 / 2,
        0,
      );
      const terms =
        diagonal?.reduce((total: number, entry: number, i: number): number => total + entry * point[side][i] ** 2, 0) ??
        0;
      return gain <= ACCURACY * Math.abs(model.value(at)) + ROUNDING_LEVEL ** 2 * terms;
    });
  }
  const [{ magnitudesAt }, { exactFinishes }] = [model.stopping as Required<Stopping>, model.strategy];
  return offer(model, {
    // The finish works in the posed coordinates, so the problem keeps its statement.
    setUp: { restated: undefined },
    stopping: {
      magnitudesAt: (at: Evaluation): Magnitudes => ({ ...magnitudesAt(at), growth: isSettled(at) ? 1 : Infinity }),
      whyStalled: (): string => PARALLEL_COLUMNS,
    },
    strategy: {
      // A direction that the Hessian shows as flat is no proof that f is unbounded.
      infeasibility: undefined,
      exactFinishes: (onCpu: boolean, work: number): ExactFinish[] => [
        ...(isRelaxed ? [] : [newtonFinish(found, field)]),
        ...exactFinishes(onCpu, work),
      ],
    },
  });
}

/** Gram and Schmidt's process in the Hessian's inner product. Where the stored Hessian cancels, `exactly` multiplies instead. */
function* conjugates(hessian: StoredMatrix, exactly: (v: Float64Array) => Float64Array): Task<Conjugates> {
  const n = hessian.rows;
  const stored = (v: Float64Array): Float64Array => imageOf(hessian, v);
  const result: Conjugates = { all: [], hidden: [], diagonal: new Float64Array(n) };
  for (let j = 0; j < n; j++) {
    const direction = new Float64Array(n);
    direction[j] = 1;
    const terms = stored(direction)[j];
    const curvatureAfter = (times: (v: Float64Array) => Float64Array): number => {
      const image = times(direction);
      for (const earlier of result.all) combine(direction, 1, direction, -dot(earlier, image), earlier);
      return dot(direction, times(direction));
    };
    let curvature = curvatureAfter(stored);
    const isHidden = curvature < HIDDEN.most * terms;
    for (let pass = 0; isHidden && pass < 2; pass++) curvature = curvatureAfter(exactly);
    result.diagonal[j] = terms;
    if (!(terms > 0 && curvature > HIDDEN.least * terms)) continue;
    result.all.push(scaled(1 / Math.sqrt(curvature), direction));
    if (isHidden) result.hidden.push(result.all[result.all.length - 1]);
    yield;
  }
  return result;
}

/** Newton's steps for each player with hidden directions, on the formula's own gradient. */
function newtonFinish(found: Partial<Record<Side, Conjugates>>, field: Field): ExactFinish {
  let point: Point;
  return {
    name: 'interior-point',
    needsNoIterate: true,
    typicalWork: Infinity,
    begin(at: Evaluation): boolean {
      point = copyPoint(at);
      return true;
    },
    solve(): Task<Point> {
      for (let step = 0; step < NEWTON_STEPS; step++) {
        for (const side of SIDES) {
          const slope = field(side, point);
          for (const direction of found[side]?.all ?? [])
            combine(point[side], 1, point[side], -dot(direction, slope), direction);
        }
      }
      return finished(point);
    },
  };
}
