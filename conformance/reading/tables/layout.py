"""Finding the headings of a table, and giving each column its role."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import pairwise, takewhile, zip_longest

from conformance.common.surface import CHOOSE_COLUMN, worded
from conformance.common.text import printable
from conformance.errors import UserError
from conformance.lab.units import IN_100_FIELDS, unit_in
from conformance.lab.vocabulary import wording, words
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import field_number, preference, role_of
from conformance.reading.words.roles import REPEATED_ROLES, ROLES

MOST_HEADING_LINES = 3
LEAST_FIELDS = 5
"""So many numbered columns or rows make a count sheet."""
_NEEDS_MORE = (None, "time_on", "time_off")
"""The roles of a lower heading that leans on the one above it, as "After" does on "Flow"."""
_PARTNERS = {"flow_before": ("flow_after", "stop until"), "lower": ("upper", "most")}
_IN_HEADINGS = "fibers fields count sample flow volume time twa"
_LABELLED = re.compile(r":(?:\s|$)")
_WITH_ITS_VALUE = re.compile(r"[^\W\d]\W?: +[<≤]?\d[^)]*$")
_NUMBER = re.compile(r"[<>]? *-?[0-9]*[.,]?[0-9]+(?:[eE][-+][0-9]+)?")


@dataclass(frozen=True)
class Layout:
    """A table's headings and the columns taken from them."""

    headings: tuple[str, ...]
    columns: dict[str, int]
    height: int
    """How many lines the headings take."""
    rivals: tuple[tuple[str, int], ...]
    """Roles that a second column names just as well."""
    repeated: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """All the columns of each role that may have several."""

    def indexes(self, role: str) -> tuple[int, ...]:
        """Every column of a role."""
        return self.repeated.get(role) or ((self.columns[role],) if role in self.columns else ())

    def roles(self) -> dict[int, str]:
        """The role of each column that has one."""
        return {index: role for role in self.columns for index in self.indexes(role)}

    def heading(self, role: str) -> str:
        """The heading of a role's column; empty if there is none."""
        index = self.columns.get(role, len(self.headings))
        return self.headings[index] if index < len(self.headings) else ""

    def missing(self, wanted: Wanted) -> list[str]:
        """The roles that are needed, and that no column gives."""
        if self.columns.keys() & {"fibers_per_fields", "field_count"}:
            return []
        implied = ("fields",) if self.counts_in_100_fields else ()
        return [role for role in wanted.needs if role not in (*self.columns, *implied)]

    @property
    def counts_in_100_fields(self) -> bool:
        """Whether the heading of the count also gives the fields."""
        return unit_in(self.heading("fibers"), "count") is IN_100_FIELDS

    def refuse_rivals(self) -> None:
        """Stop where two columns could be the same number."""
        for role, index in self.rivals:
            both = [f'{letter(i)} "{printable(self.headings[i])}"' for i in (self.columns[role], index)]
            raise UserError(
                f"Two columns could be the {ROLES[role].meaning}: {' and '.join(both)}. "
                + worded(
                    command=f"Choose one, as in --column {role}={letter(index)}.",
                    page=f"Choose one {CHOOSE_COLUMN} below.",
                )
            )


def letter(index: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def has_number(row: Sequence[str]) -> bool:
    """Whether any cell is a bare number, as no heading is."""
    return any(map(_NUMBER.fullmatch, row))


def is_code(cell: str) -> bool:
    """Whether a cell looks like a sample's name, such as "A-1" or "25/0711"."""
    is_amount = re.fullmatch(r"[<≤]? ?[\d.,:]+|\d+([-/.])\d\d?\1\d+", cell)
    return any(map(str.isdigit, cell)) and len(cell.split()) < 3 and not is_amount


def pattern_of(name: str) -> str:
    """What names that are numbered alike have in common: "A-1" and "BC-22" give the same."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name))


def filled(cells: Sequence[str]) -> list[str]:
    """The cells with each empty one taking the value before it, as under a merged cell."""
    result: list[str] = []
    for cell in cells:
        result.append(cell or (result[-1] if result else ""))
    return result


def numbered_fields(cells: Sequence[str]) -> list[int]:
    """The places of cells that number the fields of a count sheet: 1, 2, 3 and so on, or "Field 1" and on."""
    numbered = [
        (index, number) for index, cell in enumerate(cells) if (number := field_number(cell)) is not None
    ]
    in_order = all(second == first + 1 for (_, first), (_, second) in pairwise(numbered))
    return [index for index, _ in numbered] if in_order and len(numbered) >= LEAST_FIELDS else []


def best_layout(rows: Sequence[list[str]], wanted: Wanted, hidden: Set[int] = frozenset()) -> Layout | None:
    """The reading of `rows[0]` as headings, alone or with the lines below it, that explains most."""
    lines = list(
        takewhile(lambda row: not has_number(row) or numbered_fields(row), rows[:MOST_HEADING_LINES])
    )
    if not lines or len(lines[0]) < 2 or any(map(_WITH_ITS_VALUE.search, lines[0])):
        return None
    if is_code(lines[0][0]) and not wording(lines[0][0]).meanings - {"number", "filler"}:
        del lines[1:]  # a sample with no numbers, such as a blank, may stand just above the next headings
    best = layout_of(lines[0], 1, wanted, hidden)
    if not wanted.named and not any(wording(cell).has(_IN_HEADINGS) for row in lines for cell in row):
        return best  # prose, which no joining will turn into headings
    for height in range(2, len(lines) + 1):
        if any(_LABELLED.search(cell) for cell in lines[height - 2]):
            break  # it belongs to the title block
        joined = max(
            (layout_of(cells, height, wanted, hidden) for cells in joinings(lines[:height])), key=merit
        )
        below = max((layout_of(cells, 1, wanted, hidden) for cells in joinings(lines[1:height])), key=merit)
        # The top line is a title where the lines below explain as much without it, or it hides the names.
        hides_names = "sample" in below.columns and "sample" not in joined.columns
        if merit(joined) > max(merit(best), merit(below)) and not hides_names:
            best = joined
    return best


def joinings(lines: Sequence[list[str]]) -> Iterator[list[str]]:
    """The ways in which lines of headings can be read as one."""
    columns = list(zip_longest(*lines, fillvalue=""))
    plain = [" ".join(column) for column in columns]
    yield plain
    if len(lines) == 1:
        return
    # A merged heading, such as "Time" over "On" and "Off", is stored in its first column only.
    tops = filled([column[0] for column in columns])
    spread = [
        " ".join((top, *column[1:])) if any(column[1:]) else column[0]
        for top, column in zip(tops, columns, strict=True)
    ]
    yield spread
    # It may span fewer columns than there is room for, or say what only some of them are.
    taken: set[str | None] = {None}
    mixed = []
    for wide, own, column in zip(spread, plain, columns, strict=True):
        choices = (wide, own) if role_of(own.strip()) in _NEEDS_MORE else (own, wide)
        mixed.append(
            next((each for each in (*choices, column[-1]) if role_of(each.strip()) not in taken), own)
        )
        taken.add(role_of(mixed[-1].strip()))
    yield mixed


def merit(layout: Layout) -> tuple[int, int]:
    """How much a reading of the headings explains."""
    units = sum(unit_in(layout.heading(role), ROLES[role].quantity) is not None for role in layout.columns)
    return len(layout.columns), units


def layout_of(
    cells: Sequence[str],
    height: int,
    wanted: Wanted,
    hidden: Set[int] = frozenset(),
    by_content: Mapping[int, str | None] | None = None,
) -> Layout:
    """Give each heading its role. An option decides first, then what the cells show, then the heading."""
    headings = tuple(" ".join(cell.split()) for cell in cells)
    columns = {
        role: index
        for role, name in wanted.named.items()
        if (index := find_column(name, headings)) is not None
    }
    named: dict[str, list[int]] = {}
    for index, role in (_roles(headings) | dict(by_content or {})).items():
        if role and index not in columns.values() and role not in columns and wanted.named.get(role) != "":
            named.setdefault(role, []).append(index)
    rivals, repeated = [], {}
    for role, candidates in named.items():
        indexes = [
            index for index in candidates if index not in hidden or role == "field_count"
        ] or candidates
        ranks = {index: preference(role, headings[index]) for index in indexes}
        columns[role], *others = [index for index in indexes if ranks[index] == max(ranks.values())]
        quantity = ROLES[role].quantity
        if role in REPEATED_ROLES:
            repeated[role] = tuple(indexes)
        elif quantity and role != "twa":
            # The same number in two units is no conflict.
            unit = unit_in(headings[columns[role]], quantity)
            rivals += [(role, other) for other in others if unit_in(headings[other], quantity) == unit]
    for index in named.get("sample", ()):  # beside "Sample", a "Name" is a person's or a place's
        if (
            index != columns["sample"]
            and wording(headings[index]).only("own_name")
            and "description" not in wanted.named
        ):
            columns.setdefault("description", index)
            repeated["description"] = (*repeated.get("description", ()), index)
    for index in named.get("concentration", ()):
        is_free = index not in columns.values() and index not in hidden
        if (
            is_free
            and _is_unrounded(headings[index], headings[columns["concentration"]])
            and "calculated" not in wanted.named
        ):
            columns.setdefault("calculated", index)
    return Layout(headings, columns, height, tuple(rivals), repeated)


def _is_unrounded(heading: str, chosen: str) -> bool:
    """Whether a second concentration is the first before rounding, and not before a correction."""
    own, other = wording(heading), wording(chosen)
    is_known = own.has("calculated") or own.is_known
    if not is_known or own.has("gross not") or (other.has("corrected") and not own.has("corrected")):
        return False
    return own.has("calculated") or (other.has("reported result") and not own.has("reported result"))


def _roles(headings: Sequence[str]) -> dict[int, str | None]:
    """Each heading's role, where its place or its neighbours change it."""
    roles = dict(enumerate(map(role_of, headings)))
    if roles.get(0) == "blank_fibers" and not wording(headings[0]).has("fibers count"):
        roles[0] = "sample"  # "Field blanks" heads the names in a table of blanks
    bare = [wording(heading) for heading in headings]
    for index, (first, second) in enumerate(pairwise(bare)):
        if (
            first.has("least")
            and second.has("most")
            and first.only("least percent number")
            and second.only("most percent number")
        ):
            roles[index], roles[index + 1] = "lower", "upper"
        # A second heading may lean on the first, as in "Flow before | After".
        role, meanings = _PARTNERS.get(roles[index] or "", ("", ""))
        if role and second.has(meanings) and second.only(f"{meanings} percent number"):
            roles[index + 1] = role
    if fields := numbered_fields(headings):
        roles |= {
            index: "fibers" for index, said in enumerate(bare) if said.has("total") and said.only("total")
        }
        roles |= dict.fromkeys(fields, "field_count")
    return roles


def find_column(wanted: str, headings: Sequence[str]) -> int | None:
    """The column that a user means by a heading, a letter or a number."""
    if not wanted:
        return None
    places = range(len(headings))
    for names in (headings, [letter(index) for index in places], [str(index + 1) for index in places]):
        if (exact := " ".join(wanted.split())) in names:
            return names.index(exact)
    spelled = [words(heading) for heading in headings]
    return spelled.index(words(wanted)) if words(wanted) and words(wanted) in spelled else None
