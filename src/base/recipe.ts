/**
 * A recipe says how to rebuild a set or a model in another thread: it names a function in batch-worker.ts, and gives
 * its arguments. The arguments are plain data, stored matrices, and objects with recipes of their own.
 */
export type Recipe = readonly [maker: string, ...args: unknown[]];
