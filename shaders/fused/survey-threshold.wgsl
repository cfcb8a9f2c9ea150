// Finds a long region's θ from one pass over it. Each workgroup takes a reading of its own entries at every probe, and
// the next dispatch runs the search of threshold.wgsl on those readings. Few of one workgroup's entries meet a bound
// between two probes near the centre, so the readings nearly always settle θ.
//
// $passes holds the probes in 4 words, then the readings. $history lasts from call to call. It holds θ/step, the
// distance of the nearest probe, the number of calls, and the number of them that the readings did not settle.
fn survey$(region: Region, history: u32, at: u32, group: u32, member: u32, stride: u32) {
  let start = start$(region);
  var center = region.step * $history[history];
  if (start.stage == INSIDE_TEST) { center = max(center, start.theta); }
  // The first call knows no scale, so its probes span 95 octaves. Later ones span 21.
  let is_first = $history[history + 1u] == 0.0;
  let nearest = select($history[history + 1u], 1e-14, is_first);
  let spacing = select(floor(OCTAVE / 3.0), 1.5 * OCTAVE, is_first);
  let theta = probe_at(Probes(center, bitcast<u32>(nearest), u32(spacing)), member);

  let end = region.start + region.n;
  var head = region.start - region.start % stride + group * TEAM;
  var reading = vec4f();
  for (var count = 0u; count <= LONGEST_REGION / TEAM; count++) {
    if (!team_uniform(member, region.n > 0u && head < end)) { break; }
    if (head + member >= region.start && head + member < end) {
      let i = head + member - region.start;
      surveyed[member] = vec3f(height$(region, start, i) - center, bounds$(region, i));
    }
    workgroupBarrier();
    var run = vec4f();
    for (var k = max(head, region.start) - head; k < min(end - head, TEAM); k++) {
      let entry = surveyed[k];
      let shifted = entry.x - theta;
      let value = clamp(shifted, entry.y, entry.z);
      let raised = f32(shifted > entry.y);
      let capped = raised * f32(shifted >= entry.z);
      run += vec4f(value, abs(value), raised - capped, capped);
    }
    reading += run;
    head += stride;
  }
  // The other workgroups have no entries if the first has taken them all, but their readings are still added up.
  if (region.n > 0u || stride == TEAM) {
    for (var k = 0u; k < 4u; k++) { $passes[at + 4u * (1u + group * TEAM + member) + k] = reading[k]; }
  }
  if (group == 0u && member == 0u) {
    $passes[at] = center;
    $passes[at + 1u] = nearest;
    $passes[at + 2u] = spacing;
  }
}

fn reading$(at: u32, group: u32, probe: u32) -> vec4f {
  let k = at + 4u * (1u + group * TEAM + probe);
  return vec4f($passes[k], $passes[k + 1u], $passes[k + 2u], $passes[k + 3u]);
}

// Returns a search that is done, or else the one to start from on the entries themselves.
fn conclude$(region: Region, at: u32, member: u32) -> Search {
  let probes = Probes($passes[at], bitcast<u32>($passes[at + 1u]), u32($passes[at + 2u]));
  var start = start$(region);
  var s = Search(SUMS, 0.0, probe_at(probes, 0u), probe_at(probes, TEAM - 1u), 0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
  if (start.stage == INSIDE_TEST && start.theta - probes.center >= s.low) {
    s.stage = INSIDE_TEST;
    s.low = start.theta - probes.center;
    s.theta = s.low;
  }
  if (region.n == 0u) { s.stage = DONE; }
  var sums = vec4f();
  for (var count = 0u; count < MAX_ESTIMATES; count++) {
    if (!team_uniform(member, s.stage != DONE && s.shift == 0.0)) { break; }
    let k = probe_before(probes, s.theta);
    let after = s.theta - probe_at(probes, k);
    let before = probe_at(probes, k + 1u) - s.theta;
    var share = vec4f();
    for (var group = member; group < GROUPS; group += TEAM) {
      share += interpolate(reading$(at, group, k), reading$(at, group, k + 1u), after, before);
    }
    sums = team_sum(member, share);
    s = advance$(region, s, sums);
  }
  // Subtracting a centre that is far from θ rounds the heights, which counts as error too.
  let error = sums.w + 1e-7 * abs(s.theta) * sums.z;
  if (region.n == 0u || (s.stage == DONE && error <= 1e-5 * sums.y)) {
    s.shift = probes.center;
    s.removed = probes.center;
    return s;
  }
  if (start.stage == SUMS) { start.theta = probes.center + select(0.0, s.theta, s.stage == DONE); }
  return start;
}

// Finishes a search that the readings did not settle, and leaves the next call its centre and scale.
fn settle$(region: Region, concluded: Search, history: u32, at: u32, group: u32, member: u32) -> Search {
  let search = converge$(region, concluded, member);
  if (group == 0u && member == 0u && region.n > 0u) {
    let theta = search.removed + search.theta;
    if (region.step > 0.0) { $history[history] = theta / region.step; }
    let scale = max(search.unit, abs(theta - $passes[at]) / 8.0);
    if (scale > 0.0) { $history[history + 1u] = clamp(scale / 16384.0, 1e-30, 1e20); }
    $history[history + 2u] += 1.0;
    $history[history + 3u] += f32(concluded.stage != DONE);
  }
  return search;
}
