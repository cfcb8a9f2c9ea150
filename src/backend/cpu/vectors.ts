export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function largest(v: Float64Array): number {
  let result = 0;
  for (let i = 0; i < v.length; i++) if (!(Math.abs(v[i]) <= result)) result = Math.max(result, Math.abs(v[i]));
  return result;
}

/** The 2-norm, also where the squares would overflow or underflow. */
export function norm(v: Float64Array): number {
  const squares = dot(v, v);
  if (squares > 1e-280 && squares < 1e280) return Math.sqrt(squares);
  const scale = largest(v);
  if (scale === 0 || !Number.isFinite(scale)) return scale;
  let sum = 0;
  for (let i = 0; i < v.length; i++) sum += (v[i] / scale) ** 2;
  return scale * Math.sqrt(sum);
}

/** out = a·u + b·v. Returns `out`. */
export function combine(out: Float64Array, a: number, u: Float64Array, b: number, v: Float64Array): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = a * u[i] + b * v[i];
  return out;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return combine(new Float64Array(a.length), 1, a, -1, b);
}

export function distance(a: Float64Array, b: Float64Array): number {
  return norm(difference(a, b));
}

export function scaled(factor: number, v: Float64Array): Float64Array {
  const out = new Float64Array(v.length);
  for (let i = 0; i < v.length; i++) out[i] = factor * v[i];
  return out;
}

export function sum(v: Float64Array): number {
  let total = 0;
  for (let i = 0; i < v.length; i++) total += v[i];
  return total;
}

export function entrywise(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) out[i] = a[i] * b[i];
  return out;
}

export function absolute(v: Float64Array): Float64Array {
  const out = new Float64Array(v.length);
  for (let i = 0; i < v.length; i++) out[i] = Math.abs(v[i]);
  return out;
}

export function concatenated(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length + b.length);
  out.set(a);
  out.set(b, a.length);
  return out;
}

/** Returns the least and the greatest entry. Both are NaN if any entry is. */
export function extremes(data: ArrayLike<number>): { readonly least: number; readonly greatest: number } {
  let least = Infinity;
  let greatest = -Infinity;
  for (let k = 0; k < data.length; k++) {
    const entry = data[k];
    if (entry >= least && entry <= greatest) continue;
    if (Number.isNaN(entry)) return { least: NaN, greatest: NaN };
    least = Math.min(least, entry);
    greatest = Math.max(greatest, entry);
  }
  return { least, greatest };
}

export function rangeOf(data: ArrayLike<number>): number {
  const { least, greatest } = extremes(data);
  return greatest - least;
}
