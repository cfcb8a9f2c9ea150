import type { Solution } from '../solve/types.js';

/** More digits than this would show rounding noise. */
const MOST_DIGITS = 14;
/** A number whose error the certificate does not bound is shown to this many digits. */
const PLAIN_DIGITS = 4;
/** A gap above this share of the value leaves so few digits that it is shown beside them. */
const NOTABLE_SHARE = 1e-3;
/** A value within so small a gap of 0 is shown as a plain 0. */
const NEGLIGIBLE_GAP = 1e-6;

export function formatDigits(value: number, digits: number = PLAIN_DIGITS): string {
  return String(Number(value.toPrecision(digits)));
}

/** Keeps enough digits to tell apart numbers that lie within `spread` of each other, whatever offset they share. */
export function formatAmong(value: number, spread: number): string {
  const place = Math.floor(Math.log10(Math.min(spread * 10 ** (1 - PLAIN_DIGITS), 1)));
  const digits = Math.floor(Math.log10(Math.abs(value))) - place + 1;
  return formatDigits(value, digits > PLAIN_DIGITS ? Math.min(digits, MOST_DIGITS) : PLAIN_DIGITS);
}

/** Rounds at the decimal place of the error, so that only the last digit is in doubt. */
export function formatWithin(value: number, error: number): string {
  if (value === 0 || !Number.isFinite(value)) return formatDigits(value);
  const place = Math.ceil(Math.log10(error));
  const digits = Math.floor(Math.log10(Math.abs(value))) - place + 1;
  if (digits >= 1) return formatDigits(value, Math.min(digits, MOST_DIGITS));
  // A value below its own error is 0 as far as is known; one above it keeps a digit.
  return Math.abs(value) <= error ? '0' : formatDigits(value, 1);
}

/** A solution's value for people: the digits that its gap vouches for, and the gap beside them if those are few. */
export function formatValue(value: number, { certificate, tolerance, status }: Solution): string {
  const converged = status === 'converged';
  if (certificate.kind !== 'gap') {
    return converged ? formatDigits(value, 6) : `about ${formatDigits(value, 2)} (its error is unknown)`;
  }
  const gap = certificate.value;
  const isZero = Math.abs(value) <= gap && gap <= NEGLIGIBLE_GAP;
  if (!converged || (!isZero && gap > NOTABLE_SHARE * Math.abs(value))) {
    // Even a value far below its gap keeps a digit: it is still the best estimate.
    return `${formatWithin(value, Math.min(gap / 10, Math.abs(value) / 2))} ± ${formatBound(gap)}`;
  }
  // Past ten digits, only those that the tolerance asks for are worth reading.
  return formatWithin(value, Math.max(gap, Math.min(1e-10 * Math.abs(value), tolerance)));
}

/** Formats a bound to two digits, rounded up, so that it is still a bound. */
export function formatBound(bound: number): string {
  if (bound === 0 || !Number.isFinite(bound)) return String(bound);
  const nearest = Number(bound.toPrecision(2));
  const up = nearest >= bound ? nearest : nearest + 10 ** (Math.floor(Math.log10(nearest)) - 1);
  return up >= 0.01 && up < 1e4 ? formatDigits(up, 2) : up.toExponential(1).replace('.0e', 'e');
}

export function formatWork(gradients: number, seconds: number): string {
  const whole = Math.ceil(gradients);
  return `${whole.toLocaleString('en')} gradient${whole === 1 ? '' : 's'}, ${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
}
