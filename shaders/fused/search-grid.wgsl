// Runs a projection's passes over GROUPS workgroups, a dispatch each, for software adapters. A pass leaves its Search in
// 16 words of $passes, and four numbers from each workgroup after it.
fn save_search$(at: u32, s: Search) {
  var words = array(f32(s.stage), s.theta, s.low, s.high, s.shift, s.leftover, s.room, s.unit, s.reach, s.removed);
  for (var k = 0u; k < 10u; k++) { $passes[at + k] = words[k]; }
}

fn saved_search$(at: u32) -> Search {
  return Search(
    u32($passes[at]), $passes[at + 1u], $passes[at + 2u], $passes[at + 3u], $passes[at + 4u], $passes[at + 5u],
    $passes[at + 6u], $passes[at + 7u], $passes[at + 8u], $passes[at + 9u],
  );
}

fn grid_pass$(region: Region, search: Search, at: u32, group: u32, member: u32) {
  var due = region;
  if (search.stage == DONE) { due.n = 0u; }
  let share = share$(due, search, first_entry(region, group * TEAM + member, GROUPS * TEAM), GROUPS * TEAM);
  let reduced = team_reduce(member, share, search.stage == EXTREMES);
  if (member != 0u) { return; }
  for (var k = 0u; k < 4u; k++) { $passes[at + 16u + 4u * group + k] = reduced[k]; }
  if (group == 0u) { save_search$(at, search); }
}

// Returns the search after the pass at `at`. Every workgroup works it out alike, which saves a dispatch.
fn resume$(region: Region, at: u32, member: u32) -> Search {
  let search = saved_search$(at);
  let by_max = search.stage == EXTREMES;
  var share = vec4f(select(0.0, -HUGE, by_max));
  for (var group = member; group < GROUPS; group += TEAM) {
    let k = at + 16u + 4u * group;
    let part = vec4f($passes[k], $passes[k + 1u], $passes[k + 2u], $passes[k + 3u]);
    share = select(share + part, max(share, part), by_max);
  }
  let reduced = team_reduce(member, share, by_max);
  if (search.stage == DONE) { return search; }
  return advance$(region, search, reduced);
}

// One workgroup takes the passes that are still needed, which is seldom any.
fn finish$(region: Region, last: u32, at: u32, member: u32) {
  let search = search$(region, resume$(region, last, member), member);
  if (member == 0u) { save_search$(at, search); }
}
