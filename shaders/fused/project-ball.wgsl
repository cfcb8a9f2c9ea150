// Projects v − push·center onto {‖· − center‖ ≤ radius}. $lower holds the centre.
// The host gives slack = 1 − ‖center‖²/radius² from Float64. With u = v/(1 + push), the point lies along u − center.
fn start$(region: Region) -> Search {
  return Search(EXTREMES, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0);
}

fn share$(region: Region, search: Search, first: u32, stride: u32) -> vec4f {
  var farthest = region.radius;
  var sums = vec4f();
  for (var i = first; i < region.n; i += stride) {
    let u = $out[region.out + i] / (1.0 + region.push) / search.unit;
    let c = $lower[region.lower + i] / search.unit;
    farthest = max(farthest, abs(u - c));
    if (search.stage == SUMS) { sums += vec4f((u - c) * (u - c), u * (u - 2.0 * c), 0.0, 0.0); }
  }
  return select(sums, vec4f(farthest), search.stage == EXTREMES);
}

fn advance$(region: Region, last: Search, reduced: vec4f) -> Search {
  var s = last;
  if (last.stage == EXTREMES) {
    // Squares are summed in this unit, so that none overflows.
    s.unit = max(reduced.x, 1e-30);
    s.stage = SUMS;
    return s;
  }
  let radius = region.radius / s.unit;
  s.reach = max(sqrt(reduced.x), 1e-18);
  // radius² − reach². With the origin near the sphere, the second form keeps a small u that the first would lose.
  s.room = select(radius * radius - reduced.x, region.slack * radius * radius - reduced.y, abs(region.slack) < 0.1);
  s.stage = DONE;
  return s;
}

fn apply$(region: Region, search: Search, first: u32, stride: u32) {
  let gain = 1.0 + region.push;
  let stretch = search.room / (search.reach * (region.radius / search.unit + search.reach));
  for (var i = first; i < region.n; i += stride) {
    let v = $out[region.out + i];
    let c = $lower[region.lower + i];
    var projected = c + region.radius * ((v / gain - c) / search.unit / search.reach);
    if (abs(region.slack) < 0.1 && stretch > -0.5) { projected = v / gain + stretch * (v / gain - c); }
    if (stretch >= region.push) { projected = v - region.push * c; }
    $out[region.out + i] = projected;
  }
}
