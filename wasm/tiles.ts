// biome-ignore lint/style/useImportType: AssemblyScript has no imports of types alone.
import { Magnitude, Nonzero, powerOfTwo, Signed, Square } from './entries';
import { clear } from './lanes';
import { widen } from './precision';

function weight<T, Power>(entry: T, scale: T): T {
  if (sizeof<Power>() === sizeof<Signed>()) return entry;
  const size = abs<T>(<T>(scale * entry));
  if (sizeof<Power>() === sizeof<Nonzero>()) return <T>(size !== 0);
  return sizeof<Power>() === sizeof<Magnitude>() ? size : <T>(size * size);
}

/** `to` and `from` hold each entry's place in the result and in the vector, as 16 bits in every 32. */
function addEntry<T, Power>(
  k: usize,
  out: usize,
  to: usize,
  values: usize,
  from: usize,
  vector: usize,
  scale: T,
): void {
  const target = out + <usize>load<u16>(to + (k << 2)) * sizeof<T>();
  const factor = load<T>(vector + <usize>load<u16>(from + (k << 2)) * sizeof<T>());
  store<T>(target, load<T>(target) + weight<T, Power>(load<T>(values + k * sizeof<T>()), scale) * factor);
}

/** One block of a sparse product: the sum over a row of tiles, or for the transpose a column of them. */
function multiplyTiles<T, Power>(chunk: usize, results: usize, plan: usize, scale: T): void {
  const starts = load<usize>(plan, 0);
  const chunkStep = load<usize>(plan, 4);
  const tileStep = load<usize>(plan, 8);
  const tiles = load<usize>(plan, 12);
  const to = load<usize>(plan, 16);
  const from = load<usize>(plan, 20);
  const values = load<usize>(plan, 24);
  const input = load<usize>(plan, 28);
  const inputBlock = load<usize>(plan, 32);
  const length = load<usize>(plan, 36);
  const out = results + ((chunk * length) << 3);
  clear(out, length * sizeof<T>());
  for (let t: usize = 0; t < tiles; t++) {
    const tile = starts + chunk * chunkStep + t * tileStep;
    const vector = input + t * inputBlock;
    const end = load<usize>(tile, 4);
    let k = load<usize>(tile);
    // Neighbouring entries often add to one place and must wait for each other, so the two halves take turns.
    const half = (end - k) >> 1;
    for (const middle = k + half; k < middle; k++) {
      addEntry<T, Power>(k, out, to, values, from, vector, scale);
      addEntry<T, Power>(k + half, out, to, values, from, vector, scale);
    }
    if (k + half < end) addEntry<T, Power>(k + half, out, to, values, from, vector, scale);
  }
  widen<T>(out, length);
}

export function multiplyTiles32(chunk: usize, out: usize, plan: usize): void {
  multiplyTiles<f32, Signed>(chunk, out, plan, 1);
}

export function multiplyTiles64(chunk: usize, out: usize, plan: usize): void {
  multiplyTiles<f64, Signed>(chunk, out, plan, 1);
}

/** The product with the magnitudes of 2^exponent·matrix, each to a power from 0 to 2. */
export function magnitudeTiles(chunk: usize, out: usize, plan: usize, exponent: i32, power: i32): void {
  const scale = powerOfTwo(exponent);
  if (power === 0) multiplyTiles<f64, Nonzero>(chunk, out, plan, scale);
  else if (power === 1) multiplyTiles<f64, Magnitude>(chunk, out, plan, scale);
  else multiplyTiles<f64, Square>(chunk, out, plan, scale);
}
