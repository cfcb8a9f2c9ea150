// Finds the θ at which the values clamp(height − θ) sum to the region's total, by Newton's method inside a bracket.
// The region's kind supplies bounds$ and height$, which subtracts the search's shift for good.
// src/backend/cpu/slice-projector.ts is the CPU's form.
fn share$(region: Region, search: Search, first: u32, stride: u32) -> vec4f {
  var sums = vec4f();
  var extremes = vec4f(-HUGE);
  for (var head = first; head < region.n; head += RUN * stride) {
    var run = vec4f();
    for (var i = head; i < min(head + RUN * stride, region.n); i += stride) {
      let limits = bounds$(region, i);
      let height = height$(region, search, i);
      let shifted = height - search.theta;
      let value = clamp(shifted, limits.x, limits.y);
      run += vec4f(value, abs(value), f32(shifted > limits.x && shifted < limits.y), limits.x);
      extremes = max(extremes, vec4f(limits.x - height, height - limits.x, 0.0, 0.0));
    }
    sums += run;
  }
  return select(sums, extremes, search.stage == EXTREMES);
}

fn advance$(region: Region, last: Search, reduced: vec4f) -> Search {
  var s = last;
  s.stage = SUMS;
  s.shift = 0.0;
  if (last.stage == EXTREMES) {
    // The outer limit is a θ below the root, or one above it.
    if (s.low == -HUGE) { s.low = -reduced.x - 2.0 * s.room; } else { s.high = reduced.y + 2.0 * s.room; }
  } else {
    let excess = reduced.x - region.total;
    let free = reduced.z;
    s.room = region.total - reduced.w;
    s.unit = reduced.y / max(free, 1.0);
    if (last.stage == INSIDE_TEST) {
      if (excess > 0.0) { s.theta = 0.0; } else { s.stage = DONE; }
      return s;
    }
    s.leftover = excess / max(free, 1.0);
    if (!(abs(excess) > 2e-5 * reduced.y)) { s.stage = DONE; return s; }
    if (excess > 0.0) { s.low = s.theta; } else { s.high = s.theta; }
    let newton = s.theta + s.leftover;
    if (free > 0.0 && newton > s.low && newton < s.high) { s.theta = newton; return s; }
    if (free > 0.0 && newton == s.theta) {
      s.low = s.theta;
      s.high = s.theta;
    }
    if (s.low == -HUGE || s.high == HUGE) { s.stage = EXTREMES; return s; }
  }
  let middle = 0.5 * s.low + 0.5 * s.high;
  if (middle > s.low && middle < s.high) { s.theta = middle; return s; }
  // When θ dwarfs the result, its last bit is too coarse: subtract it and solve again for the rest.
  let stage = select(SUMS, DONE, s.theta == 0.0);
  return Search(stage, 0.0, -HUGE, HUGE, s.theta, s.leftover, 0.0, s.unit, 0.0, s.removed + s.theta);
}

fn thresholded$(region: Region, search: Search, height: f32, i: u32) -> f32 {
  let limits = bounds$(region, i);
  // The max keeps a compiler from adding θ to the shift first, which would round it away.
  let shifted = max(height - search.shift, -HUGE) - search.theta;
  let free = shifted > limits.x && shifted < limits.y;
  return clamp(shifted - select(0.0, search.leftover, free), limits.x, limits.y);
}
