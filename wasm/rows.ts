import { clear } from './lanes';

/** out = scale·Σ vᵢ·rowᵢ, over the nonzero vᵢ of a matrix in compressed sparse rows. `used` has room for a word a row. */
export function combineRows(
  out: usize,
  bytes: usize,
  scale: f64,
  v: usize,
  rows: usize,
  indptr: usize,
  indices: usize,
  data: usize,
  used: usize,
): void {
  clear(out, bytes);
  // The nonzero entries are listed first, without a branch, since the zeros would make one unpredictable.
  let last = used;
  for (let i: usize = 0; i < rows; i++) {
    store<usize>(last, i);
    last += (<usize>(load<f64>(v + (i << 3)) !== 0)) << 2;
  }
  for (let at = used; at < last; at += 4) {
    const i = load<usize>(at);
    const weight = scale * load<f64>(v + (i << 3));
    const end = load<usize>(indptr + (i << 2), 4);
    for (let k = load<usize>(indptr + (i << 2)); k < end; k++) {
      const target = out + (load<usize>(indices + (k << 2)) << 3);
      store<f64>(target, load<f64>(target) + weight * load<f64>(data + (k << 3)));
    }
  }
}
