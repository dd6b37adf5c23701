// Confidence limits on the mean count, as [lower, upper]. The names are the contract's.

import { meanAtCdf, requireWholeCount } from "./distribution.js";
import { normalQuantile, requireAboveZero, requireAtLeastZero, requireProbability } from "./numerics.js";

function tailOf(confidence) {
  requireProbability(confidence);
  return (1 - confidence) / 2;
}

export function relative_sd(n, s) {
  requireAboveZero(n);
  requireAtLeastZero(s);
  return Math.sqrt(1 / n + s * s);
}

// Eq. 15.
export function pivot_limit(level, s) {
  requireAtLeastZero(s);
  const z = normalQuantile(level);
  return z + ((z * z - 1) * s) / 3;
}

// Eqs. 5 and 16. The lower limit is rearranged so that pivot × s = 1 is not 0/0.
export function limits_from_pivots(n, s, pivotLow, pivotHigh) {
  requireAtLeastZero(n, s);
  requireAboveZero(-pivotLow, pivotHigh);
  const top = (l) => 2 * n + l * l + Math.abs(l) * Math.sqrt(l * l + 4 * n + 4 * (s * n) ** 2);
  const headroom = 1 - (pivotLow * s) ** 2;
  return [(2 * n * n) / top(pivotHigh), headroom > 0 ? top(pivotLow) / (2 * headroom) : Infinity];
}

export function confidence_limits(n, s, confidence) {
  const tail = tailOf(confidence);
  return limits_from_pivots(n, s, pivot_limit(tail, s), pivot_limit(1 - tail, s));
}

// The positive means at which eq. 12 equals n, smallest first. Squaring adds roots, which are dropped.
export function meansAtSmoothQuantile(n, level, s) {
  const z = normalQuantile(level);
  const skew = (z * z - 1) / 6;
  const [slope, rest] = [1 + 2 * skew * s * s, n - skew];
  const linear = 2 * slope * rest + z * z;
  const root = Math.abs(z) * Math.sqrt(z * z + 4 * slope * rest + 4 * (s * rest) ** 2);
  const half = (linear + (linear < 0 ? -root : root)) / 2;
  return [(rest * rest) / half, half / (slope * slope - (z * s) ** 2)]
    .filter((mean) => mean > 0 && (rest - slope * mean) * z >= 0)
    .sort((one, other) => one - other);
}

// Eq. 14.
export function direct_limits(n, s, confidence) {
  requireAtLeastZero(n, s);
  const tail = tailOf(confidence);
  const upper = meansAtSmoothQuantile(n, tail, s).at(-1);
  if (upper === undefined) throw new RangeError("eq. 12 has no upper root");
  return [meansAtSmoothQuantile(n, 1 - tail, s)[0] ?? 0, upper];
}

// Eqs. A23 and A24.
export function poisson_limits(n, confidence) {
  requireAtLeastZero(n);
  const z = -normalQuantile(tailOf(confidence));
  const centre = Math.sqrt((z * z + 2) / 12 + n);
  return [Math.max(0, centre - z / 2) ** 2, (centre + z / 2) ** 2];
}

function invertedTails(n, s, confidence) {
  requireAtLeastZero(n, s);
  const tail = tailOf(confidence);
  return [n && meanAtCdf(n - 1, s, 1 - tail), meanAtCdf(n, s, tail)];
}

// Eq. A25, with its missing ½.
export function chi_square_limits(n, confidence) {
  if (n > 0 && n < 0.01) throw new RangeError("the count is too near 0");
  return invertedTails(n, 0, confidence);
}

export function exact_limits(n, s, confidence) {
  requireWholeCount(n);
  return invertedTails(n, s, confidence);
}
