// The negative binomial distribution of a count (eqs. 11, A1 and A3). v is s², and 0 is Poisson.

import { bisect, deviance, requireAtLeastZero, requireProbability, stirlingError } from "./numerics.js";

// Eq. A1 with its large logarithms cancelled by hand, so that large counts and a tiny s keep their digits.
function term(n, mean, v) {
  if (mean === 0) return n === 0 ? 1 : 0;
  if (n === 0) return Math.exp(v ? -Math.log1p(mean * v) / v : -mean);
  const scale = (1 + n * v) / (1 + mean * v);
  const gap = (n - mean) / (1 + mean * v);
  let exponent = -stirlingError(n) - deviance(n, mean * scale, gap);
  if (v) exponent += stirlingError(n + 1 / v) - stirlingError(1 / v) - deviance(1 / v, scale / v, -gap);
  return Math.exp(exponent) / Math.sqrt(2 * Math.PI * n * (1 + n * v));
}

// Pr[count = k + 1] / Pr[count = k].
const growth = (k, mean, v) => (mean * (1 + k * v)) / ((1 + mean * v) * (k + 1));

function sumDownFrom(n, mean, v) {
  let sum = 0;
  for (let k = n, next = 1; k >= 0 && next > sum * 1e-19; next /= growth(--k, mean, v)) sum += next;
  return sum * term(n, mean, v);
}

function sumUpFrom(n, mean, v) {
  let sum = 0;
  for (let k = n, next = 1; next > sum * 1e-19; next *= growth(k++, mean, v)) sum += next;
  return sum * term(n, mean, v);
}

// [Pr[count ≤ n], Pr[count > n]]. A small tail is summed, since 1 − x would lose it.
// For the chi-square limits, a Poisson n may be any number above −1 that is not far below the mean.
function tails(n, mean, v) {
  if (mean === 0) return [1, 0];
  // The sum downward is the shorter by far when s is large.
  if (Number.isInteger(n) && n < mean + 3 * Math.sqrt(mean + v * mean * mean)) {
    const lower = sumDownFrom(n, mean, v);
    if (lower < 0.98) return [lower, 1 - lower];
  }
  const upper = sumUpFrom(n + 1, mean, v);
  return [1 - upper, upper];
}

// The mean at which Pr[count ≤ n] equals the probability.
export function meanAtCdf(n, s, probability) {
  const reached = (mean) => tails(n, mean, s * s)[0] <= probability;
  const stride = 1 + Math.sqrt(1 / (n + 1) + s * s);
  let [low, high] = [n + 1, n + 1];
  while (reached(low)) [low, high] = [low / stride, low];
  while (!reached(high)) [low, high] = [high, high * stride];
  return bisect(reached, low, high);
}

export function requireWholeCount(n) {
  if (!Number.isInteger(n) || n < 0) throw new RangeError("the count is not a whole number");
}

function checked(n, mean, s) {
  requireWholeCount(n);
  requireAtLeastZero(mean, s);
  return [n, mean, s * s];
}

export const pmf = (n, mean, s) => term(...checked(n, mean, s));
export const cdf = (n, mean, s) => tails(...checked(n, mean, s))[0];
export const sf = (n, mean, s) => tails(...checked(n, mean, s))[1];

export function quantile(level, mean, s) {
  requireProbability(level);
  const reached = (n) => cdf(n, mean, s) >= level;
  let [low, high] = [-1, Math.ceil(mean)];
  while (!reached(high)) [low, high] = [high, 2 * high + 1];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    [low, high] = reached(middle) ? [low, middle] : [middle, high];
  }
  return high;
}
