// matrixᵀ·vector for hardware. A workgroup stands on `span` quads by `depth` bands, and moves down one chunk of the rows.
@compute @workgroup_size(TEAM)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_id) local: vec3u,
) {
  let op = ops[group.y];
  let member = local.x;
  let depth = TEAM / op.span;
  let strips = (op.quads + op.span - 1u) / op.span;
  let tasks = due(op, chunk_count(op, op.bands) * strips);
  let place = member / op.span;
  for (var task = group.x; task < tasks; task += grid.x) {
    let chunk = task / strips;
    let quad = task % strips * op.span + member % op.span;
    let inside = place < depth && quad < op.quads;
    let first = chunk * op.perChunk;
    let end = select(0u, min(first + op.perChunk, op.bands), inside);
    var share = vec4f();
    for (var band = first + place; band < end; band += depth) {
      share += block_at(op, band, quad) * vector[op.vector / 4u + band];
    }
    let sum = line_sum(member, share, inside, place, depth, op.span);
    if (inside && place == 0u) { out[op.out / 4u + chunk * op.outQuads + quad] = sum; }
    if (task + grid.x < tasks) { workgroupBarrier(); }
  }
}
