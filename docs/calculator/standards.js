// The standards' formulas. The names are the contract's.

import { limits_from_pivots } from "./limits.js";
import { requireAboveZero, requireAtLeastZero } from "./numerics.js";

export function fiber_density(fibers, fields, blankFibers, blankFields, fieldArea) {
  requireAtLeastZero(fibers, blankFibers);
  requireAboveZero(fields, blankFields, fieldArea);
  return (fibers / fields - blankFibers / blankFields) / fieldArea;
}

export function concentration(density, volume, filterArea) {
  requireAboveZero(volume, filterArea);
  return (density * filterArea) / (1000 * volume);
}

export const niosh7400_limits = (n, s) => limits_from_pivots(n, s, -1.5, 2);
export const astm_d7201_limits = niosh7400_limits;

export function osha_cv(density) {
  requireAboveZero(density);
  const x = Math.log10(density);
  return 10 ** (0.182205 * x * x - 0.973343 * x + 0.327499);
}
