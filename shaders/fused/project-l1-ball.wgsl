// Projects v − push·sign(center) onto {‖· − center‖₁ ≤ radius}. $lower holds the centre, and $upper is workspace.
// It works with the growth of each |· − centerᵢ| from its value at the origin, so a small v is never added to a large
// centre. The growths may sum to total = radius − ‖center‖₁, which the host gives from Float64.
fn start$(region: Region) -> Search {
  return Search(INSIDE_TEST, -region.push, -HUGE, HUGE, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
}

fn bounds$(region: Region, i: u32) -> vec2f {
  return vec2f(-abs($lower[region.lower + i]), HUGE);
}

// The growth less `push`, and the side of the centre on which the coordinate lands.
fn growth_and_side$(region: Region, i: u32) -> vec2f {
  let v = $out[region.out + i];
  let c = $lower[region.lower + i];
  if (c == 0.0) { return vec2f(abs(v) - region.push, sign(v)); }
  let side = -sign(c);
  let crossing = -side * v - 2.0 * (abs(c) + region.push);
  return select(vec2f(crossing, -side), vec2f(side * v, side), side * v >= crossing);
}

fn height$(region: Region, search: Search, i: u32) -> f32 {
  var height = $upper[region.upper + i] - search.shift;
  if (search.stage == INSIDE_TEST) { height = growth_and_side$(region, i).x; }
  $upper[region.upper + i] = height;
  return height;
}

fn apply$(region: Region, search: Search, first: u32, stride: u32) {
  for (var i = first; i < region.n; i += stride) {
    let c = $lower[region.lower + i];
    let side = growth_and_side$(region, i).y;
    let growth = thresholded$(region, search, $upper[region.upper + i], i);
    $out[region.out + i] = side * growth + select(0.0, 2.0 * c, side * c > 0.0);
  }
}
