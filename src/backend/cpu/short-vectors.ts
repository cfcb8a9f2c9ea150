/** Vectors up to this length are cut from shared blocks, since allocating a buffer costs more than using them does. */
const SHORT = 128;
const BLOCK_BYTES = 2 ** 14;

let block = new ArrayBuffer(0);
let blockUsed = 0;

/** Returns a vector that may share its buffer. A user's code may read `buffer`, so it must never get such a vector. */
export function zeros(length: number): Float64Array {
  if (length > SHORT) return new Float64Array(length);
  if (blockUsed + 8 * length > block.byteLength) {
    block = new ArrayBuffer(BLOCK_BYTES);
    blockUsed = 0;
  }
  blockUsed += 8 * length;
  return new Float64Array(block, blockUsed - 8 * length, length);
}

/** Returns the vector itself, or a copy if it shares its buffer. */
export function unshared(v: Float64Array): Float64Array {
  return v.byteLength === v.buffer.byteLength ? v : v.slice();
}
