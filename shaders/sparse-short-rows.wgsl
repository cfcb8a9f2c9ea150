// matrix·vector for the short rows on software adapters, one an invocation.
@compute @workgroup_size(WIDTH)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) grid: vec3u) {
  let op = ops[id.y];
  let rows = due(op, op.n);
  for (var row = id.x; row < rows; row += grid.x * WIDTH) {
    let first = starts[op.starts + row];
    let end = starts[op.starts + row + 1u];
    if (end - first <= op.shortLimit) { out[op.out + row] = entries_product(op, first, end, 1u); }
  }
}
