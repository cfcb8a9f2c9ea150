/** A page's buffer is created on first use, inside a submission's error scopes. Until then the page may grow. */
export interface Page {
  words: number;
  readonly usage: number;
  buffer?: GPUBuffer;
}

/** A run of 4-byte words in a page. */
export interface Slice {
  readonly page: Page;
  readonly offset: number;
  readonly length: number;
}

export function subslice(slice: Slice, start: number): Slice {
  return start === 0 ? slice : { page: slice.page, offset: slice.offset + start, length: slice.length - start };
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** This number stands in for infinity, which a shader compiler may assume never occurs. */
export const HUGE: number = 3e38;

export function finite(value: number): number {
  return Math.min(Math.max(value, -HUGE), HUGE);
}
