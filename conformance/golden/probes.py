"""Why a case is in the tables: the glossary of the `probe` column."""

PROBES = {
    "check-value": "The contract's own example. A miss here usually means a different formula or unit.",
    "table-1": "A row of the paper's Table 1.",
    "standard-table": "A row of a table that a standard prints.",
    "lod-7.7": "The paper's limit of detection, and the steps that lead to it (eqs. 21 to 23).",
    "eq-19": "The pivot limits that the paper prints in and after eq. 19.",
    "everyday": "Round values that labs really use, where typed constants and lookup tables hide.",
    "off-round": "Every argument spread over its range, off round numbers, to catch hard-coded values "
    "and shortcuts taken in part of the range.",
    "range-end": "Arguments at the ends of their routine ranges, where clamps and caps show.",
    "small-count": "Each whole and half count near 0, where approximations and special cases go wrong.",
    "poisson": "s = 0, where r = 1/s² does not exist.",
    "tail": "Small probabilities, which 1 − cdf and early cut-offs lose.",
    "near-step": "Just either side of a jump in the answer, to catch loose searches and rounded constants.",
    "blank-equals-sample": "The blank cancels the sample exactly, so the answer is 0.",
    "tiny-s": "s between 1e-9 and 0.05, where r is huge and p is lost to rounding.",
    "large-s": "s between 0.6 and 1, where tails are long and normal guesses are far off.",
    "large-count": "Counts and means up to 1e5, where powers and factorials overflow.",
    "small-mean": "A mean below 0.1, or exactly 0.",
    "far-tail": "Probabilities down to 1e-300.",
    "singular": "At and near pivot × s = 1, where eq. 16a as printed is 0/0.",
    "unbounded": "|pivot| × s near or past 1, where the upper limit grows and then is infinite.",
    "extreme-size": "Areas, volumes, times and densities far outside everyday use.",
    "invalid": "Input that has no answer, and must be refused.",
    "exact-step": "A level that equals a step of the cdf exactly, even in doubles, where > and ≥ differ.",
    "near-lod": "Just either side of the limit of detection, or of the lab's reporting limit.",
    "near-half": "Results that a second rounding would change, in every decade and rounding band. "
    "They depend on the procedure, so they are worked out for each run.",
    "blank-exceeds-sample": "The blank is as high as the sample or higher, so nothing is left to report.",
    "stopping-rule": "A heavy sample, whose count stopped before 100 fields.",
    "many-fields": "A count in 200 fields. A program may decline it unless its method counts so many.",
    "other-area": "Other graticules and filters, asked only of a program that takes its areas as input.",
}

ADDED_IN = {"exact-step": 2, "near-half": 3}
"""The edition of the questions in which a probe joined functions that had been released without it.

A stored answer sheet is not asked these. So a released function gains cases only under a new probe.
"""
