// The numbers that decide a solve's status. docs/certificates.md says what they mean for a user.

/** An iteration can be expected to carry this many times the rounding error of one gradient. */
export const REACHABLE: number = 256;
/** A method can be expected to bring a sum down to this share of its terms, and no further. */
export const ROUNDING_LEVEL: number = 64 * Number.EPSILON;

/**
 * The relative error that the default test allows under each kind of certificate. A Moreau gradient may be the root of a
 * gap, so it gets more digits. If f is not quadratic, stationarity may come at a sublinear rate, so it gets fewer.
 */
export const ACCURACY = { gap: 1e-8, stationarity: 1e-8, moreau: 1e-10, sublinear: 1e-6 } as const;
/** A converged point may break a row by this share of the row's terms, which is the accuracy asked of a gradient. */
export const SMALL_VIOLATION: number = 1e-8;
/** Rounding errors excuse a gap only up to this share of what is at stake. Beyond it, Float64 cannot tell. */
export const MOST_ROUNDING: number = 1e-5;
/** After a stall at rounding level, a default tolerance may rise by this factor, which still leaves five digits. */
export const MOST_SETTLING: number = 1e3;
/**
 * Terms are often `usual` times the data that they come from, and anything more is treated as an offset. At `most` times,
 * their rounding errors hide the data, and no point passes.
 */
export const GROWTH = { usual: 100, most: 1e10 } as const;

/** A certificate that grows by this factor has lost all of Float64's digits, so the iterates have blown up. */
export const BLOW_UP: number = 1e16;
/** A solve makes progress when its certificate falls to this share of its value at the last progress. */
export const PROGRESS: number = 0.99;
/**
 * The gradients without progress after which a solve stalls. Where theory promises convergence to a gap, a plateau is only
 * a sign of bad conditioning, so the wait is long. Otherwise it is limited to `work` multiply-adds as well.
 */
export const PATIENCE = { least: 2e4, gap: 2e6, otherwise: 4e5, work: 4e9 } as const;

/** In a proof that there is no saddle point, a sum is 0 below `zero` of its terms, and a gain counts above `gain` of them. */
export const ESCAPE = { zero: 1e-11, gain: 1e-9 } as const;
