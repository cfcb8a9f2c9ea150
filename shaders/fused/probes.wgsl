// A survey tries TEAM values of θ at once, the probes. They lie on both sides of the expected θ, at distances that grow
// geometrically. The distances are evenly spaced bit patterns of f32, so that every kernel finds exactly the same ones.
struct Probes { center: f32, nearest: u32, spacing: u32 }

const MIDDLE = TEAM / 2u;
const OCTAVE = 8388608.0;
const MAX_ESTIMATES = 24u;
const LONGEST_REGION = 1u << 25u;

// The heights above the centre, and the two bounds, of the entries that a workgroup is surveying.
var<workgroup> surveyed: array<vec3f, TEAM>;

// Returns probe k, measured from the centre. The probes are in rising order.
fn probe_at(probes: Probes, k: u32) -> f32 {
  if (k == MIDDLE) { return 0.0; }
  let size = bitcast<f32>(probes.nearest + (max(k, MIDDLE) - min(k, MIDDLE) - 1u) * probes.spacing);
  return select(size, -size, k < MIDDLE);
}

// Returns the k for which θ lies between probes k and k + 1.
fn probe_before(probes: Probes, theta: f32) -> u32 {
  let bits = bitcast<u32>(abs(theta));
  let passed = select(0u, (bits - probes.nearest) / probes.spacing + 1u, bits >= probes.nearest);
  return select(min(MIDDLE + passed, TEAM - 2u), MIDDLE - 1u - min(passed, MIDDLE - 1u), theta < 0.0);
}

// A reading holds the sum of some entries' values at a probe, the sum of their magnitudes, and the numbers of them that
// are free and that are on their upper bound. From the readings a and b, which lie `after` below θ and `before` above
// it, this returns the sum at θ, a lower bound on the magnitudes, the number free, and a bound on the sum's error.
fn interpolate(a: vec4f, b: vec4f, after: f32, before: f32) -> vec4f {
  let freed = a.w - b.w;
  let floored = a.z + freed - b.z;
  let most_free = a.z + freed;
  let least_free = max(a.z - floored, 0.0);
  let along = after / (after + before);
  let chord = a.x + along * (b.x - a.x);
  // The sum is convex in θ if no entry leaves its upper bound, and concave if none reaches its lower bound.
  var high = select(min(a.x - least_free * after, b.x + most_free * before), chord, freed == 0.0);
  var low = select(max(a.x - most_free * after, b.x + least_free * before), chord, floored == 0.0);
  var free = a.z + along * (b.z - a.z);
  if (freed + floored == 1.0) {
    // With one kink, the sum follows the tangent at a, and then the tangent at b.
    low = select(low, high, freed == 1.0);
    high = low;
    free = select(b.z, a.z, (a.x - a.z * after < b.x + b.z * before) == (freed == 1.0));
  }
  let sum = 0.5 * (low + high);
  let magnitude = max(abs(sum), max(a.y - most_free * after, b.y - most_free * before));
  return vec4f(sum, magnitude, free, 0.5 * abs(high - low) + 2e-7 * max(a.y, b.y));
}
