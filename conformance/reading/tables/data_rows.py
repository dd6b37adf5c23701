"""Telling a row of a table from a title, a footnote or a total."""

import functools
import re

from conformance.lab.vocabulary import wording
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.layout import (
    Layout,
    has_number,
    is_code,
    pattern_of,
)
from conformance.reading.tables.table import (
    MOST_ROWS_LOOKED_AT,
    Table,
    cell_at,
)
from conformance.reading.words.claims import is_verdict
from conformance.reading.words.figures import sentences
from conformance.reading.words.headings import SENSE
from conformance.reading.words.labels import (
    Sureness,
    blank_kind,
    is_summary,
    names_twa,
    shape,
)
from conformance.reading.words.roles import CLAIM_ROLES, ROLES
from conformance.reading.words.statements import statements

_LABELLED = re.compile(r".*:$|[^:]*[^\W\d]:\s|[*†‡(]")
_LONGEST_NAME_IN_WORDS = 4


def is_side_table(layout: Layout) -> bool:
    """Whether headings without a count still say more about samples or workers."""
    roles = layout.columns.keys()
    says_more = any(ROLES[role].quantity or role in ("verdict", "time_on") for role in roles)
    is_keyed = (
        "sample" in roles or 0 not in layout.columns.values() or ("twa" in roles and len(layout.headings) > 1)
    )
    return (
        is_keyed and says_more and "fibers" not in roles and not any(h.endswith(":") for h in layout.headings)
    )


def fits(row: list[str], layout: Layout) -> bool:
    """Whether a line has a value under a heading that asks for one."""
    for index, role in layout.roles().items():
        cell = cell_at(row, index)
        if (ROLES[role].quantity or role == "time_on") and cell.lstrip("<≤ ")[:1].isdigit():
            return True
        if role in ("verdict", "concentration") and cell and is_verdict(cell):
            return True
    return False


def is_label(cell: str) -> bool:
    """Whether a first cell names a total or a term, such as "Filter area", and so is no sample's name."""
    return is_summary([cell], counted=True) or _names_term(shape(cell))


@functools.lru_cache(maxsize=4096)
def _names_term(cell: str) -> bool:
    said = wording(cell)
    return (
        said.has("limit", "detection reporting exposure clearance excursion quantification")
        or (said.has("area diameter", "graticule filter effective") and not said.has("sample"))
        or said.has("blank", "fibers corrected")
        or (
            said.has("verdict result precision")
            and said.only(f"verdict result precision all clearance reported {SENSE}")
        )
    )


def is_data(row: list[str], table: Table, has_counts: bool) -> bool:
    """Whether a line that is not plainly a sample is one all the same, as an overloaded filter's is.

    It must hold some of a sample's numbers, or else name a sample that has none.
    """
    cells = {role: cell for role in table.layout.columns if (cell := table.cell(row, role))}
    first = next(filter(None, row))
    if not has_counts:
        is_listed = fits(row, table.layout) or (bool(table.places) and _is_named_alike(row[0], table))
        return is_listed and not _LABELLED.match(first) and not is_label(first)
    numbers = {role: cell for role, cell in cells.items() if ROLES[role].quantity}
    is_counted = has_number([numbers.get("fibers", "")]) and has_number([numbers.get("fields", "")])
    if is_label(first) and not (is_counted and "volume" in numbers and not is_summary(row, counted=True)):
        return False
    if is_counted:
        return True
    is_title = row[0] in numbers.values() and is_code(first.split()[0]) and not any(map(is_figure, row))
    if is_title or _is_claim(row, cells, numbers):
        return False
    if _LABELLED.match(first) or any(word.means("footer") for word in wording(first).words[:1]):
        return (
            sum(has_number([cell]) for cell in numbers.values()) + ("fibers" in cells and first[-1] != ":")
            > 1
        )
    name = cell_at(row, table.layout.columns.get("sample", 0))
    if len(name.split()) > _LONGEST_NAME_IN_WORDS and numbers.keys() <= CLAIM_ROLES:
        return False  # a sentence and a result, as for a mean
    measured = [cell for role, cell in cells.items() if role in numbers or role == "time_on"]
    if sum(map(bool, row)) > 1 and any(char.isdecimal() for cell in measured for char in cell[:2]):
        return has_number(list(numbers.values())) or not (_states_a_term(row) or _has_labels(row))
    if not name or len(name.split()) > _LONGEST_NAME_IN_WORDS:
        return has_number(list(numbers.values()))
    says_why = any(wording(cell).has("filter_state") for cell in row if cell is not name)
    return _is_blank(name) or (says_why and not _states_a_term(row)) or _is_named_alike(name, table)


def _is_named_alike(name: str, table: Table) -> bool:
    """Whether a name is numbered as those above it are. Its line may say why it is empty in any words."""
    column = table.layout.columns.get("sample", 0)
    above = (cell_at(table.sheet.rows[place], column) for place in table.places[-MOST_ROWS_LOOKED_AT:])
    is_code = len(name) == 1 or any(map(str.isdigit, name))
    return is_code and (pattern_of(name) in map(pattern_of, above) if table.places else len(name.split()) < 3)


def _is_claim(row: list[str], cells: dict[str, str], numbers: dict[str, str]) -> bool:
    """Whether a line without a count gives a TWA, or a verdict on several samples."""
    first = next(filter(None, row))
    is_sampled = has_number([numbers.get("volume", "")]) and "sample" in cells and not names_twa(first)
    if any(map(names_twa, row)) and not is_sampled:
        return True
    if "twa" in numbers and not numbers.keys() - {"twa", "minutes", "exposure_limit"}:
        return True
    is_about_set = wording(first).has("clearance all") and not first[-1].isdigit()
    return is_verdict(first) or (is_about_set and any(map(is_verdict, row)))


def _has_labels(row: list[str]) -> bool:
    """Whether words and figures take turns, as in "Temperature, 14 °C, Pressure, 1008 mbar"."""
    return len(row) > 2 and all(any(map(str.isdigit, cell)) == at % 2 for at, cell in enumerate(row))


def _is_blank(name: str) -> bool:
    named = blank_kind(name)
    return named is not None and named[0] in (Sureness.INITIALS, Sureness.OUTRIGHT)


def _states_a_term(row: list[str]) -> bool:
    return any(key != "purpose" for sentence in sentences(row) for key, _ in statements(sentence))


def are_terms(row: list[str]) -> bool:
    """Whether a line holds only the labels of terms, whose values then stand in the line below it."""
    labels = list(filter(None, row))
    return (
        len(labels) > 1 and not has_number(labels) and all(_names_term(shape(label)) for label in labels[:2])
    )
