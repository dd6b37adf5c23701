// Checks, roots and special functions, in double precision.

export function requireAtLeastZero(...values) {
  if (!values.every((value) => value >= 0 && value < Infinity)) throw new RangeError("an argument is negative");
}

export function requireAboveZero(...values) {
  if (!values.every((value) => value > 0 && value < Infinity)) throw new RangeError("an argument is not above 0");
}

export function requireProbability(value) {
  requireAboveZero(value, 1 - value);
}

// The point between low and high at which `reached` turns true, to the last bit.
export function bisect(reached, low, high) {
  for (;;) {
    const middle = (low + high) / 2;
    if (!(low < middle && middle < high)) return high;
    if (reached(middle)) high = middle;
    else low = middle;
  }
}

// Whether Pr[Z > z] has fallen to the tail, for a standard normal Z: by a series near 0, and else by a
// continued fraction.
function isBeyond(z, tail) {
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  let value = 0;
  if (z < 2) {
    for (let k = 1, term = z; value + term > value; k += 2, term *= (z * z) / k) value += term;
    return density * value >= 0.5 - tail;
  }
  for (let k = 200; k > 0; k--) value = k / (z + value);
  return density / (z + value) <= tail;
}

export function normalQuantile(level) {
  requireProbability(level);
  if (level === 0.5) return 0;
  return Math.sign(level - 0.5) * bisect((z) => isBeyond(z, Math.min(level, 1 - level)), 0, 40);
}

// log(x!) less Stirling's approximation to it, for x above 0.
export function stirlingError(x) {
  if (x < 20) return stirlingError(x + 1) + (x + 0.5) * Math.log1p(1 / x) - 1;
  const y = 1 / (x * x);
  return (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / x;
}

// x·log(x/m) + m − x, given the gap x − m, which the caller can find without cancellation.
export function deviance(x, m, gap) {
  const ratio = gap / (x + m);
  if (Math.abs(ratio) > 0.1) return x * Math.log(x / m) - gap;
  let sum = gap * ratio;
  for (let k = 3; k < 21; k += 2) sum += (2 * x * ratio ** k) / k;
  return sum;
}
