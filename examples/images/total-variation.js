// The parts of a total-variation denoising problem on a square image, which is held row after row.

/**
 * The operator A for which Aᵀ·image holds the differences between neighbouring pixels: first those across, then those down.
 * @param {number} side
 */
export function differences(side) {
  const across = side * (side - 1);
  return {
    rows: side * side,
    cols: 2 * across,
    /** @type {(v: Float64Array, out: Float64Array) => void} */
    multiply(v, out) {
      for (let row = 0, edge = 0; row < side; row++) {
        for (let pixel = row * side; pixel < (row + 1) * side - 1; pixel++, edge++) {
          out[pixel] -= v[edge];
          out[pixel + 1] += v[edge];
        }
      }
      for (let pixel = 0; pixel < across; pixel++) {
        out[pixel] -= v[across + pixel];
        out[pixel + side] += v[across + pixel];
      }
    },
    /** @type {(v: Float64Array, out: Float64Array) => void} */
    multiplyTransposed(v, out) {
      for (let row = 0, edge = 0; row < side; row++)
        for (let pixel = row * side; pixel < (row + 1) * side - 1; pixel++) out[edge++] = v[pixel + 1] - v[pixel];
      for (let pixel = 0; pixel < across; pixel++) out[across + pixel] = v[pixel + side] - v[pixel];
    },
    wgsl: `
      const SIDE = ${side}u;
      const ACROSS = ${across}u;

      fn multiply(pixel: u32) -> f32 {
        let edge = pixel - pixel / SIDE;
        var sum = 0.0;
        if (pixel % SIDE > 0u) { sum += v[edge - 1u]; }
        if (pixel % SIDE < SIDE - 1u) { sum -= v[edge]; }
        if (pixel >= SIDE) { sum += v[ACROSS + pixel - SIDE]; }
        if (pixel < ACROSS) { sum -= v[ACROSS + pixel]; }
        return sum;
      }

      fn multiplyTransposed(edge: u32) -> f32 {
        if (edge >= ACROSS) { return v[edge - ACROSS + SIDE] - v[edge - ACROSS]; }
        let pixel = edge + edge / (SIDE - 1u);
        return v[pixel + 1u] - v[pixel];
      }`,
  };
}

/**
 * A disc and a bar on a dark ground, and the same picture with repeatable noise.
 * @param {number} side
 */
export function testImage(side) {
  const clean = Float64Array.from({ length: side * side }, (_, pixel) => {
    const [s, t] = [Math.floor(pixel / side) / side, (pixel % side) / side];
    return Math.hypot(s - 0.4, t - 0.4) < 0.25 ? 0.9 : s > 0.75 && t > 0.2 ? 0.5 : 0.1;
  });
  let state = 1;
  const noisy = clean.map((level) => {
    state = (state * 48271) % 2147483647;
    return level + 0.4 * (state / 2147483647 - 0.5);
  });
  return { clean, noisy };
}
