// The matrix is stored block by block. A software adapter then needs one bounds check and cache line for 16 entries.
@group(0) @binding(3) var<storage, read> matrix: array<mat4x4f>;

fn block_at(op: Op, band: u32, quad: u32) -> mat4x4f {
  return matrix[op.matrix / 16u + band * op.quads + quad];
}
