// A tile of the matrix, padded with zeros to `bands` × `quads` blocks of 4×4. A library for its layout supplies
// block_at, whose columns are the block's rows. A product gives a row of sums, `outQuads` long, for each chunk of
// `perChunk` quads, or of as many bands if it is transposed.
struct Op {
  condition: u32, out: u32, matrix: u32, vector: u32, quads: u32, bands: u32, perChunk: u32, outQuads: u32, span: u32,
}

@group(0) @binding(2) var<storage, read_write> out: array<vec4f>;
@group(0) @binding(4) var<storage, read> vector: array<vec4f>;

// One band of 4 rows times the vector, over the quads first, first + stride, … before `end`.
fn band_product(op: Op, band: u32, first: u32, end: u32, stride: u32) -> vec4f {
  let start = op.vector / 4u;
  var sum = vec4f();
  for (var quad = first; quad < end; quad += stride) {
    sum += vector[start + quad] * block_at(op, band, quad);
  }
  return sum;
}

fn chunk_count(op: Op, length: u32) -> u32 {
  return (length + op.perChunk - 1u) / op.perChunk;
}
