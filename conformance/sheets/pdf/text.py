"""A piece of text on a page, and how it stands to others."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

_VALUE = re.compile(r"[(<>≤≥=~±+−-]{0,2} ?[.,]?\d[\d.,:/'’ –-]*(?:[eE][-+−]?\d+)? ?[%)*†‡⁰¹²³⁴-⁹]*")
SAMPLE_NAME = re.compile(r"[\w.#-]*\d[\w./-]*", re.ASCII)
QUALIFIERS = ("<", ">", "≤", "≥")
ORDERS_IN_PAGE = 10**7
"""Where pages are put side by side, each one's order of drawing starts this much after the last's."""
LINE_STEP = 1.45
"""The lines of one cell are usually closer than this, in ems."""
ALIGNED = 1.2
"""Edges that differ by fewer points than this are in line."""


class Extent(Protocol):
    left: float
    right: float


@dataclass(slots=True, eq=False)
class Text:
    """A word, a phrase or a whole cell."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    order: int
    """Its place in the order of drawing. Most programs draw one cell after another."""
    doubt: str = ""
    words: tuple["Text", ...] = ()
    """Those of a phrase on one line."""
    merged_down_to: float | None = None
    """For a cell that is merged over several rows, the baseline of the last."""
    is_letterhead: bool = False
    height: float = 0
    """For text that reads up or down the page, how far it reaches above its baseline."""

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        """The height of the middle of its digits."""
        return self.baseline - 0.35 * self.size

    @property
    def is_value(self) -> bool:
        """Whether it is a number, a time, a date or a range."""
        return _VALUE.fullmatch(self.text) is not None

    def shares_page_with(self, other: "Text") -> bool:
        return self.order // ORDERS_IN_PAGE == other.order // ORDERS_IN_PAGE

    def shifted(self, across: float) -> "Text":
        words = tuple(word.shifted(across) for word in self.words)
        return replace(self, left=self.left + across, right=self.right + across, words=words)


Cells = dict[int, Text]
"""A row's cells by the index of their column."""
_AnyText = TypeVar("_AnyText", bound=Text)


def joined(parts: Iterable[Text], separator: str) -> Text:
    """The parts as one. It has the first part's baseline."""
    first, *rest = parts = list(parts)
    if not rest:
        return first
    return replace(
        first,
        text=separator.join(part.text for part in parts),
        left=min(part.left for part in parts),
        right=max(part.right for part in parts),
        doubt=next((part.doubt for part in parts if part.doubt), ""),
        words=tuple(parts) if separator == " " else (),
    )


def overlap(one: Extent, other: Extent) -> float:
    """The width that two things share; negative if there is a gap between them."""
    return min(one.right, other.right) - max(one.left, other.left)


def in_line(one: Extent, other: Extent, tolerance: float = ALIGNED) -> bool:
    """Whether two things share their left edge, their right edge or their centre."""
    left, right = one.left - other.left, one.right - other.right
    return min(abs(left), abs(right), abs(left + right) / 2) < tolerance


def edges(cell: Text) -> list[tuple[int, int]]:
    """The places of a cell's left edge, centre and right edge, to the nearest point."""
    return [(0, round(cell.left)), (1, round(cell.centre)), (2, round(cell.right))]


def shares_edge(cell: Text, known: set[tuple[int, int]]) -> bool:
    return any((side, place + step) in known for side, place in edges(cell) for step in (0, -1, 1))


def level_groups(texts: Iterable[_AnyText]) -> list[list[_AnyText]]:
    """The texts line by line, each line from left to right."""
    lines: list[list[_AnyText]] = []
    for text in sorted(texts, key=lambda text: text.baseline):
        if lines and text.baseline - lines[-1][0].baseline <= 0.36 * min(text.size, lines[-1][0].size):
            lines[-1].append(text)
        else:
            lines.append([text])
    return [sorted(line, key=lambda text: text.left) for line in lines]
