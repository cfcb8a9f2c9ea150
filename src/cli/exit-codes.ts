export const EXIT = {
  converged: 0,
  notConverged: 1,
  badInput: 2,
  /** A result could not be saved where asked, or the program itself is at fault. */
  failed: 3,
  /** These are the codes that shells report for the signals. */
  SIGHUP: 129,
  SIGINT: 130,
  SIGTERM: 143,
} as const;
