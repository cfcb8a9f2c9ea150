/**
 * How to make a set or a model again in another thread: the name of a function in batch-worker.ts, and its arguments.
 * Those are plain data, stored matrices, and things with recipes of their own.
 */
export type Recipe = readonly [maker: string, ...args: unknown[]];
