// The matrix is stored row by row, so that neighbouring invocations read neighbouring vec4s, which suits hardware.
@group(0) @binding(3) var<storage, read> matrix: array<vec4f>;

fn block_at(tile: u32, quads: u32, band: u32, quad: u32) -> mat4x4f {
  let at = tile / 4u + 4u * band * quads + quad;
  return mat4x4f(matrix[at], matrix[at + quads], matrix[at + 2u * quads], matrix[at + 3u * quads]);
}
