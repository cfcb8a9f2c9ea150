/** A matrix may store this many entries: 2 GiB of Float64, which one WebAssembly memory holds. */
export const MAX_ENTRIES: number = 2 ** 28;

/** A vector may be this long. A sparse row of this length still fits one GPU binding under the default limits. */
export const MAX_DIMENSION: number = 2 ** 24;

/** On a GPU, a vector longer than this is shared between workgroups, at the cost of a dispatch for each reduction. */
export const LONGEST_SHORT_VECTOR: number = 2 ** 14;
