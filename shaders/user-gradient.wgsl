// Follows the user's code, so that compile errors carry the user's line numbers. The prefix keeps names apart.
// A condition, if there is one, follows the n entries of `out`: a binding for it would be one less for the user.
struct SaddlepointOp { saddlepoint_n: u32, saddlepoint_second: u32, saddlepoint_conditional: u32 }

@group(0) @binding(0) var<storage, read> saddlepoint_ops: array<SaddlepointOp>;
@group(0) @binding(1) var<storage, read_write> saddlepoint_out: array<f32>;
@group(0) @binding(2) var<storage, read> x: array<f32>;
@group(0) @binding(3) var<storage, read> y: array<f32>;

@compute @workgroup_size(64)
fn saddlepoint_main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) grid: vec3u) {
  let op = saddlepoint_ops[0];
  if (op.saddlepoint_conditional != 0u && saddlepoint_out[op.saddlepoint_n] == 0.0) { return; }
  for (var i = id.x; i < op.saddlepoint_n; i += grid.x * 64u) {
    if (op.saddlepoint_second == 0u) { saddlepoint_out[i] = gradX(i); } else { saddlepoint_out[i] = gradY(i); }
  }
}
