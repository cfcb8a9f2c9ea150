// A sample's loss, and its derivative in the score.
const LOGISTIC = 0u;
const SQUARED = 1u;

fn value_and_slope(loss: u32, score: f32, label: f32) -> vec2f {
  if (loss == SQUARED) { return vec2f(0.5 * (score - label) * (score - label), score - label); }
  let margin = label * score;
  let small = exp(-abs(margin));
  let falling = select(1.0, small, margin > 0.0) / (1.0 + small);
  if (loss == LOGISTIC) {
    // WGSL has no log1p, and near 1 its log is accurate only in absolute terms.
    let log1p = select(log(1.0 + small), small * (1.0 - small * (0.5 - small / 3.0)), small < 0.01);
    return vec2f(max(-margin, 0.0) + log1p, -label * falling);
  }
  return vec2f(falling, -label * small / ((1.0 + small) * (1.0 + small)));
}
