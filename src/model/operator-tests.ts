// A gap is true only if the two products are those of one matrix. These tests refuse products that are not.
import { imageOf } from '../backend/cpu/products.js';
import { combine, dot, entrywise, largest, norm, scaled } from '../backend/cpu/vectors.js';
import type { MatrixFree } from '../backend/operator.js';
import { InputError } from '../base/errors.js';
import { message } from '../base/message.js';
import { randomStream, randomVector } from '../base/random.js';
import type { Pair, Point, Side } from './point.js';
import { ROUNDING_LEVEL } from './thresholds.js';

/** Long sums in Float64 agree to well within this share of their size. */
const AGREEMENT = 1e-11;
/** A constant term or a threshold shows on short vectors, and a clamp on long ones. */
const SIZES = [2 ** -30, 1, 2 ** 30];

export function checkProducts(name: string, map: MatrixFree): void {
  const random = randomStream(11);
  for (const transposed of [false, true]) checkLinear(name, map, transposed, random);
  for (let trial = 0; trial < 2; trial++) {
    const [u, v] = [randomVector(map.rows, random), randomVector(map.cols, random)];
    if (mismatch(map, u, v) > 1) throw wrongTranspose(name, map, u, v);
  }
}

/** Repeats the dot test at a point whose certificate is about to be given out. It has no remarks but an error. */
export function checkProductsAt(name: string, map: MatrixFree, rowPlayer: Side, at: Point): [] {
  const random = randomStream(12);
  const { x: u, y: v }: Pair<Float64Array> = rowPlayer === 'x' ? at : { x: at.y, y: at.x };
  const worst = Math.max(
    mismatch(map, u, randomVector(map.cols, random)),
    mismatch(map, randomVector(map.rows, random), v),
  );
  if (!(worst > 1)) return [];
  throw new InputError(message`${name}.multiply and ${name}.multiplyTransposed are not the products of one matrix at the
    point that was reached. Make both linear for every v, and keep their data unchanged.`);
}

function checkLinear(name: string, map: MatrixFree, transposed: boolean, random: () => number): void {
  const length = transposed ? map.rows : map.cols;
  const [u, v] = [randomVector(length, random), randomVector(length, random)];
  const [ofU, ofV] = [imageOf(map, u, transposed), imageOf(map, v, transposed)];
  const slack = AGREEMENT * (largest(ofU) + largest(ofV)) + ROUNDING_LEVEL * map.largest;
  const mix = (a: Float64Array, b: Float64Array): Float64Array => combine(new Float64Array(a.length), 1.3, a, -0.7, b);
  const [mixed, expected] = [mix(u, v), mix(ofU, ofV)];
  for (const size of SIZES) {
    const actual = imageOf(map, scaled(size, mixed), transposed);
    const i = actual.findIndex((entry: number, k: number): boolean => Math.abs(entry / size - expected[k]) > slack);
    if (i < 0) continue;
    throw new InputError(message`${name}.${transposed ? 'multiplyTransposed' : 'multiply'} is not linear: for a sum of
      two vectors it gives out[${i}] = ${actual[i]}, but their products add up to ${size * expected[i]}. Leave out any
      constant term or clamp, and compute in Float64.`);
  }
}

/** The dot test: how many times further u·(A·v) is from (Aᵀ·u)·v than rounding explains. */
function mismatch(map: MatrixFree, u: Float64Array, v: Float64Array): number {
  const [forward, back] = [imageOf(map, v), imageOf(map, u, true)];
  // Rounding errors add up like the root of the terms' squares. Their plain sum would hide one wrong entry among millions.
  const terms = norm(entrywise(u, forward)) + norm(entrywise(v, back));
  const slack = AGREEMENT * terms + ROUNDING_LEVEL * map.largest * (largest(u) * norm(v) + norm(u) * largest(v));
  return Math.abs(dot(u, forward) - dot(back, v)) / slack || 0;
}

/** Halves the vectors that failed the dot test until one entry of the matrix is left, and names it. */
function wrongTranspose(name: string, map: MatrixFree, u: Float64Array, v: Float64Array): InputError {
  const error = (left: Float64Array, right: Float64Array): number =>
    Math.abs(dot(left, imageOf(map, right)) - dot(imageOf(map, left, true), right));
  const i = worstEntry(u, (part: Float64Array): number => error(part, v));
  const j = worstEntry(v, (part: Float64Array): number => error(unitVector(map.rows, i), part));
  const [forward, back] = [imageOf(map, unitVector(map.cols, j))[i], imageOf(map, unitVector(map.rows, i), true)[j]];
  return new InputError(message`${name}.multiplyTransposed is not the transpose of ${name}.multiply: they fail the dot
    test u·(A·v) = (Aᵀ·u)·v. The entry in row ${i} and column ${j} is ${forward} by multiply, and ${back} by
    multiplyTransposed.`);
}

function worstEntry(v: Float64Array, errorOf: (part: Float64Array) => number): number {
  const errorIn = (from: number, to: number): number => errorOf(v.slice().fill(0, 0, from).fill(0, to));
  let [low, high] = [0, v.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (errorIn(low, middle) >= errorIn(middle, high)) high = middle;
    else low = middle;
  }
  return low;
}

export function unitVector(length: number, index: number): Float64Array {
  return new Float64Array(length).fill(1, index, index + 1);
}
