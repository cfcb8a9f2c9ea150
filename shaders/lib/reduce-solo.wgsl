// A team of one, for short vectors on software adapters, where a barrier costs more than the sum.
// A workgroup holds PACK such teams, to fill the processor's SIMD lanes. Those left over get an Op of zeros.
fn team_op(group: vec3u, local: vec3u) -> Op { return ops[group.y * PACK + local.y]; }

fn team_reduce(member: u32, share: vec4f, by_max: bool) -> vec4f { return share; }
fn team_sum(member: u32, share: vec4f) -> vec4f { return share; }
fn team_uniform(member: u32, common_value: bool) -> bool { return common_value; }
fn team_sync() {}
