// matrix·vector for the long rows on software adapters, one a workgroup, so that none holds up its short neighbours.
@compute @workgroup_size(TEAM, PACK)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_id) local: vec3u,
) {
  let op = team_op(group, local);
  let member = local.x;
  let rows = due(op, op.listed);
  for (var k = group.x; k < rows; k += grid.x) {
    let row = starts[op.starts + op.n + 1u + k];
    let share = entries_product(op, starts[op.starts + row] + member, starts[op.starts + row + 1u], TEAM);
    let sum = team_sum(member, vec4f(share)).x;
    if (member == 0u) { out[op.out + row] = sum; }
  }
}
