// matrixᵀ·vector with no barriers: the shape for software adapters. An invocation sums two quads of columns, which
// share the loads of the vector, over one chunk of rows.
@compute @workgroup_size(WIDTH)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) grid: vec3u) {
  let op = ops[id.y];
  let quads = op.quads;
  let strips = (quads + 1u) / 2u;
  let start = op.vector / 4u;
  let tasks = due(op, chunk_count(op, op.bands) * strips);
  for (var task = id.x; task < tasks; task += grid.x * WIDTH) {
    let chunk = task / strips;
    let first = chunk * op.perChunk;
    let end = min(first + op.perChunk, op.bands);
    let quad = task % strips * 2u;
    let twin = min(quad + 1u, quads - 1u);
    var sum = vec4f();
    var twinSum = vec4f();
    for (var band = first; band < end; band++) {
      let weights = vector[start + band];
      sum += block_at(op, band, quad) * weights;
      twinSum += block_at(op, band, twin) * weights;
    }
    let row = op.out / 4u + chunk * op.outQuads;
    out[row + quad] = sum;
    out[row + twin] = twinSum;
  }
}
