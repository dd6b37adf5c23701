// Decision and detection limits over a background (eqs. 10 and 21 to 24). The names are the contract's.

import { meanAtCdf, quantile } from "./distribution.js";
import { meansAtSmoothQuantile } from "./limits.js";
import { requireAboveZero, requireAtLeastZero, requireProbability } from "./numerics.js";

export function background_sd(background, area, s) {
  requireAtLeastZero(background, s);
  requireAboveZero(area);
  return Math.sqrt(background / area + (s * background) ** 2);
}

export function decision_count(background, area, s, level) {
  requireAboveZero(area);
  return quantile(level, background * area, s);
}

export function lod(background, area, s, level) {
  return decision_count(background, area, s, level) / area - background;
}

export function detection_limit(background, area, s, level, power) {
  requireProbability(power);
  return meanAtCdf(decision_count(background, area, s, level), s, 1 - power) / area - background;
}

export function smooth_detection_limit(background, area, s, level, power) {
  return meansAtSmoothQuantile(decision_count(background, area, s, level), 1 - power, s).at(-1) / area - background;
}

export function normal_lod(background, sd) {
  requireAtLeastZero(background, sd);
  return background + 3 * sd;
}
