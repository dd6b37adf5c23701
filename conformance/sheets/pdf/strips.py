"""Which column each cell is in. Figures stand in vertical strips, and each strip belongs to a heading."""

import bisect
from dataclasses import dataclass, field
from functools import cached_property

from conformance.sheets.pdf.geometry import Rules
from conformance.sheets.pdf.text import (
    ALIGNED,
    QUALIFIERS,
    Text,
    edges,
    in_line,
    joined,
    overlap,
    shares_edge,
)

_SIDES = ("left", "right")


@dataclass(eq=False)
class Strip:
    """Cells of different rows that stand above one another."""

    left: float
    right: float
    cells: list[Text] = field(default_factory=list)
    rows: set[int] = field(default_factory=set)
    edges: set[tuple[int, int]] = field(default_factory=set)
    rivals: list["Column"] = field(default_factory=list)
    """The columns to any of which it may belong, if that is in doubt."""
    doubt: str = ""

    def add(self, cell: Text, row: int) -> None:
        self.left, self.right = min(self.left, cell.left), max(self.right, cell.right)
        self.cells.append(cell)
        self.rows.add(row)
        self.edges.update(edges(cell))

    @property
    def has_values(self) -> bool:
        return any(cell.is_value for cell in self.cells)

    @property
    def is_qualifier(self) -> bool:
        return all(cell.text in QUALIFIERS for cell in self.cells)

    @cached_property
    def has_plain_numbers(self) -> bool:
        """A spreadsheet sets these right, but "<7.0" left, as it does any text."""
        return all(cell.is_value and cell.text[0].isdigit() for cell in self.cells)

    @cached_property
    def side(self) -> str | None:
        """Whether its cells are set "left", "right" or "centre"; None if their widths do not show it."""
        places = {side: [getattr(cell, side) for cell in self.cells] for side in (*_SIDES, "centre")}
        kept = [side for side, each in places.items() if max(each) - min(each) < ALIGNED]
        return kept[0] if len(kept) == 1 else None


class Strips:
    """The strips of some rows, from left to right."""

    def __init__(self, rows: list[list[Text]]) -> None:
        self.all: list[Strip] = []
        # The narrowest go first, so that text which runs over several columns can't join them into one.
        numbered = [(cell, row) for row, cells in enumerate(rows) for cell in cells]
        for cell, row in sorted(numbered, key=lambda each: each[0].right - each[0].left):
            for part in self.split(cell):
                self._add(part, row)

    def _add(self, cell: Text, row: int) -> None:
        under = self.under(cell)
        if not under:
            under = [Strip(cell.left, cell.right)]
            bisect.insort(self.all, under[0], key=lambda strip: strip.left)
        if len(under) == 1:
            under[0].add(cell, row)

    def under(self, cell: Text) -> list[Strip]:
        first = bisect.bisect_right(self.all, cell.left, key=lambda strip: strip.right)
        return self.all[first : bisect.bisect_left(self.all, cell.right, key=lambda strip: strip.left)]

    def split(self, cell: Text) -> list[Text]:
        """A phrase as several cells, if its words line up with several strips."""
        if not cell.words or len(under := self.under(cell)) < 2 or any(strip.is_qualifier for strip in under):
            return [cell]
        groups: dict[Strip, list[Text]] = {}
        for word in cell.words:
            nearest = max(under, key=lambda strip: overlap(word, strip))
            if groups and overlap(word, nearest) <= 0 and word.text not in QUALIFIERS and not word.is_value:
                nearest = list(groups)[-1]
            groups.setdefault(nearest, []).append(word)
        parts = {strip: joined(words, " ") for strip, words in groups.items()}
        fits = all(
            self.under(part) == [strip] and shares_edge(part, strip.edges) for strip, part in parts.items()
        )
        return list(parts.values()) if fits else [cell]


@dataclass(eq=False)
class Column:
    heading: Text | None
    strips: list[Strip] = field(default_factory=list)
    left: float = 0
    right: float = 0

    def has_room_for(self, strip: Strip) -> bool:
        return all(strip.rows.isdisjoint(other.rows) for other in self.strips)


def columns_of(headings: list[Text], strips: Strips, walls: Rules) -> list[Column]:
    """A column for each heading, and one for each strip that has none. `walls` are the vertical rules."""
    headed = [Column(heading) for heading in headings]
    over = {
        strip: [
            column for column, heading in zip(headed, headings, strict=True) if overlap(heading, strip) > 0
        ]
        for strip in strips.all
    }
    unheaded = _match_overlapping(over)
    unheaded += _match_beside([strip for strip in strips.all if not over[strip]], strips.all, headed, walls)
    for strip, columns in over.items():
        if (
            len(columns) > 1
            and not all(column.strips for column in columns)
            and _has_digits_under_two(strip, columns)
        ):
            strip.rivals, strip.doubt = columns, "it stands under two headings"
    columns = headed + unheaded
    for column in columns:
        parts: list[Text | Strip] = [*column.strips, *filter(None, [column.heading])]
        column.left, column.right = min(part.left for part in parts), max(part.right for part in parts)
    return sorted(columns, key=lambda column: column.strips[0].left if column.strips else column.left)


def _has_digits_under_two(strip: Strip, columns: list[Column]) -> bool:
    headings = [column.heading for column in columns if column.heading]
    return any(
        any(word.is_value for word in cell.words or [cell])
        and all(overlap(cell, each) > 0 for each in headings)
        for cell in strip.cells
        if not cell.words or cell.words[0].is_value or len(cell.words) == len(headings)
    )


def _match_overlapping(over: dict[Strip, list[Column]]) -> list[Column]:
    """Give each heading the strips that stand under it. Returns a column for each strip that is left over."""

    def fit(column: Column, strip: Strip) -> tuple[bool, bool, float]:
        assert column.heading
        is_aligned = in_line(column.heading, strip) or shares_edge(column.heading, strip.edges)
        return not strip.is_qualifier, is_aligned, overlap(column.heading, strip)

    pairs = [(column, strip) for strip, columns in over.items() for column in columns]
    placed = set()
    for column, strip in sorted(pairs, key=lambda pair: fit(*pair), reverse=True):
        if strip not in placed and column.has_room_for(strip):
            column.strips.append(strip)
            placed.add(strip)
    left_over = [Column(None, [strip]) for strip, columns in over.items() if columns and strip not in placed]
    for extra in left_over:
        (strip,) = extra.strips
        if strip.has_values:
            strip.rivals, strip.doubt = [*over[strip], extra], "two numbers stand under one heading"
    return left_over


def _match_beside(
    strips: list[Strip], all_strips: list[Strip], headed: list[Column], walls: Rules
) -> list[Column]:
    """Place the strips that stand beside their headings, as numbers set right do under a heading set left."""
    left_over = []
    are_headings_left = any(
        column.heading
        and abs(column.heading.left - strip.left) < ALIGNED < abs(column.heading.right - strip.right)
        for column in headed
        for strip in column.strips
    )
    sides = {strip.side for strip in all_strips if strip.has_plain_numbers} - {None}
    # Beside a heading that is set left, numbers lie to its right however they are set.
    usual_side = (
        "right" if are_headings_left and "left" not in sides else sides.pop() if len(sides) == 1 else None
    )
    neighbours = {strip: _neighbours(strip, headed, walls) for strip in strips}
    while neighbours:
        choices = {
            strip: [each for each in near if each.has_room_for(strip)] for strip, near in neighbours.items()
        }
        sides_set = {
            strip: usual_side if strip.has_plain_numbers and strip.side not in _SIDES else strip.side
            for strip in choices
        }
        # The surest go first, since each may take a choice away from the next.
        strip = min(
            choices, key=lambda each: (len(choices[each]), sides_set[each] not in _SIDES, -len(each.rows))
        )
        near, side = neighbours.pop(strip), sides_set[strip]
        started = [each for each in choices[strip] if any(other.has_values for other in each.strips)]
        if side not in _SIDES and len(started) == 1:
            choices[strip] = started  # it fills the gaps in that column
        if not choices[strip] or strip.is_qualifier:
            left_over.append(Column(None, [strip]))
            continue
        # Figures set right have their heading on the left, and the other way round.
        column = choices[strip][-1 if side == "left" else 0]
        column.strips.append(strip)
        if (len(choices[strip]) > 1 and side not in _SIDES) or any(
            other.rivals for each in near for other in each.strips
        ):
            strip.rivals, strip.doubt = near, "it stands between two headings"
    return left_over


def _neighbours(strip: Strip, headed: list[Column], walls: Rules) -> list[Column]:
    """The columns on either side whose heading no rule parts from the strip."""
    index = sum(column.heading is not None and column.heading.left < strip.left for column in headed)
    centre = (strip.left + strip.right) / 2
    return [
        column
        for column in headed[max(index - 1, 0) : index + 1]
        if (heading := column.heading)
        and not walls.between(min(heading.centre, centre), max(heading.centre, centre), heading.middle)
    ]
