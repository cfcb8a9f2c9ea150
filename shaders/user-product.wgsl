// Follows the user's code for an operator's two products, as user-gradient.wgsl follows that for two gradients.
struct SaddlepointOp { saddlepoint_n: u32, saddlepoint_second: u32, saddlepoint_conditional: u32 }

@group(0) @binding(0) var<storage, read> saddlepoint_ops: array<SaddlepointOp>;
@group(0) @binding(1) var<storage, read_write> saddlepoint_out: array<f32>;
@group(0) @binding(2) var<storage, read> v: array<f32>;

@compute @workgroup_size(64)
fn saddlepoint_main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) grid: vec3u) {
  let op = saddlepoint_ops[0];
  if (op.saddlepoint_conditional != 0u && saddlepoint_out[op.saddlepoint_n] == 0.0) { return; }
  for (var i = id.x; i < op.saddlepoint_n; i += grid.x * 64u) {
    if (op.saddlepoint_second == 0u) { saddlepoint_out[i] = multiply(i); } else { saddlepoint_out[i] = multiplyTransposed(i); }
  }
}
