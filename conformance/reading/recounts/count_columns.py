"""Telling from a table's headings which columns hold the counts, and what belongs with each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from conformance.common.text import printable
from conformance.lab.units import unit_in
from conformance.reading.tables.layout import find_column, letter
from conformance.reading.words import recount_logs as says
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import is_recount
from conformance.reading.words.recount_logs import FIRST_COUNT, LogRole, is_count, log_wording, which_count

_AIR = ("volume", "flow", "flow_before", "minutes", "time_on")
_OF_WHOLE_ROW = (LogRole.SLIDE, LogRole.TYPE, LogRole.RECOUNT_OF, LogRole.BATCH, LogRole.SAME_FIELDS)

_Found: TypeAlias = dict[LogRole, list[int]]


class Shape(StrEnum):
    """How a table holds the counts of one slide."""

    ROWS = "one row a count"
    COLUMNS = "one row a slide"
    COUNTERS = "one column a counter"
    SLIDES = "one column a slide"


class CountColumns(NamedTuple):
    """A column of counts or densities, and the columns that go with it."""

    value: int
    is_density: bool
    fields: int | None
    analyst: int | None


@dataclass
class Columns:
    """A table's headings, and the columns taken from them."""

    headings: Sequence[str]
    shape: Shape
    counts: list[CountColumns]
    single: dict[LogRole, int]
    """The columns that hold for a whole row."""
    air: list[int]
    """On a results sheet, the columns that tell apart two samples of one name."""
    unused: list[int]
    """The columns of numbers that were not read."""

    def describe(self, index: int) -> str:
        """A column for a message: B "Count 1"."""
        return f'{letter(index)} "{printable(self.headings[index], 40)}"'


def names_fibers(heading: str) -> bool:
    """As in "Fibers" and "f/mm²", but not "Count"."""
    return bool(unit_in(heading, "count") or unit_in(heading, "density"))


def find_columns(
    headings: Sequence[str], below: Sequence[Sequence[str]], named: Mapping[LogRole, Sequence[str]]
) -> Columns | None:
    """The columns of a table with these headings over these rows; None if it holds no counts."""
    cells = [[row[i] for row in below if i < len(row) and row[i].strip("-–— ")] for i in range(len(headings))]
    numeric = [2 * sum(map(is_count, column)) > len(column) for column in cells]
    found = _by_heading(headings, cells, numeric)
    if not _take_named(found, headings, named):
        return None
    shape = _take_unlabelled_counts(found, headings, numeric)
    is_named = LogRole.COUNT in named or LogRole.DENSITY in named
    values = found[LogRole.COUNT] + found[LogRole.DENSITY] if is_named else _values(found, headings)
    if not values:
        return None
    if len(values) > 1 and all(log_wording(headings[i]).has("analyst") for i in values):
        shape = Shape.COUNTERS
    shape = shape or (Shape.ROWS if len(values) == 1 else Shape.COLUMNS)
    fields, analysts = (
        _partners(values, found[role], headings) for role in (LogRole.FIELDS, LogRole.ANALYST)
    )
    counts = [
        CountColumns(index, index in found[LogRole.DENSITY], *partners)
        for index, *partners in zip(values, fields, analysts, strict=True)
    ]
    air = _air(headings)
    if not air and shape is Shape.ROWS:
        # A record's own number never repeats, so a column that does names the slides.
        found[LogRole.SLIDE].sort(key=lambda i: not _has_repeats(cells[i]))
    single = {role: found[role][0] for role in _OF_WHOLE_ROW if found[role]}
    is_of_slides = LogRole.SLIDE in single and says.names_slides(headings[single[LogRole.SLIDE]])
    if is_of_slides and not air and LogRole.BATCH not in named:
        single.pop(LogRole.BATCH, None)  # a reference slide comes back in batch after batch
    used = {*values, *fields, *analysts, *single.values(), *air}
    unused = [i for i, heading in enumerate(headings) if heading and numeric[i] and i not in used]
    return Columns(headings, shape, counts, single, air, unused)


def _by_heading(headings: Sequence[str], cells: Sequence[Sequence[str]], numeric: Sequence[bool]) -> _Found:
    roles = list(map(says.role_in_log, headings, numeric))
    found = {role: [i for i, each in enumerate(roles) if each is role] for role in LogRole}
    counts = [i for i in found[LogRole.COUNT] if numeric[i] or not cells[i] or names_fibers(headings[i])]
    if any(names_fibers(headings[i]) and which_count(headings[i]) == FIRST_COUNT for i in counts):
        counts = [i for i in counts if not says.only_numbers_counts(headings[i])]
    return found | {LogRole.COUNT: counts}


def _air(headings: Sequence[str]) -> list[int]:
    roles = list(map(role_of, headings))
    wanted = (*_AIR, "date", "worker") if any(role in _AIR for role in roles) else ()
    return [index for index, role in enumerate(roles) if role in wanted]


def _has_repeats(names: Sequence[str]) -> bool:
    return len(set(names)) < len(names) or any(map(is_recount, names))


def _take_named(found: _Found, headings: Sequence[str], named: Mapping[LogRole, Sequence[str]]) -> bool:
    """Put the columns that the user named in place of those found. False if one is not here."""
    chosen = {role: [find_column(name, headings) for name in names if name] for role, names in named.items()}
    taken = [index for indices in chosen.values() for index in indices]
    for role in LogRole:
        own = chosen.get(role, [index for index in found[role] if index not in taken])
        found[role] = [index for index in own if index is not None]
    if any(chosen.get(role) for role in (LogRole.COUNT, LogRole.DENSITY)):
        for role in {LogRole.COUNT, LogRole.DENSITY} - set(named):
            found[role] = []
    return None not in taken


def _take_unlabelled_counts(found: _Found, headings: Sequence[str], numeric: Sequence[bool]) -> Shape | None:
    """Where no heading says "count", take the columns that are headed by slides, dates or counters."""
    if found[LogRole.COUNT] or found[LogRole.DENSITY]:
        return None
    numbers = [i for i in range(len(headings)) if numeric[i]]
    slides = [i for i in numbers if says.names_one_slide(headings[i])]
    if len(slides) > 1 and found[LogRole.ANALYST]:
        found[LogRole.COUNT], found[LogRole.SLIDE] = slides, []
        return Shape.SLIDES
    occasions = [i for i in numbers if says.names_occasion(headings[i])]
    if len(occasions) > 1:
        found[LogRole.COUNT] = occasions
        return Shape.COLUMNS
    counters = [i for i in numbers if i in found[LogRole.ANALYST]]
    # A name can be anything, so it counts only beside the slides' names, and not on a results sheet.
    if len(counters) < 2 and found[LogRole.SLIDE] and not _air(headings):
        used = {index for role in LogRole if role is not LogRole.ANALYST for index in found[role]}
        counters = [i for i in numbers if i not in used and says.may_name_counter(headings[i])]
    if len(counters) < 2:
        return None
    found[LogRole.COUNT], found[LogRole.ANALYST] = counters, []
    return Shape.COUNTERS


def _values(found: _Found, headings: Sequence[str]) -> list[int]:
    """The columns to read. A density serves only where that count is not given in fibers."""
    counts, densities = found[LogRole.COUNT], found[LogRole.DENSITY]
    given = {which_count(headings[i]) for i in counts}
    densities = [i for i in densities if which_count(headings[i]) not in given] if len(counts) < 2 else []
    return sorted(counts + densities)


def _partners(values: Sequence[int], candidates: Sequence[int], headings: Sequence[str]) -> list[int | None]:
    """For each column of counts, its column of fields or of analysts."""
    by_count = {which_count(headings[index]): index for index in reversed(candidates)}
    wanted = [which_count(headings[index]) for index in values]
    if len(candidates) == len(values) and (len(by_count) < len(candidates) or set(by_count) != set(wanted)):
        return list(candidates)
    return [by_count.get(which, by_count.get(FIRST_COUNT)) for which in wanted]
