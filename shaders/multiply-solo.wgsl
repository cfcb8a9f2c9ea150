// matrix·vector with four rows an invocation and no barriers: the shape for software adapters.
@compute @workgroup_size(WIDTH)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) grid: vec3u) {
  let op = ops[id.y];
  let bands = due(op, op.bands);
  for (var band = id.x; band < bands; band += grid.x * WIDTH) {
    out[op.out / 4u + band] = band_product(op, band, 0u, op.quads, 1u);
  }
}
