// This file parses decimals straight from ASCII. It rounds as Number() does, and is several times quicker.

const [PLUS, MINUS, POINT, ZERO, LOWER_E] = [43, 45, 46, 48, 101];
/** A whole number below this can take one more digit and stay exact. */
const EXACT_ROOM = 9e14;
/** The powers of ten that a Float64 holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** Stores in `out[index]` the number at `start`, or NaN if it cannot be rounded surely. Returns where it ends. */
export function scanDecimal(bytes: Uint8Array, start: number, out: Float64Array, index: number): number {
  let at = start;
  const sign = bytes[at] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[at] === PLUS) at++;
  const first = at;
  let point = -1;
  // The digits are high·10^lowDigits + low.
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  for (; at < bytes.length; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) {
      if (digit !== POINT - ZERO || point >= 0) break;
      point = at;
    } else if (high < EXACT_ROOM) {
      high = 10 * high + digit;
    } else {
      low = 10 * low + digit;
      lowDigits++;
    }
  }
  let places = point < 0 ? 0 : at - point - 1;
  let hasDigits = at - first > (point < 0 ? 0 : 1);
  if (at < bytes.length && (bytes[at] | 32) === LOWER_E) {
    const direction = bytes[++at] === MINUS ? -1 : 1;
    if (direction < 0 || bytes[at] === PLUS) at++;
    let exponent = 0;
    hasDigits &&= (bytes[at] - ZERO) >>> 0 <= 9 && at < bytes.length;
    for (; at < bytes.length && (bytes[at] - ZERO) >>> 0 <= 9; at++) exponent = 10 * exponent + bytes[at] - ZERO;
    places -= direction * exponent;
  }
  if (!hasDigits || Math.abs(places) >= POWERS.length || lowDigits > 9) out[index] = NaN;
  else if (lowDigits === 0) out[index] = sign * (places < 0 ? high * POWERS[-places] : high / POWERS[places]);
  else out[index] = places < 0 ? NaN : sign * quotient(high, POWERS[lowDigits], low, POWERS[places]);
  return at;
}

/** Rounds (high·shift + low)/divisor correctly, or gives NaN if it lies too near the middle of two Float64s. */
function quotient(high: number, shift: number, low: number, divisor: number): number {
  const top = high * shift;
  const rough = top / divisor;
  const rest = top - rough * divisor - productError(rough, divisor) + (productError(high, shift) + low);
  const correction = rest / divisor;
  const doubt = 1e-24 * rough;
  return rough + (correction - doubt) === rough + (correction + doubt) ? rough + correction : NaN;
}

/** a·b less its rounded value (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function upperHalf(value: number): number {
  const spread = (2 ** 27 + 1) * value;
  return spread - (spread - value);
}
