/** Units within this factor of 1 are not worth a change of variables. */
const NEAR = 4;
/** Squares of units stay far inside f32's range. */
const LARGEST_EXPONENT = 40;

/**
 * For each weight of a linear model, the power of two that moves the scores by about `score`. A feature whose square is
 * below `ridge` counts as that large, since the l2 term holds its weight.
 * In these units, features of any sizes train alike. Undefined if the features are near that already.
 */
export function weightUnits(sizes: Float64Array, score: number, ridge: number): Float64Array | undefined {
  const units = sizes.map((size: number): number => {
    const exponent = Math.round(Math.log2(score / (Math.hypot(size, Math.sqrt(ridge)) || score)));
    return 2 ** Math.min(Math.max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT);
  });
  const far = (unit: number, j: number): boolean => sizes[j] > 0 && (unit > NEAR || unit < 1 / NEAR);
  return units.some(far) ? units : undefined;
}
