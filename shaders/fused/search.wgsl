// Runs a projection's passes in one workgroup.
fn region$(call: Call, k: u32) -> Region {
  let entry = call.table + 8u * k;
  let start = u32($table[entry]);
  return Region(
    select(0u, u32($table[entry + 1u]), call.due), start, call.out + start, call.lower + start, call.upper + start, entry,
    $table[entry + 2u], $table[entry + 3u], $table[entry + 4u], call.step * $table[entry + 5u], call.step,
  );
}

// This is the only loop around share$, since compilers inline every call.
fn converge$(region: Region, so_far: Search, member: u32) -> Search {
  var search = so_far;
  // The loop's bound does not pass through workgroup memory, so that a miscompiled load cannot hang the machine.
  for (var count = 0u; count < MAX_PASSES; count++) {
    if (!team_uniform(member, region.n > 0u && search.stage != DONE)) { break; }
    let share = share$(region, search, first_entry(region, member, TEAM), TEAM);
    search = advance$(region, search, team_reduce(member, share, search.stage == EXTREMES));
  }
  return search;
}

fn search$(region: Region, so_far: Search, member: u32) -> Search {
  let search = converge$(region, so_far, member);
  // θ/step changes slowly, so the next search starts from it. All members must have read the old one first.
  team_sync();
  if (member == 0u && region.n > 0u && region.step > 0.0) { $table[region.entry + 6u] = search.theta / region.step; }
  team_sync();
  return search;
}

// Projects onto the regions first, first + stride, … before `end`.
fn project$(call: Call, first: u32, end: u32, stride: u32, member: u32) {
  for (var k = first; k < end; k += stride) {
    let region = region$(call, k);
    apply$(region, search$(region, start$(region), member), first_entry(region, member, TEAM), TEAM);
  }
}
