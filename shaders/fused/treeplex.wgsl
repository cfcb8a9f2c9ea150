// The probability of one of `count` choices: in proportion to its weight, or even if there is none to speak of.
fn share_of(weight: f32, total: f32, count: u32) -> f32 {
  return select(1.0 / f32(count), weight / max(total, 1e-30), total > 1e-30);
}
