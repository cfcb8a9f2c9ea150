// Finds a long region's distance from its centre in one pass. Each workgroup sums squares in a unit of its own, and
// leaves the unit and the two sums in 4 words of $passes.
fn survey$(region: Region, history: u32, at: u32, group: u32, member: u32, stride: u32) {
  let first = first_entry(region, group * TEAM + member, stride);
  let start = start$(region);
  let search = advance$(region, start, team_reduce(member, share$(region, start, first, stride), true));
  let sums = team_sum(member, share$(region, search, first, stride));
  if (member != 0u) { return; }
  $passes[at + 4u * group] = search.unit;
  $passes[at + 4u * group + 1u] = sums.x;
  $passes[at + 4u * group + 2u] = sums.y;
}

// In the next dispatch, every workgroup works out the same search from the survey.
fn conclude$(region: Region, at: u32, member: u32) -> Search {
  var unit = 0.0;
  for (var group = member; group < GROUPS; group += TEAM) { unit = max(unit, $passes[at + 4u * group]); }
  let search = advance$(region, start$(region), team_reduce(member, vec4f(unit), true));
  var share = vec4f();
  for (var group = member; group < GROUPS; group += TEAM) {
    let k = at + 4u * group;
    let ratio = $passes[k] / search.unit;
    share += ratio * ratio * vec4f($passes[k + 1u], $passes[k + 2u], 0.0, 0.0);
  }
  return advance$(region, search, team_sum(member, share));
}

// If a concluded search is not done, the first workgroup finishes it here. A ball's search is always done.
fn settle$(region: Region, concluded: Search, history: u32, at: u32, group: u32, member: u32) -> Search {
  return concluded;
}
