// matrix·vector for hardware. A workgroup reads a segment of the entries in their stored order, whatever rows they are
// in, and only then adds up the products by row. A segment is at most TEAM whole rows with at most SEGMENT entries, or
// a piece of one row. Its words in the list are its first row, its first entry, and where in `out` its sums go.
var<workgroup> products: array<f32, SEGMENT>;

@compute @workgroup_size(TEAM)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) grid: vec3u,
  @builtin(local_invocation_id) local: vec3u,
) {
  let op = ops[group.y];
  let member = local.x;
  let segments = due(op, op.listed);
  for (var segment = group.x; segment < segments; segment += grid.x) {
    let at = op.starts + op.n + 1u + 3u * segment;
    let top = starts[at];
    let first = starts[at + 1u];
    let rows = max(starts[at + 3u] - top, 1u);
    let end = starts[at + 4u];
    let filled = min(end - first, SEGMENT);
    for (var k = member; k < filled; k += TEAM) { products[k] = entries_product(op, first + k, end, SEGMENT); }
    workgroupBarrier();
    let span = TEAM / rows;
    let row = member / span;
    let place = member % span;
    var share = 0.0;
    if (row < rows) {
      let own = op.starts + top + row;
      let last = min(starts[own + 1u] - first, filled);
      for (var k = max(starts[own], first) - first + place; k < last; k += span) { share += products[k]; }
    }
    let sum = line_sum(member, vec4f(share), row < rows, place, span, 1u).x;
    if (row < rows && place == 0u) { out[op.out + starts[at + 2u] + row] = sum; }
  }
}
