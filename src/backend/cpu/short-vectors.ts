/** Vectors up to this length are cut from blocks: a buffer of their own costs more than all that is done with them. */
const SHORT = 128;
const BLOCK_BYTES = 2 ** 14;

let block = new ArrayBuffer(0);
let blockUsed = 0;

/** A new vector, which may share its buffer with others. A user's code may go by `buffer`, so it never gets one. */
export function zeros(length: number): Float64Array {
  if (length > SHORT) return new Float64Array(length);
  if (blockUsed + 8 * length > block.byteLength) {
    block = new ArrayBuffer(BLOCK_BYTES);
    blockUsed = 0;
  }
  blockUsed += 8 * length;
  return new Float64Array(block, blockUsed - 8 * length, length);
}

/** The vector, or a copy if it shares its buffer. */
export function unshared(v: Float64Array): Float64Array {
  return v.byteLength === v.buffer.byteLength ? v : v.slice();
}
