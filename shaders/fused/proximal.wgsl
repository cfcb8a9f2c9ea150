// The proximal maps of src/backend/term.ts for one coordinate. src/backend/cpu/responses.ts is the CPU's form.

// Wright's omega function: the w with w + log w = t. One step of Fritsch's iteration refines Winitzki's estimate.
fn omega(t: f32) -> f32 {
  let small = exp(-abs(t));
  if (t < -4.0) { return small * (1.0 - small * (1.0 - small * (1.5 - small * 8.0 / 3.0))); }
  let softplus = max(t, 0.0) + log(1.0 + small);
  let w = softplus * (1.0 - log(1.0 + softplus) / (2.0 + softplus));
  let residual = t - w - log(w);
  let q = 2.0 * (1.0 + w) * (1.0 + w + residual * 2.0 / 3.0);
  return w + w * residual / (1.0 + w) * ((q - residual) / (q - 2.0 * residual));
}

// Returns the minimiser of h(u) + ½(u − v)², and its derivative in v.
fn proximal(v: f32, weight: f32) -> vec2f {
  if (abs(weight) < 1e-30) { return vec2f(v, 1.0); }
  if (weight < 0.0) {
    // The root is taken in this unit, so that no square overflows.
    let unit = max(abs(v), sqrt(-weight));
    let root = unit * sqrt((v / unit) * (v / unit) - 4.0 * (weight / unit) / unit);
    let half_sum = 0.5 * root + 0.5 * abs(v);
    let u = select(max(-weight / half_sum, 1e-37), half_sum, v > 0.0);
    return vec2f(u, u / root);
  }
  if (1e-9 * v > weight) { return vec2f(v, 1.0); }
  if (-0.005 * v > weight) { return vec2f(); }
  let w = omega(v / weight - 1.0 - log(weight));
  return vec2f(weight * w, w / (1.0 + w));
}
