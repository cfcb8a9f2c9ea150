import { checkDimension } from '../input/checks.js';
import { between } from './box.js';
import { piecesOf } from './pieces.js';
import { productOf } from './product.js';
import { type ConvexSet, checkSet } from './set.js';

/**
 * The matrices with `count` rows, each in `set`. Their coordinates are the rows one after another, so outside formulas this
 * is the product of that many copies.
 */
export function rowwise(count: number, set: ConvexSet): ConvexSet {
  checkDimension('rowwise: count', count);
  const { dimension, rows } = checkSet('rowwise: set', set);
  checkDimension('rowwise: the number of entries', count * dimension);
  const { lower, upper, blocks } = piecesOf(set);
  const repeated = (bound: Float64Array): Float64Array =>
    new Float64Array(count * dimension).map((_: number, i: number): number => bound[i % dimension]);
  const isBox = blocks.length === 0 && !rows;
  const copies = isBox ? between(repeated(lower), repeated(upper)) : productOf(new Array(count).fill(set));
  return { ...copies, matrixRows: count };
}
