import { bothProducts } from '../backend/cpu/both-products.js';
import { unitNear } from '../backend/cpu/operand.js';
import type { StoredMatrix } from '../backend/matrix.js';

/** Returns the 2-norm of each row. A row that is 1e154 times shorter than the longest may count as 0. */
export function rowLengths(matrix: StoredMatrix): Float64Array {
  const size = unitNear(matrix.largest || 1);
  const ones = new Float64Array(matrix.cols).fill(1);
  const [squares] = bothProducts(matrix, new Float64Array(matrix.rows), ones, { scale: 1 / size, power: 2 });
  for (let i = 0; i < squares.length; i++) squares[i] = size * Math.sqrt(squares[i]);
  return squares;
}
