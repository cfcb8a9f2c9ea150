// Reductions over the TEAM invocations of a workgroup. All of them get the result, as a uniform value.
var<workgroup> shares: array<vec4f, TEAM>;
var<workgroup> verdict: u32;

fn team_op(group: vec3u, local: vec3u) -> Op { return ops[group.y]; }

fn team_reduce(member: u32, share: vec4f, by_max: bool) -> vec4f {
  shares[member] = share;
  workgroupBarrier();
  // Two rounds, each of about √TEAM additions, need far fewer barriers than halving does.
  var own = share;
  if (member < FAN) {
    for (var k = member + FAN; k < TEAM; k += FAN) { own = select(own + shares[k], max(own, shares[k]), by_max); }
    shares[member] = own;
  }
  if (FAN > 1u) {
    workgroupBarrier();
    if (member == 0u) {
      for (var k = 1u; k < FAN; k++) { own = select(own + shares[k], max(own, shares[k]), by_max); }
      shares[0] = own;
    }
  }
  return workgroupUniformLoad(&shares[0]);
}

fn team_sum(member: u32, share: vec4f) -> vec4f { return team_reduce(member, share, false); }

// A value that all members have, in a form that lets the compiler allow barriers under it.
fn team_uniform(member: u32, common_value: bool) -> bool {
  if (member == 0u) { verdict = u32(common_value); }
  return workgroupUniformLoad(&verdict) != 0u;
}

// Orders the members' accesses to storage.
fn team_sync() { storageBarrier(); }
