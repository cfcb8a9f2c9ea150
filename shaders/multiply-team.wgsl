// matrix·vector with four rows a workgroup, for rows too long for one invocation of a software adapter.
@compute @workgroup_size(TEAM, PACK)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_id) local: vec3u,
) {
  let op = team_op(group, local);
  let member = local.x;
  let bands = due(op, op.bands);
  for (var band = group.x; band < bands; band += grid.x) {
    let sum = team_sum(member, band_product(op, band, member, op.quads, TEAM));
    if (member == 0u) { out[op.out / 4u + band] = sum; }
  }
}
