/** A matrix, given as an array of rows, as an operator with a shader. */
export function operatorOf(matrix) {
  const [rows, cols] = [matrix.length, matrix[0].length];
  const code = `@group(1) @binding(0) var<storage, read> a: array<f32>;
    fn multiply(i: u32) -> f32 {
      var sum = 0.0;
      for (var j = 0u; j < arrayLength(&v); j++) { sum += a[i * ${cols}u + j] * v[j]; }
      return sum;
    }
    fn multiplyTransposed(j: u32) -> f32 {
      var sum = 0.0;
      for (var i = 0u; i < arrayLength(&v); i++) { sum += a[i * ${cols}u + j] * v[i]; }
      return sum;
    }`;
  return {
    rows,
    cols,
    multiply(v, out) {
      for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) out[i] += matrix[i][j] * v[j];
    },
    multiplyTransposed(v, out) {
      for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) out[j] += matrix[i][j] * v[i];
    },
    wgsl: { code, data: { a: matrix.flat() } },
  };
}

/** A repeatable array of rows with no structure, whose entries pass through `map`. */
export const scattered = (rows, cols, map = (entry, _i, _j) => entry) =>
  Array.from({ length: rows }, (_, i) =>
    Array.from({ length: cols }, (_, j) => map(Math.sin(1 + 7 * i * i + 3 * j * j * j + 5 * i * j), i, j)),
  );
