import { clear, lanesSum, multiplyAdd } from './lanes';
import { widen } from './precision';

/**
 * out = matrix·vector. Four rows share each load of the vector. They come from the four quarters of the matrix: four
 * long streams prefetch far better than neighbouring rows do. Past the last row, they repeat it.
 */
function multiply<T>(out: usize, matrix: usize, rows: usize, cols: usize, vector: usize): void {
  const width = cols * sizeof<T>();
  const whole = width & ~15;
  const quarter = (rows + 3) >> 2;
  for (let i0: usize = 0; i0 < quarter; i0++) {
    const i1 = min(i0 + quarter, rows - 1);
    const i2 = min(i1 + quarter, rows - 1);
    const i3 = min(i2 + quarter, rows - 1);
    const row0 = matrix + i0 * width;
    const row1 = matrix + i1 * width;
    const row2 = matrix + i2 * width;
    const row3 = matrix + i3 * width;
    let sum0 = i32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let j: usize = 0; j < whole; j += 16) {
      const lanes = v128.load(vector + j);
      sum0 = multiplyAdd<T>(sum0, v128.load(row0 + j), lanes);
      sum1 = multiplyAdd<T>(sum1, v128.load(row1 + j), lanes);
      sum2 = multiplyAdd<T>(sum2, v128.load(row2 + j), lanes);
      sum3 = multiplyAdd<T>(sum3, v128.load(row3 + j), lanes);
    }
    store<T>(out + i0 * sizeof<T>(), withRest<T>(sum0, row0, vector, whole, width));
    store<T>(out + i1 * sizeof<T>(), withRest<T>(sum1, row1, vector, whole, width));
    store<T>(out + i2 * sizeof<T>(), withRest<T>(sum2, row2, vector, whole, width));
    store<T>(out + i3 * sizeof<T>(), withRest<T>(sum3, row3, vector, whole, width));
  }
}

function withRest<T>(lanes: v128, row: usize, vector: usize, from: usize, width: usize): T {
  let sum = lanesSum<T>(lanes);
  for (let j = from; j < width; j += sizeof<T>()) sum += load<T>(row + j) * load<T>(vector + j);
  return sum;
}

function nextNonzero<T>(vector: usize, from: usize, length: usize): usize {
  let i = from;
  while (i < length && load<T>(vector + i * sizeof<T>()) === 0) i++;
  return i;
}

function skipNonzero<T>(vector: usize, from: usize, length: usize, count: usize): usize {
  let i = from;
  for (let k: usize = 0; k < count; k++) i = nextNonzero<T>(vector, i + 1, length);
  return i;
}

function weightAt<T>(vector: usize, i: usize, length: usize): T {
  return i < length ? load<T>(vector + i * sizeof<T>()) : <T>0;
}

/** out = matrixᵀ·vector, again in four streams. Rows of weight 0, about half in a game's solution, are never read. */
function multiplyTransposed<T>(out: usize, matrix: usize, rows: usize, cols: usize, vector: usize): void {
  const width = cols * sizeof<T>();
  const whole = width & ~15;
  clear(out, width);
  let count: usize = 0;
  for (let i: usize = 0; i < rows; i++) count += <usize>(weightAt<T>(vector, i, rows) !== 0);
  const quarter = (count + 3) >> 2;
  let i0 = nextNonzero<T>(vector, 0, rows);
  let i1 = skipNonzero<T>(vector, i0, rows, quarter);
  let i2 = skipNonzero<T>(vector, i1, rows, quarter);
  let i3 = skipNonzero<T>(vector, i2, rows, quarter);
  for (let k: usize = 0; k < quarter; k++) {
    // A stream that has run out adds the first one's row, with weight 0.
    const row0 = matrix + i0 * width;
    const row1 = i1 < rows ? matrix + i1 * width : row0;
    const row2 = i2 < rows ? matrix + i2 * width : row0;
    const row3 = i3 < rows ? matrix + i3 * width : row0;
    const weight0 = weightAt<T>(vector, i0, rows);
    const weight1 = weightAt<T>(vector, i1, rows);
    const weight2 = weightAt<T>(vector, i2, rows);
    const weight3 = weightAt<T>(vector, i3, rows);
    const lanes0 = v128.splat<T>(weight0);
    const lanes1 = v128.splat<T>(weight1);
    const lanes2 = v128.splat<T>(weight2);
    const lanes3 = v128.splat<T>(weight3);
    for (let j: usize = 0; j < whole; j += 16) {
      let sum = multiplyAdd<T>(v128.load(out + j), v128.load(row0 + j), lanes0);
      sum = multiplyAdd<T>(sum, v128.load(row1 + j), lanes1);
      sum = multiplyAdd<T>(sum, v128.load(row2 + j), lanes2);
      v128.store(out + j, multiplyAdd<T>(sum, v128.load(row3 + j), lanes3));
    }
    for (let j = whole; j < width; j += sizeof<T>()) {
      const half = weight0 * load<T>(row0 + j) + weight1 * load<T>(row1 + j);
      store<T>(out + j, load<T>(out + j) + half + weight2 * load<T>(row2 + j) + weight3 * load<T>(row3 + j));
    }
    i0 = nextNonzero<T>(vector, i0 + 1, rows);
    i1 = nextNonzero<T>(vector, i1 + 1, rows);
    i2 = nextNonzero<T>(vector, i2 + 1, rows);
    i3 = nextNonzero<T>(vector, i3 + 1, rows);
  }
}

function band<T>(
  transposed: bool,
  chunk: usize,
  out: usize,
  matrix: usize,
  rows: usize,
  cols: usize,
  height: usize,
  vector: usize,
): void {
  const first = chunk * height * sizeof<T>();
  const count = min(height, rows - chunk * height);
  const result = out + ((chunk * (transposed ? cols : height)) << 3);
  if (transposed) multiplyTransposed<T>(result, matrix + first * cols, count, cols, vector + first);
  else multiply<T>(result, matrix + first * cols, count, cols, vector);
  widen<T>(result, transposed ? cols : count);
}

export function multiply32(k: usize, out: usize, a: usize, rows: usize, cols: usize, height: usize, v: usize): void {
  band<f32>(false, k, out, a, rows, cols, height, v);
}

export function multiply64(k: usize, out: usize, a: usize, rows: usize, cols: usize, height: usize, v: usize): void {
  band<f64>(false, k, out, a, rows, cols, height, v);
}

export function multiplyTransposed32(k: usize, out: usize, a: usize, m: usize, n: usize, h: usize, v: usize): void {
  band<f32>(true, k, out, a, m, n, h, v);
}

export function multiplyTransposed64(k: usize, out: usize, a: usize, m: usize, n: usize, h: usize, v: usize): void {
  band<f64>(true, k, out, a, m, n, h, v);
}
