// Seeded matrices in typed arrays, for shapes too large to build as rows.
import { seeded } from './twins.js';

export function denseMatrix(rows, cols) {
  const random = seeded(rows + cols);
  const data = new Float64Array(rows * cols);
  for (let k = 0; k < data.length; k++) data[k] = 2 * random() - 1;
  return { rows, cols, data };
}

/** Row i has `lengthOf(i)` entries, spread over all the columns. */
export function sparseMatrix(rows, cols, lengthOf) {
  const random = seeded(rows + cols);
  const indptr = new Uint32Array(rows + 1);
  for (let i = 0; i < rows; i++) indptr[i + 1] = indptr[i] + lengthOf(i);
  const [indices, data] = [new Uint32Array(indptr[rows]), new Float64Array(indptr[rows])];
  for (let i = 0; i < rows; i++) {
    const length = indptr[i + 1] - indptr[i];
    const gap = Math.floor(cols / length);
    for (let k = 0; k < length; k++) {
      indices[indptr[i] + k] = Math.floor((k + random()) * gap);
      data[indptr[i] + k] = 2 * random() - 1;
    }
  }
  return { rows, cols, indptr, indices, data };
}
