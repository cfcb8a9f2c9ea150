/** Work that may turn out to be wasted is held to this share of the work that cannot be avoided. */
export const WASTE: number = 0.25;
