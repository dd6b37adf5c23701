"""The roles that only a column's cells can show. "Result" may hold numbers, or Pass and Fail."""

import re

from conformance.lab.printed import read_lone_value, says_nothing
from conformance.lab.sample import NOMINAL_FILTERS, USUAL_SIZES
from conformance.lab.units import unit_in
from conformance.lab.vocabulary import Wording, wording
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.layout import has_number, is_code
from conformance.reading.tables.table import Table, cell_at, with_its_unit
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.claims import Purpose, is_answer, is_verdict, purpose_in
from conformance.reading.words.clock import both_times
from conformance.reading.words.headings import SENSE, looks_like_claim, quantity_in, role_of
from conformance.reading.words.roles import CLAIM_ROLES, ROLES
from conformance.sheets import DoubtfulCell

TWO_FLOWS = re.compile(r"(?<=\d)\s*[-–/\n]\s*(?=\d)")
_ROUND = re.compile(r"[<≤]? ?(?:0[.,]0?[1-9]0*|[12](?:[.,]0+)?)(?: \D.*)?")
"""What an exposure limit looks like, and a result or a detection limit seldom does."""
_NOMINAL = re.compile(rf"(?:{'|'.join(map(str, NOMINAL_FILTERS))})(?:[.,]0+)?(?: ?mm)?")
_SMALL_NUMBER = re.compile(r"[<≤] ?[\d.,]+|0?[.,]\d{2,}")
_LIKE_A_RESULT = re.compile(rf"{_SMALL_NUMBER.pattern}|\d*[.,]\d+(?:[eE]-\d+)?|\d{{4,}}")
_MAY_HOLD_VERDICTS = "verdict status result comment clearance limit excursion"
_NEVER_VERDICTS = (
    "quality recount flow blank equipment volume other_figure detection reporting quantification"
)


def settle_roles(table: Table, wanted: Wanted) -> None:
    """Correct the roles that the headings gave."""
    headings = _with_units(table)
    for index, heading in enumerate(headings):
        role = role_of(heading)
        if (
            seen := _role_by_cells(heading, role, table.some_cells(index), role in dict(table.layout.rivals))
        ) != role:
            table.by_content.setdefault(index, seen)
    if table.by_content or headings != list(table.layout.headings):
        table.lay_out(headings, wanted)


def find_names(table: Table, wanted: Wanted) -> None:
    """Where no heading names the samples, take the first column of codes. Words after it describe them."""
    roles, found = table.layout.roles(), dict[int, str | None]()
    free = {
        index: table.some_cells(index) for index in range(len(table.layout.headings)) if index not in roles
    }
    if "sample" not in {*roles.values(), *wanted.named}:
        names = [index for index, cells in free.items() if len(set(cells)) > 0.75 * len(cells)]
        codes = [index for index in names if 2 * sum(map(is_code, free[index])) > len(free[index])]
        found |= dict.fromkeys(codes[:1] or [index for index in names if index == 0], "sample")
    if table.by_numbers and "description" not in {*roles.values(), *wanted.named}:
        texts = [
            index
            for index, cells in free.items()
            if index not in found and cells and not any(map(is_figure, cells))
        ]
        found |= {index: "description" for index in texts[:1] if index < max(roles)}
    if found:
        table.by_content |= found
        table.lay_out(table.layout.headings, wanted)


def _with_units(table: Table) -> list[str]:
    """The headings, with the unit that a column of its own gives. Where that varies, it joins each number."""
    headings = list(table.layout.headings)
    for index in table.layout.indexes("unit"):
        units = {unit for row in table.rows if not says_nothing(unit := cell_at(row, index))}
        numeric = [
            at for at in (*range(index - 1, -1, -1), index + 1) if _takes_unit(cell_at(headings, at), units)
        ]
        if not numeric:
            continue
        # "Result | Reporting limit | Units" gives the unit to both.
        is_result = role_of(headings[numeric[0]]) in ("concentration", "lod", "loq")
        for at in (
            [at for at in numeric if role_of(headings[at]) in ("concentration", "lod", "loq")]
            if is_result
            else numeric[:1]
        ):
            if len(units) == 1:
                headings[at] += f" ({min(units)})"
            else:
                table.rows = [
                    [*row[:at], with_its_unit(row[at], cell_at(row, index)), *row[at + 1 :]]
                    if at < len(row)
                    else row
                    for row in table.rows
                ]
    return headings


def _takes_unit(heading: str, units: set[str]) -> bool:
    role = role_of(heading)
    quantity = "limit" if role == "concentration" else ROLES[role].quantity if role else ""
    if quantity in ("", "count", "fields") or unit_in(heading, quantity):
        return False
    return any(
        unit_in(unit, quantity) and (quantity == "limit" or not wording(unit).has("fibers fiber_symbol"))
        for unit in units
    )


def _role_by_cells(heading: str, role: str | None, cells: list[str], has_rival: bool) -> str | None:
    said, cells = wording(heading), [cell for cell in cells if not says_nothing(cell)]
    if (
        role in ("fields", "fibers")
        and has_rival
        and not any(char.isdigit() for cell in cells for char in cell)
    ):
        return None
    if not cells:
        return role
    if role in ("minutes", "time_on") and any(map(both_times, cells)):
        return "period"
    if role == "flow" and any(len(TWO_FLOWS.split(cell)) == 2 for cell in cells):
        return "flows"
    if role in ("time_on", "time_off") and not any(char.isdigit() for cell in cells for char in cell):
        return None  # it says which line is the start
    if role == "filter_diameter" and not said.has("effective") and all(map(_NOMINAL.fullmatch, cells)):
        return None
    if role == "sample" and not said.is_known and len(set(cells)) < 0.75 * len(cells):
        return None
    if role is None and (area := _area_by_size(heading, cells)):
        return area
    if has_number(cells):
        if role is None and _holds_limits(said, cells):
            return "exposure_limit"
        return None if role == "verdict" and not any(map(is_verdict, cells)) else role
    if said.has(_NEVER_VERDICTS) or (said.has("lower upper", "confidence")):
        return None if role == "verdict" else role
    if any(map(is_verdict, cells)) and (said.has(f"{_MAY_HOLD_VERDICTS} {SENSE}") or not heading):
        return "verdict"
    if not said.meanings and 2 * sum(is_verdict(cell) and wording(cell).has("limit") for cell in cells) > len(
        cells
    ):
        return "verdict"
    if all(map(is_answer, cells)) and said.has(f"{SENSE} clearance"):
        return "verdict"
    if role is None and all(purpose_in(cell) and len(cell) < 20 for cell in cells):
        return "description"
    if role is None and 2 * sum(len(cell) < 20 and bool(purpose_in(cell)) for cell in cells) >= len(cells):
        return "type"
    return role


def _area_by_size(heading: str, cells: list[str]) -> str | None:
    """Under an unknown word, mm² or µm and the size of the numbers leave no choice."""
    values = [read_lone_value(cell, ROLES["field_area"], None) for cell in cells]
    for role in (
        ()
        if wording(heading).has("total count other_figure")
        else ("field_area", "filter_area", "graticule_diameter")
    ):
        least, most = USUAL_SIZES[role]
        if quantity_in(heading) == ROLES[role].quantity and all(
            each and least <= each.stored <= most for each in values
        ):
            return role
    return None


def _holds_limits(heading: Wording, cells: list[str]) -> bool:
    """A bare "Limit" may head detection limits, and "STEL" may head results. Neither are round numbers."""
    if heading.has("action percent result") or not all(map(_ROUND.fullmatch, cells)):
        return False
    if heading.has("limit"):
        return len(set(cells)) <= len(Purpose)
    return heading.has("excursion") and len(set(cells)) == 1 and not cells[0].startswith("0")


def is_unchecked_claim(table: Table, index: int) -> bool:
    """Whether a column that has no role tells the client something that they may act on."""
    heading, columns = cell_at(list(table.layout.headings), index), table.layout.columns
    cells = [cell for cell in table.some_cells(index) if not says_nothing(cell)]
    if not cells or index in table.hidden_columns:
        return False
    if not heading:
        is_value_of_sign = index > 0 and set(table.some_cells(index - 1)) == {"<"}
        is_lost = "concentration" not in columns and index > max(columns.values()) and has_number(cells)
        return not is_value_of_sign and (
            is_lost or any(isinstance(c, DoubtfulCell) or _SMALL_NUMBER.fullmatch(c) for c in cells)
        )
    if role_of(heading) in CLAIM_ROLES or looks_like_claim(heading):
        return not wording(heading).has("quality flow blank equipment")
    if wording(heading).has(f"{_NEVER_VERDICTS} precision action") or role_of(heading):
        return False
    if "concentration" in table.by_numbers and any(map(_SMALL_NUMBER.fullmatch, cells)):
        return True  # it may be the result that the client sees
    if "concentration" not in columns and has_number(cells):
        return any(map(_LIKE_A_RESULT.fullmatch, cells)) or wording(heading).has("limit value")
    return any(is_verdict(cell) or (cell[0] in "<≤" and has_number([cell])) for cell in cells)
