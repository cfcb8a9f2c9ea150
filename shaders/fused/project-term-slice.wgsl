// The proximal map of a term on {0 ≤ v ≤ upper, Σv = total}: v ← min(proximal(v − θ), upper), with θ found by Newton's
// method inside a bracket. $lower holds the term's weights. θ is measured from `shift`, which is the greatest entry.
fn start$(region: Region) -> Search {
  return Search(EXTREMES, region.step * $table[region.entry + 6u], 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
}

// Returns an entry's value at the search's θ, and how fast it falls as θ rises.
fn response$(region: Region, search: Search, i: u32) -> vec2f {
  // The max keeps a compiler from adding θ to the shift first, which would round it away.
  let height = max($out[region.out + i] - search.shift, -HUGE) - search.theta;
  let free = proximal(height, region.step * $lower[region.lower + i]);
  let cap = $upper[region.upper + i];
  return vec2f(clamp(free.x, 0.0, cap), select(0.0, free.y, free.x > 0.0 && free.x < cap));
}

fn share$(region: Region, search: Search, first: u32, stride: u32) -> vec4f {
  if (search.stage == EXTREMES) {
    // The bracket comes from the θ at which each entry takes an even share, and that at which it takes the total.
    let values = vec2f(region.total / f32(max(region.n, 1u)), region.total);
    var extremes = vec4f(-HUGE);
    for (var i = first; i < region.n; i += stride) {
      let weight = region.step * $lower[region.lower + i];
      let height = $out[region.out + i];
      let levels = height - values - weight * select(1.0 / values, log(values) + 1.0, weight > 0.0);
      let by_total = select(-HUGE, levels.y, $upper[region.upper + i] >= region.total);
      extremes = max(extremes, vec4f(height, levels.x, -levels.x, by_total));
    }
    return extremes;
  }
  var sums = vec2f();
  for (var head = first; head < region.n; head += RUN * stride) {
    var run = vec2f();
    for (var i = head; i < min(head + RUN * stride, region.n); i += stride) { run += response$(region, search, i); }
    sums += run;
  }
  return vec4f(sums, 0.0, 0.0);
}

// `reach` counts the passes.
fn advance$(region: Region, last: Search, reduced: vec4f) -> Search {
  var s = last;
  s.stage = SUMS;
  if (last.stage == EXTREMES) {
    // The levels were rounded before the shift was known, so the bracket leaves room for that.
    let rounding = 5e-7 * abs(reduced.x);
    s.shift = reduced.x;
    s.low = max(-reduced.z, reduced.w) - s.shift - rounding;
    s.high = reduced.y - s.shift + rounding;
    s.theta = min(max(s.theta, s.low), s.high);
    return s;
  }
  let excess = reduced.x - region.total;
  let has_slope = reduced.y > 1e-30 * max(abs(excess), 1.0);
  s.leftover = select(0.0, excess / max(reduced.y, 1e-30), has_slope);
  s.reach += 1.0;
  if (!(abs(excess) > 2e-5 * region.total)) { s.stage = DONE; return s; }
  if (excess > 0.0) { s.low = s.theta; } else { s.high = s.theta; }
  // Where entropy dominates the sum is exponential in θ, so the first try is Newton's step on its logarithm.
  let ratio = max(reduced.x / region.total, 1e-30);
  var next = s.theta + s.leftover * select(1.0, ratio * log(ratio) / (ratio - 1.0), abs(ratio - 1.0) > 0.01);
  if (!(next > s.low && next < s.high)) { next = s.theta + s.leftover; }
  let crawls = s.reach > 12.0 && (u32(s.reach) & 1u) == 0u;
  if (crawls || !(next > s.low && next < s.high)) { next = 0.5 * s.low + 0.5 * s.high; }
  if (next > s.low && next < s.high) { s.theta = next; } else { s.stage = DONE; }
  return s;
}

fn apply$(region: Region, search: Search, first: u32, stride: u32) {
  for (var i = first; i < region.n; i += stride) {
    let found = response$(region, search, i);
    $out[region.out + i] = min(max(found.x - search.leftover * found.y, 0.5 * found.x), $upper[region.upper + i]);
  }
}
