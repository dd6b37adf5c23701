"""Boxes and ruled lines on a page. Lengths are in points, and y grows down the page."""

import bisect
import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

_TOUCHING = 1.5
_DOUBLE_RULE = 4
_MOST_RULES = 1_000  # more than this in one direction is a drawing, not a table


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def area(self) -> float:
        return max(self.right - self.left, 0) * max(self.bottom - self.top, 0)

    def within(self, other: "Box") -> "Box":
        """The part that lies inside the other box."""
        left, top = max(self.left, other.left), max(self.top, other.top)
        return Box(left, top, min(self.right, other.right), min(self.bottom, other.bottom))

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def turned(self, quarters: int) -> "Box":
        """The box as it lies once the page is turned anticlockwise by this many right angles."""
        box = self
        for _ in range(quarters % 4):
            box = Box(box.top, -box.right, box.bottom, -box.left)
        return box

    def shifted(self, across: float) -> "Box":
        return self._replace(left=self.left + across, right=self.right + across)


class Rules:
    """The ruled lines of one direction. Each lies at a position, and reaches from a start to an end."""

    def __init__(self, rules: Iterable[tuple[float, float, float]]) -> None:
        self._reaches: dict[float, list[tuple[float, float]]] = defaultdict(list)
        for position, start, end in sorted(rules, key=lambda rule: rule[1]):
            reaches = self._reaches[round(position * 2) / 2]
            if reaches and start <= reaches[-1][1] + _TOUCHING:
                reaches[-1] = reaches[-1][0], max(end, reaches[-1][1])
            else:
                reaches.append((start, end))
        self._positions = sorted(self._reaches) if len(self._reaches) <= _MOST_RULES else []

    def between(self, low: float, high: float, at: float | None = None) -> bool:
        """Whether a rule lies between two positions. If `at` is given, the rule must pass that point."""
        first, last = bisect.bisect_left(self._positions, low), bisect.bisect_right(self._positions, high)
        return any(at is None or self._passes(position, at) for position in self._positions[first:last])

    def around(self, position: float, at: float) -> tuple[float, float] | None:
        """The nearest rule on each side of a position, if both sides have one."""
        index = bisect.bisect_left(self._positions, position)
        before = next((each for each in reversed(self._positions[:index]) if self._passes(each, at)), None)
        after = next((each for each in self._positions[index:] if self._passes(each, at)), None)
        return None if before is None or after is None else (before, after)

    def passing(self, at: float) -> list[float]:
        """The positions of the rules that pass a point. A double rule counts once."""
        positions = [each for each in self._positions if self._passes(each, at)]
        return [each for before, each in pairwise([-math.inf, *positions]) if each - before > _DOUBLE_RULE]

    def _passes(self, position: float, at: float) -> bool:
        reaches = self._reaches[position]
        index = bisect.bisect_right(reaches, (at, math.inf))
        return index > 0 and at <= reaches[index - 1][1]


class Ruling:
    """A page's horizontal and vertical rules, from the thin boxes that draw them."""

    def __init__(self, boxes: list[Box]) -> None:
        self.boxes = boxes
        self.horizontal = Rules(
            ((top + bottom) / 2, left, right)
            for left, top, right, bottom in boxes
            if right - left > bottom - top
        )
        self.vertical = Rules(
            ((left + right) / 2, top, bottom)
            for left, top, right, bottom in boxes
            if right - left < bottom - top
        )
