// What every product has. It leaves plain sums in `out`; the fused kernel after it scales them and adds them up.
@group(0) @binding(1) var<storage, read> condition: array<f32>;

// The tasks to do: none if the product's condition does not hold.
fn due(op: Op, tasks: u32) -> u32 {
  return select(0u, tasks, condition[op.condition] != 0.0);
}
