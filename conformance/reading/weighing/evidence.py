"""What a column shows of itself: its heading, its unit and the sizes of its numbers."""

import re
import statistics
from dataclasses import dataclass
from functools import cached_property

from conformance.lab.printed import Role, Says, Value, read_value
from conformance.lab.sample import NOMINAL_FILTERS, USUAL_SIZES
from conformance.lab.units import unit_in
from conformance.lab.vocabulary import wording
from conformance.reading.tables.table import Table, cell_at
from conformance.reading.words.headings import quantity_in, role_of
from conformance.reading.words.roles import ROLES, is_quantity
from conformance.sheets import marks_shown

MOST_ROWS = 40
"""No more are weighed, so the work does not grow with the table."""

_ANY_NUMBER = Role("number", "duration", 2)
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]{1,6}(?:/\w+)?)")
_COUNT_AND_FIELDS = re.compile(r"([\d.,½ ]+?) ?/ ?(\d+)")
_SIZES = {
    "fibers": (0, 1000),
    "fields": (10, 2000),
    "volume": (0.02, 30_000),
    "flow": (0.1, 30),
    "minutes": (5, 3000),
    "density": (0, 10_000),
    "concentration": (0, 1e7),
    **USUAL_SIZES,
    "blank_fibers": (0, 20),
    "blank_density": (0, 25),
}
"""What nearly every real value lies between. A volume may be in m³, and a concentration in fibers/m³."""
_LIKELIEST_SIZES = {
    "fibers": (0, 130),
    "volume": (100, 4000),
    "flow": (0.5, 16),
    "concentration": (0.0005, 2),
}
_NOT_A_MEASUREMENT = "recount quality precision uncertainty other_figure percent twa lower upper action"


@dataclass(eq=False)
class Column:
    """The numbers of some rows. A cell such as "24/100" gives two columns with one index."""

    index: int
    label: str
    """The heading, and any unit that the cells carry."""
    printed: list[Value | None]
    role: str | None
    """The one that the table gives it so far."""
    is_clock: bool = False
    half: str = ""
    """For one half of such a cell, the only role that it can have."""

    @cached_property
    def numbers(self) -> list[float | None]:
        """Each row's plain number."""
        return [each.stored if each and each.says is Says.NUMBER else None for each in self.printed]

    @cached_property
    def sizes(self) -> list[float]:
        """The numbers above zero, those after a "<" included."""
        return [each.stored for each in self.printed if each and each.stored > 0]

    @property
    def has_less_than(self) -> bool:
        """Whether some cell is a "less than"."""
        return any(each and each.says is Says.LESS_THAN for each in self.printed)

    def scale(self, role: str) -> float | None:
        """What one of the unit in its label is in our own; None if the label has no unit of this role."""
        unit = unit_in(self.label, ROLES[role].quantity)
        return unit.scale if unit else None

    def merit_as(self, role: str) -> float | None:
        """How well it suits a role before any arithmetic, in matching digits. None rules it out."""
        if self.role == role:
            return 2 + self._by_size(role)
        said, named = wording(self.label), role_of(self.label)
        if self.role or (self.half or named) not in (None, role) or said.has(_NOT_A_MEASUREMENT):
            return None
        if said.has("blank") and not said.has("corrected") and "blank" not in role:
            return None
        if not self.has_sizes_of(role) or (self.is_clock and role != "minutes"):
            return None
        if quantity_in(self.label) not in ("", ROLES[role].quantity) and role != named:
            return None
        has_unit = ROLES[role].quantity not in ("count", "fields") and self.scale(role) is not None
        return has_unit + self.hint_of(role) + self._by_size(role)

    def hint_of(self, role: str) -> float:
        """1 if its form or its heading shows a role, and a half if a word may be short for it."""
        if role in (self.half, role_of(self.label)):
            return 1
        shortened = (
            ".*".join(word.text)
            for word in wording(self.label).words
            if word.text.isalpha() and len(word.text) > 1
        )
        return 0.5 * any(re.match(each, name) for each in shortened for name in ROLES[role].meaning.split())

    def has_sizes_of(self, role: str) -> bool:
        """Whether most of its numbers are of the size that a role has."""
        (least, most), sizes = _SIZES[role], [size * (self.scale(role) or 1) for size in self.sizes]
        step = {"fibers": 0.5, "fields": 1}.get(role)
        fitting = [size for size in sizes if least <= size <= most and not (step and size % step)]
        if role == "filter_diameter" and set(sizes) <= set(NOMINAL_FILTERS):
            return False
        return len(fitting) > 0.75 * len(sizes) or (role == self.role and not sizes)

    def _by_size(self, role: str) -> float:
        if role == "fields":
            return 1.5 * bool({100, 200} & set(self.sizes))
        if role not in _LIKELIEST_SIZES or not self.sizes:
            return 0
        least, most = _LIKELIEST_SIZES[role]
        return float(least <= statistics.median(self.sizes) * (self.scale(role) or 1) <= most)


def rows_to_weigh(table: Table) -> list[list[str]]:
    """The first rows and the last, since blanks often come last."""
    rows = table.rows
    return rows if len(rows) <= MOST_ROWS else rows[: MOST_ROWS - 10] + rows[-10:]


def columns_of(table: Table) -> list[Column]:
    """Each column that is mostly numbers."""
    rows, roles, columns = rows_to_weigh(table), table.layout.roles(), list[Column]()
    usual_marks = marks_shown(cell for row in rows for cell in row)
    for index in range(max(map(len, rows), default=0)):
        cells, role = [cell_at(row, index) for row in rows], roles.get(index)
        if (index in table.hidden_columns and not role) or (role and not is_quantity(role)):
            continue
        marks = marks_shown(cells) or usual_marks
        mark = table.decimal_mark or (min(marks) if len(marks) == 1 else table.sheet.usual_mark)
        heading = cell_at(list(table.layout.headings), index)
        pairs = list(map(_COUNT_AND_FIELDS.fullmatch, cells))
        if 2 * sum(map(bool, pairs)) > sum(map(bool, cells)) and role in (None, "fibers_per_fields"):
            for group, half in enumerate(("fibers", "fields"), 1):
                values = [pair and read_value(pair[group], ROLES[half], None, mark) for pair in pairs]
                columns.append(Column(index, "", values, role and half, half=half))
        elif column := _column(index, heading, cells, role, mark):
            columns.append(column)
    return columns


def _column(index: int, heading: str, cells: list[str], role: str | None, mark: str | None) -> Column | None:
    is_clock, units, printed = any(":" in cell for cell in cells), set(), []
    for cell in cells:
        cell = cell.partition("±")[0].rstrip() if "±" in cell else cell
        if not is_clock and (parts := _WITH_UNIT.fullmatch(cell)):
            cell = parts[1]
            units.add(parts[2])
        value = read_value(cell, ROLES["fibers"] if "½" in cell else _ANY_NUMBER, None, mark)
        printed.append(value if value and value.says in (Says.NUMBER, Says.LESS_THAN) else None)
    if not any(printed) or (not role and 2 * sum(map(bool, printed)) < sum(map(bool, cells))):
        return None
    return Column(index, " ".join((heading, *sorted(units))).strip(), printed, role, is_clock)
