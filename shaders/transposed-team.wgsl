// matrixᵀ·vector for hardware. A workgroup sums SPAN neighbouring quads of columns over one chunk of rows, DEPTH bands
// at a time, so that few chunks are left to add up.
const DEPTH = TEAM / SPAN;

var<workgroup> shares: array<vec4f, TEAM>;

@compute @workgroup_size(SPAN, DEPTH)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_id) local: vec3u,
) {
  let op = ops[group.y];
  let strips = (op.quads + SPAN - 1u) / SPAN;
  let tasks = due(op, chunk_count(op) * strips);
  for (var task = group.x; task < tasks; task += grid.x) {
    let chunk = task / strips;
    let first = chunk * op.bandsPerChunk;
    let quad = task % strips * SPAN + local.x;
    let end = select(0u, min(first + op.bandsPerChunk, op.bands), quad < op.quads);
    var sum = vec4f();
    for (var band = first + local.y; band < end; band += DEPTH) {
      sum += block_at(op.matrix, op.quads, band, quad) * vector[op.vector / 4u + band];
    }
    shares[local.y * SPAN + local.x] = sum;
    workgroupBarrier();
    if (local.y == 0u && quad < op.quads) {
      for (var k = 1u; k < DEPTH; k++) { sum += shares[k * SPAN + local.x]; }
      out[op.out / 4u + chunk * op.outQuads + quad] = sum;
    }
    workgroupBarrier();
  }
}
