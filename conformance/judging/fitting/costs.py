"""How hard each part of an explanation is to believe. The explanation with the lowest sum is believed.

The unit is one ordinary choice of procedure, such as "no blank". Only the order of the sums matters.
"""

CHOICE = 1.0
FAULT = 2.0
"""A lab is likelier to differ from the method than to be wrong."""
RIVAL = 0.9
"""An explanation that is dearer than the best by no more than this is as believable."""

OTHER_METHOD = 0.5
"""Less than the one choice that it would take to spell out that method's LOD."""

# A fitted LOD, by its form. Each is dearer than having none, and the commoner forms come first.
ROUND_DENSITY = 1.1
COUNT_IN_FIELDS_COUNTED = 1.2
COUNT_IN_100_FIELDS = 1.3
ODD_DENSITY = 1.9
THREE_TIERS_SEEN = 0.5
"""Taken off the cost of an LOQ, which is tried only where the answers show three tiers."""

# An area. One that labs often type is the cheapest, and a fitted one the dearest.
COMMON_AREA = 1.5
AREA_FROM_LOD = 1.6
"""A filter area that the printed limits bear out."""
UNUSUAL_SIZE = 2.0
"""On top, for an area that is possible but far from the usual one."""
FILTER_BEFORE_FIELD = 0.1
"""On top, since labs measure their graticules more often than their filters."""


def fitted_area(figures: int) -> float:
    """Enough figures would fit anything, so each one costs."""
    return max(figures - 1, 1.7)


def fitted_diameter(figures: int) -> float:
    """A diameter is believed before its area only if it saves a figure."""
    return max(figures - 0.5, 1.8)


def fitted_factor(figures: int) -> float:
    """On top of the fault itself. A factor that is no known slip is the last resort."""
    return 4.0 + figures


def unexplained(answers: int) -> float:
    """To leave any answer unexplained is dearer than an LOD and a fault together."""
    return 5.0 + answers / 5 if answers else 0.0
