// A block of CSR rows. `starts` holds its n + 1 row starts, then a list of `listed` items: for hardware its segments,
// and for software the numbers of its rows that are longer than `shortLimit`.
struct Op {
  condition: u32, n: u32, out: u32, starts: u32, entries: u32, vector: u32, shortLimit: u32, listed: u32,
}

struct Entry { column: u32, value: f32 }

@group(0) @binding(2) var<storage, read_write> out: array<f32>;
@group(0) @binding(3) var<storage, read> starts: array<u32>;
@group(0) @binding(4) var<storage, read> entries: array<Entry>;
@group(0) @binding(5) var<storage, read> vector: array<f32>;

// The entries first, first + stride, … before `end`, times the vector.
fn entries_product(op: Op, first: u32, end: u32, stride: u32) -> f32 {
  var sum = 0.0;
  for (var k = first; k < end; k += stride) {
    let entry = entries[op.entries / 2u + k];
    sum += entry.value * vector[op.vector + entry.column];
  }
  return sum;
}
