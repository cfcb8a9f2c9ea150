// The matrix is stored in four planes, and plane r holds row r of every block. Invocations that take neighbouring
// blocks then read neighbouring vec4s, even where one band ends and the next begins, which suits hardware.
@group(0) @binding(3) var<storage, read> matrix: array<vec4f>;

fn block_at(op: Op, band: u32, quad: u32) -> mat4x4f {
  let at = op.matrix / 4u + band * op.quads + quad;
  let plane = op.bands * op.quads;
  return mat4x4f(matrix[at], matrix[at + plane], matrix[at + 2u * plane], matrix[at + 3u * plane]);
}
