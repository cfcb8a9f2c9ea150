// Projection in place onto a run of coordinates: passes that each reduce the run to four numbers, then one that applies
// what they found. In the other files of a projection, $out and its like stand for buffers, and a closing $ keeps
// apart the copies of a function that one kernel holds. Each kind of region supplies:
//
//   start$(region) -> Search
//   share$(region, search, first, stride) -> vec4f      of the entries first, first + stride, …
//   advance$(region, search, reduced) -> Search
//   apply$(region, search, first, stride)
//
// For a long region on hardware, it also supplies the three functions that survey-ball.wgsl describes.

// Offsets of the vector, of the set's bounds and of its table of regions.
struct Call { out: u32, lower: u32, upper: u32, table: u32, step: f32, due: bool }

// A region's offsets point at its own first coordinate. `push` is step·pull, as src/backend/region.ts explains.
struct Region {
  n: u32, start: u32, out: u32, lower: u32, upper: u32, entry: u32,
  total: f32, radius: f32, slack: f32, push: f32, step: f32,
}

// These codes name the next pass. Only EXTREMES reduces by maximum.
const DONE = 0u;
const SUMS = 1u;
const EXTREMES = 2u;
const INSIDE_TEST = 3u;

// `unit` is the size of a typical entry. `shift` has yet to be subtracted from the heights, and `removed` sums all shifts.
struct Search {
  stage: u32, theta: f32, low: f32, high: f32, shift: f32, leftover: f32, room: f32, unit: f32, reach: f32, removed: f32,
}

const MAX_PASSES = 600u;
// Summing in runs of this many keeps the rounding of a long f32 sum from piling up.
const RUN = 128u;

// An invocation takes the same entries of a vector in every operation, so storage needs no barrier between them.
fn first_entry(region: Region, invocation: u32, stride: u32) -> u32 {
  return (invocation + stride - region.start % stride) % stride;
}
