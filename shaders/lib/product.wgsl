// Every product kernel includes this file. It leaves plain sums in `out`, which a fused kernel scales and adds up.
@group(0) @binding(1) var<storage, read> condition: array<f32>;

// Returns the number of tasks, which is 0 if the product's condition does not hold.
fn due(op: Op, tasks: u32) -> u32 {
  return select(0u, tasks, condition[op.condition] != 0.0);
}
