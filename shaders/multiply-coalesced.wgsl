// matrix·vector for hardware. A workgroup stands on `span` quads by `depth` bands, and moves along one chunk of the
// columns. It thus takes many bands of a tall matrix at once, and only a part of one band of a wide one.
@compute @workgroup_size(TEAM)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_id) local: vec3u,
) {
  let op = ops[group.y];
  let member = local.x;
  let depth = TEAM / op.span;
  let strips = (op.bands + depth - 1u) / depth;
  let tasks = due(op, chunk_count(op, op.quads) * strips);
  let place = member % op.span;
  for (var task = group.x; task < tasks; task += grid.x) {
    let chunk = task / strips;
    let band = task % strips * depth + member / op.span;
    let inside = member < depth * op.span && band < op.bands;
    let first = chunk * op.perChunk;
    let end = select(0u, min(first + op.perChunk, op.quads), inside);
    let share = band_product(op, band, first + place, end, op.span);
    let sum = line_sum(member, share, inside, place, op.span, 1u);
    if (inside && place == 0u) { out[op.out / 4u + chunk * op.outQuads + band] = sum; }
    if (task + grid.x < tasks) { workgroupBarrier(); }
  }
}
