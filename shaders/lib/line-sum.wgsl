// Sums along each line of a workgroup whose members stand in a rectangle.
var<workgroup> shares: array<vec4f, TEAM>;

// The member is number `place` of the `count` in its line, which are `stride` members apart, unless it is not `inside`
// the rectangle. Number 0 gets the sum. A barrier must come between one call and the next.
fn line_sum(member: u32, share: vec4f, inside: bool, place: u32, count: u32, stride: u32) -> vec4f {
  shares[member] = share;
  workgroupBarrier();
  var sum = share;
  if (count > FAN) {
    if (inside && place < FAN) {
      for (var k = FAN; place + k < count; k += FAN) { sum += shares[member + k * stride]; }
      shares[member] = sum;
    }
    workgroupBarrier();
  }
  if (inside && place == 0u) {
    for (var k = 1u; k < min(count, FAN); k++) { sum += shares[member + k * stride]; }
  }
  return sum;
}
