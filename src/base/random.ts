/** A repeatable stream of numbers in [0, 1): a Weyl sequence through MurmurHash3's finaliser. */
export function randomStream(seed: number): () => number {
  let state = (seed ^ Math.floor(seed / 2 ** 32)) | 0;
  return (): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Returns a vector whose entries are uniform in [−1, 1). */
export function randomVector(length: number, random: () => number): Float64Array {
  const vector = new Float64Array(length);
  for (let i = 0; i < length; i++) vector[i] = 2 * random() - 1;
  return vector;
}
