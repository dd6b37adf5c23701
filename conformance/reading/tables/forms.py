"""A form for each sample: labels with their values beside or below them, and perhaps a grid of counts."""

import re
from collections import Counter
from collections.abc import Collection, Iterator

from conformance.lab.sample import MAX_FIELDS
from conformance.lab.units import unit_in
from conformance.lab.vocabulary import may_mean, wording
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.count_grid import grid_at
from conformance.reading.tables.layout import has_number, is_code, layout_of
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import MAX_TITLE_LINES, Entry, Found, table_of
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.figures import figures, sentences
from conformance.reading.words.headings import looks_like_claim, role_of
from conformance.reading.words.roles import AREA_ROLES, ROLES, SAMPLE_ROLES, is_quantity
from conformance.sheets import DoubtfulCell, Sheet

_HOW = "The sheet has a form for each sample. Each is cited by its first line."
_FOR_ONE_OR_ALL = ("verdict", "lod", "loq", "lod_density")
_ROLES_TAKEN = SAMPLE_ROLES | {
    *("sample", "type", "batch", "worker", "description", "date", "date_off", "calculated"),
    *("recount_fibers", "recount_fields", *AREA_ROLES, *_FOR_ONE_OR_ALL),
}
"""Any other label, such as "Exposure limit", states a term of the whole sheet."""
_HOLD_FOR_LATER_FORMS = ("batch", *AREA_ROLES)
_LABEL_AND_VALUE = re.compile(r"([^:=]*[^\W\d][^:=]*?) ?(?:: ?|= )(?<!\d:)(.+)", re.DOTALL)
_LABEL_AND_NAME = re.compile(r"(\D{3,20}?) (\S*\d\S*)(?: |$)")
_LONGEST_UNIT = 15
_MOST_LINES = 50_000


def read_forms(sheet: Sheet, wanted: Wanted) -> Found | None:
    """The samples of such a sheet; None if it is laid out otherwise."""
    top = {cell for row in sheet.rows[:MAX_TITLE_LINES] for cell in row}
    if len(sheet.rows) > _MOST_LINES or not (
        wanted.named or may_mean(top, "fibers fields count volume flow")
    ):
        return None
    if any(_runs_across(row) for row in sheet.rows[:MAX_TITLE_LINES]):
        return None
    entries, others = _read(sheet, _Forms(wanted.by_name()))
    # What is said once, as "Outcome: PASS" is after the last form, is about them all.
    times = Counter(label for entry in entries for label in entry.cells)
    once = {label for label in times if times[label] == 1 and role_of(label) in _FOR_ONE_OR_ALL}
    once -= {label for label in once if len(entries) == 1 and role_of(label) == "verdict"}
    if once:
        entries, others = _read(sheet, _Forms(wanted.by_name(), once))
    return Found([table_of(sheet, entries, wanted, _HOW)], others, []) if entries else None


def _runs_across(row: list[str]) -> bool:
    """Whether a label has the values of several samples. To take the first alone would lose the others."""
    return role_of(row[0]) in ("volume", "concentration") and sum(map(is_figure, row[1:4])) > 2


def _read(sheet: Sheet, forms: "_Forms") -> tuple[list[Entry], list[OtherLine]]:
    others, index = [], 0
    while index < len(sheet.rows):
        if grid := grid_at(sheet.rows, index):
            forms.add_counts(index, grid.counts)
            index = grid.end
            continue
        row, below = sheet.rows[index], sheet.rows[index + 1 : index + 2]
        is_heading = (
            below
            and sum(forms.takes(cell) and _is_mostly_known(cell) for cell in row)
            > max(1, sum(map(bool, row)) / 2)
            and not _pairs_values(row)
            and not grid_at(sheet.rows, index + 1)
        )
        pairs = list(zip(row, below[0], strict=False)) if is_heading else list(labelled_values(row))
        left = [
            cell for label, value in pairs if not forms.add(index, label, value) for cell in (label, value)
        ]
        if len(left) == 2 * len(pairs) and not is_heading:
            others.append(OtherLine.at(sheet, index))
        elif any(left):
            others.append(OtherLine.at(sheet, index)._replace(cells=left))
        index += 2 if is_heading else 1
    return forms.finish(), others


def _pairs_values(row: list[str]) -> bool:
    """Whether a line holds values of its own, and so is not a line of headings."""
    return (
        any(is_figure(cell.rpartition("\n")[2]) for cell in row)
        or any(":" in cell and not wording(cell).has("clock_format") for cell in row)
        or any(cell[-1:].isdigit() and not role_of(cell) for cell in row)
    )


def labelled_values(row: list[str]) -> Iterator[tuple[str, str]]:
    """Each label with the value after it. A unit in a third cell joins the label."""
    if role_of(row[0].partition("\n")[2]) in SAMPLE_ROLES:  # a PDF's title line, joined to the line below
        upper, lower = zip(*(cell.rpartition("\n")[::2] for cell in row), strict=True)
        yield from (*labelled_values(list(upper)), *labelled_values(list(lower)))
        return
    cells = [part for cell in row if cell for part in (sentences([cell]) if cell.count(": ") > 1 else [cell])]
    while cells:
        cell = cells.pop(0)
        if both := _LABEL_AND_VALUE.fullmatch(cell):
            yield both[1], DoubtfulCell(both[2], cell.why) if isinstance(cell, DoubtfulCell) else both[2]
        elif (title := _LABEL_AND_NAME.match(cell)) and role_of(title[1]) == "sample":
            yield title[1], title[2]
            if cells and not _is_label(cells[0]):
                yield "Description", cells.pop(0)
        elif not cells or (_is_label(cells[0]) and not _is_unit_of(cell, cells[0])):
            yield cell, ""
        else:
            if (
                len(cells) == 2
                and is_figure(cells[1])
                and is_quantity(role_of(cell))
                and not is_figure(cells[0])
            ):
                cells.reverse()  # the unit stands before the value
            value = cells.pop(0)
            has_unit = cells and _is_unit_of(cell, cells[0]) and not has_number(cells[1:2])
            yield f"{cell.rstrip(':')} ({cells.pop(0)})" if has_unit else cell, value


def _is_unit_of(label: str, cell: str) -> bool:
    role, is_short = role_of(label), len(cell) < _LONGEST_UNIT and not cell.endswith(":")
    return bool(role and is_short and unit_in(cell, ROLES[role].quantity))


def _is_label(cell: str) -> bool:
    if cell.endswith(":") or _LABEL_AND_VALUE.fullmatch(cell):
        return True
    return (
        role_of(cell) in SAMPLE_ROLES
        and _is_mostly_known(cell)
        and not any(map(str.isdigit, cell[:2] + cell[-1]))
        and not wording(cell).has("passes fails")
    )


def _is_mostly_known(cell: str) -> bool:
    """ "Loading dock office" is a place, although "loading" names a density."""
    return sum(not word.meanings for word in wording(cell).words) < 2


class _Forms:
    """Collects values. A label that comes again, once the count is known, starts the next form."""

    def __init__(self, wanted: Wanted, left_out: Collection[str] = ()) -> None:
        self._wanted, self._left_out = wanted, left_out
        self._entries: list[Entry] = []
        self._cells: dict[str, str] = {}
        self._counts: list[str] = []
        self._place: int | None = None

    def takes(self, label: str) -> bool:
        """Whether a label's value belongs to one sample."""
        label = label.rstrip(": ")
        if label in self._left_out or (role_of(label) == "description" and is_code(label.split()[0])):
            return False
        is_total = wording(label).has("total") and wording(label).only("total")
        is_named = bool(label) and label in self._wanted.named.values()
        is_claim = (
            role_of(label) is None and looks_like_claim(label) and not wording(label).has("limit excursion")
        )
        return role_of(label) in _ROLES_TAKEN or is_total or is_named or is_claim

    def add(self, place: int, label: str, value: str) -> bool:
        """Take a value, if it belongs to one sample."""
        label = label.rstrip(": ")
        if not value or not self.takes(label):
            return False
        if role_of(label) in AREA_ROLES and len(list(figures(value))) != 1:
            return False  # it is prose, or states several terms
        if label in self._cells:
            self._close()
        self._cells[label] = value
        if self._place is None:
            self._place = place
        return True

    def add_counts(self, place: int, counts: list[str]) -> None:
        """Take a grid, which may continue the one before it."""
        self._counts += map(str, counts)  # a sum does not depend on which column a count is in
        if self._place is None:
            self._place = place

    def finish(self) -> list[Entry]:
        """Every form that has a count."""
        self._close()
        return self._entries

    def _close(self) -> None:
        cells = self._cells | {f"Field {number}": count for number, count in enumerate(self._counts, 1)}
        if not self._cells or len(self._counts) > MAX_FIELDS:
            return  # numbers with no label, or too many for one filter, are no count sheet
        layout = layout_of(list(cells), 1, self._wanted)
        is_sample = not layout.columns.keys().isdisjoint(("fibers", "concentration", "volume", "flow"))
        if self._place is None or (layout.missing(self._wanted) and not (self._entries and is_sample)):
            return
        earlier = self._entries[-1].cells if self._entries else {}
        held = {label: value for label, value in earlier.items() if role_of(label) in _HOLD_FOR_LATER_FORMS}
        self._entries.append(Entry(self._place, held | cells))
        self._cells, self._counts, self._place = {}, [], None
