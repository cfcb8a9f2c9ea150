// The functions of src/backend/entrywise.ts. None may overflow, since a compiler may assume that nothing does.
fn of_offZero(a: f32) -> f32 { return select(a, 1e-12, a == 0.0); }

fn of_plus(a: f32, b: f32) -> f32 { return a + b; }
fn of_times(a: f32, b: f32) -> f32 { return a * b; }
fn of_square(a: f32) -> f32 { return a * a; }
fn of_reciprocal(a: f32) -> f32 { return 1.0 / of_offZero(a); }
fn of_sqrt(a: f32) -> f32 { return sqrt(max(a, 0.0)); }
fn of_exp(a: f32) -> f32 { return exp(min(a, 80.0)); }
fn of_clip(a: f32, b: f32) -> f32 { return min(max(a, -b), b); }

// Near 1, WGSL's log is accurate only in absolute terms.
fn log_near_one(d: f32) -> f32 {
  let s = d / (2.0 + d);
  return 2.0 * s * (1.0 + s * s * (1.0 / 3.0 + s * s * (0.2 + s * s / 7.0)));
}

fn of_log(a: f32) -> f32 {
  return select(log(of_offZero(max(a, 0.0))), log_near_one(clamp(a - 1.0, -0.5, 0.5)), abs(a - 1.0) < 0.25);
}

// WGSL's pow takes only a positive base.
fn of_power(a: f32, b: f32) -> f32 {
  let size = of_exp(b * of_log(abs(a)));
  let is_odd = fract(0.5 * b) == 0.5;
  return select(select(size, -size, a < 0.0 && is_odd), 0.0, a == 0.0 && b > 0.0);
}

fn of_huber(a: f32, b: f32) -> f32 {
  let near = min(abs(a), b);
  return near * (abs(a) - 0.5 * near);
}

// WGSL's sin and cos may be off by 2⁻¹¹, so these are series on a quarter turn.
fn sine_after(a: f32, quarters: i32) -> f32 {
  let turns = round(a * 0.63661977);
  let r = (a - turns * 1.5703125) - turns * 4.8382679e-4;
  let q = r * r;
  let sine = r * (1.0 - q / 6.0 * (1.0 - q / 20.0 * (1.0 - q / 42.0 * (1.0 - q / 72.0))));
  let cosine = 1.0 - q / 2.0 * (1.0 - q / 12.0 * (1.0 - q / 30.0 * (1.0 - q / 56.0)));
  let k = i32(turns) + quarters;
  return select(sine, cosine, (k & 1) == 1) * select(1.0, -1.0, (k & 2) == 2);
}

fn of_sin(a: f32) -> f32 { return sine_after(a, 0); }
fn of_cos(a: f32) -> f32 { return sine_after(a, 1); }

fn of_sigmoid(a: f32) -> f32 {
  let small = exp(-abs(a));
  return select(small, 1.0, a > 0.0) / (1.0 + small);
}

fn of_tanh(a: f32) -> f32 {
  let small = exp(-2.0 * abs(a));
  let q = min(a * a, 1.0);
  let series = a * (1.0 - q * (1.0 / 3.0 - q * (2.0 / 15.0 - q * 17.0 / 315.0)));
  return select(sign(a) * (1.0 - small) / (1.0 + small), series, q < 0.04);
}

fn of_softplus(a: f32) -> f32 {
  let small = exp(-abs(a));
  return max(a, 0.0) + select(log(1.0 + small), log_near_one(small), small < 0.25);
}

fn of_logaddexp(a: f32, b: f32) -> f32 { return max(a, b) + of_softplus(-abs(a - b)); }

fn of_logisticLoss(a: f32, b: f32) -> f32 { return of_softplus(-a * b); }
fn of_logisticSlope(a: f32, b: f32, weight: f32) -> f32 { return -weight * b * of_sigmoid(-a * b); }
fn of_squaredLoss(a: f32, b: f32) -> f32 { return 0.5 * of_square(a - b); }
fn of_squaredSlope(a: f32, b: f32, weight: f32) -> f32 { return weight * (a - b); }
fn of_sigmoidLoss(a: f32, b: f32) -> f32 { return of_sigmoid(-a * b); }
fn of_sigmoidSlope(a: f32, b: f32, weight: f32) -> f32 { return -weight * b * of_sigmoid(a) * of_sigmoid(-a); }
