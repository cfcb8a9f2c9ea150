// Projects onto {lower ≤ v ≤ upper, Σv = total}: a simplex, capped or shifted.
fn start$(region: Region) -> Search {
  return Search(SUMS, region.step * $table[region.entry + 6u], -HUGE, HUGE, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
}

fn bounds$(region: Region, i: u32) -> vec2f {
  return vec2f($lower[region.lower + i], $upper[region.upper + i]);
}

fn height$(region: Region, search: Search, i: u32) -> f32 {
  let height = $out[region.out + i] - search.shift;
  if (search.shift != 0.0) { $out[region.out + i] = height; }
  return height;
}

fn apply$(region: Region, search: Search, first: u32, stride: u32) {
  for (var i = first; i < region.n; i += stride) {
    $out[region.out + i] = thresholded$(region, search, $out[region.out + i], i);
  }
}
