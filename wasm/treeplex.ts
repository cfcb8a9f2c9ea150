// The passes of src/backend/cpu/treeplex.ts. `table` holds, for each simplex, the byte offsets of its parent (or −8) and its end.

const LEAST_TOTAL: f64 = 1e-290;

export function realize(out: usize, weights: usize, table: usize, count: usize): void {
  let start: usize = 0;
  for (let entry = table; entry < table + (count << 3); entry += 8) {
    const parent = load<i32>(entry);
    const end = load<usize>(entry, 4);
    const reach = parent < 0 ? 1 : load<f64>(out + parent);
    if (end - start === 8) {
      store<f64>(out + start, reach);
      start = end;
      continue;
    }
    let total: f64 = 0;
    for (let i = start; i < end; i += 8) total += load<f64>(weights + i);
    // This code selects and does not branch, since a branch on each simplex would be mispredicted.
    const even = <f64>(<i32>(total <= LEAST_TOTAL));
    const share = reach / (total + even * <f64>(<i32>((end - start) >> 3)));
    for (let i = start; i < end; i += 8) store<f64>(out + i, share * (load<f64>(weights + i) + even));
    start = end;
  }
}

export function regrets(costs: usize, weights: usize, table: usize, count: usize): void {
  for (let k = count; k > 0; k--) {
    const entry = table + ((k - 1) << 3);
    const parent = load<i32>(entry);
    const start = k > 1 ? load<usize>(entry - 4) : 0;
    const end = load<usize>(entry, 4);
    if (end - start === 8 && parent >= 0) {
      store<f64>(costs + parent, load<f64>(costs + parent) + load<f64>(costs + start));
      store<f64>(costs + start, 0);
      continue;
    }
    let total: f64 = 0;
    let weighted: f64 = 0;
    let plain: f64 = 0;
    for (let i = start; i < end; i += 8) {
      const cost = load<f64>(costs + i);
      const weight = load<f64>(weights + i);
      total += weight;
      weighted += weight * cost;
      plain += cost;
    }
    const even = <f64>(<i32>(total <= LEAST_TOTAL));
    const expected = (weighted + even * plain) / (total + even * <f64>(<i32>((end - start) >> 3)));
    for (let i = start; i < end; i += 8) store<f64>(costs + i, expected - load<f64>(costs + i));
    if (parent >= 0) store<f64>(costs + parent, load<f64>(costs + parent) + expected);
  }
}
