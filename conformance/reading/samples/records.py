"""A table's rows as records. The work is done a column at a time."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat, zip_longest
from typing import NamedTuple

from conformance.common.text import printable
from conformance.lab.printed import Says, Value, says_nothing
from conformance.lab.settings import USUAL_FIELDS
from conformance.lab.units import unit_in
from conformance.lab.vocabulary import wording
from conformance.reading.samples import context
from conformance.reading.samples.keyed_terms import Choices, own_terms
from conformance.reading.samples.kinds import kinds_of
from conformance.reading.samples.numbers import (
    Cells,
    join_qualifier,
    read_field_counts,
    read_numbers,
    split_pairs,
)
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.layout import filled, has_number, letter
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import Table, cell_at
from conformance.reading.weighing.below import as_less_than, words_for_below, words_in
from conformance.reading.words.claims import FieldCounts, Purpose, Verdict, limit_purpose, read_verdict
from conformance.reading.words.headings import is_average
from conformance.reading.words.labels import Kind
from conformance.reading.words.roles import CLAIM_ROLES, RESULT_ROLES, ROLES
from conformance.reading.words.statements import SAMPLED_TIME, period_in, twa_basis
from conformance.sheets import DoubtfulCell, StoredNumber

Grid = Sequence[Sequence[str]]
"""A table's columns."""


class Source(NamedTuple):
    """What the records of one table have in common."""

    sheet: str
    prints_results: bool
    flow_is_average: bool
    twa_over_sampled_time: bool = False
    """The heading of the TWA column, or else a note, says that it is not over 8 hours."""
    by_numbers: frozenset[str] = frozenset()
    """The roles that only the arithmetic shows."""
    doubt: str = ""
    """A sentence on another reading of the columns, under which the results would be right."""
    twa_period: int | None = None
    """The minutes that the heading of the TWA column says it is averaged over."""


class Record(NamedTuple):
    """One data row as the sheet gives it. Most of the names are roles."""

    source: Source
    line: int
    kind: Kind
    overflows: bool
    """The line has numbers past the last heading, so its cells may have slipped."""
    sample: str
    batch: str
    worker: str
    date: str
    date_off: str
    time_on: str
    time_off: str
    fibers: Value | None
    fields: Value | None
    volume: Value | None
    flow: Value | None
    flow_before: Value | None
    flow_after: Value | None
    minutes: Value | None
    density: Value | None
    gross_density: Value | None
    concentration: Value | None
    lod: Value | None
    lod_density: Value | None
    lower: Value | None
    upper: Value | None
    field_area: Value | None
    filter_area: Value | None
    graticule_diameter: Value | None
    filter_diameter: Value | None
    blank_fibers: Value | None
    blank_fields: Value | None
    blank_density: Value | None
    recount_fibers: Value | None
    recount_fields: Value | None
    twa: Value | None = None
    exposure_limit: Value | None = None
    calculated: Value | None = None
    """A concentration that is printed beside the reported one, before its rounding or its "less than"."""
    loq: Value | None = None
    description: str = ""
    page: int = 0
    """Of a PDF, from 1; otherwise 0."""
    column: str = ""
    """Where samples run across the sheet, and so share a line, the letter of this one's column."""
    hidden: bool = False
    purpose: Purpose | None = None
    """From the row's own cells, or from a title above its part of the table."""
    verdicts: tuple[Verdict, ...] = ()
    """One for each verdict column in which the row says anything."""
    field_counts: FieldCounts | None = None
    """With these, `fibers` and `fields` are the printed totals, or else follow from the single counts."""
    remarks: str = ""
    """Where the row prints no result, its words that may say why, such as "Void - pump failed"."""
    type: str = ""


class Given(NamedTuple):
    """What the user or the lines around a table say of all its rows."""

    fields: float | None
    field_blanks: frozenset[str]
    purpose: Purpose | None
    twa_basis: str | None
    areas: Mapping[str, Choices]
    """By role, the areas and diameters that are stated in several ways."""


def read_records(table: Table, others: Sequence[OtherLine], given: Given) -> tuple[list[Record], list[str]]:
    """The table's records, and what had to be assumed to read them."""
    if not table.rows:
        return [], []
    layout, sheet, lines, notes = table.layout, table.sheet, table.lines, list[str]()
    grid: list[Sequence[str]] = list(zip_longest(*table.rows, fillvalue=""))
    width = len(grid)
    grid += [("",) * len(lines)] * (len(layout.headings) - width)
    cells = _cells(table, grid, given.fields, notes)
    cells = {**own_terms(table, given.areas), **cells}
    last = max(len(layout.headings), join_qualifier(cells, table, grid))
    texts = [cells.get("sample", ()), *(grid[index] for index in layout.indexes("description"))]
    if "description" not in cells and table.has_two_lines_each:
        cells["description"] = [table.second_lines.get(place, "") for place in table.places]
        texts.append(cells["description"])
    purposes = context.purposes(
        lines,
        context.spelled_out(cells.get("type", ()), others),
        list(filter(None, texts)),
        others,
        given.purpose,
    )
    if len(layout.indexes("exposure_limit")) > 1:
        cells["exposure_limit"] = _own_limits(table, grid, purposes)
    values = read_numbers(cells, table)
    field_counts = read_field_counts(table, grid, values) if "field_count" in cells else None
    kinds = kinds_of(table, grid, cells, values, given.field_blanks)
    notes += _fill_in(cells, table, others, kinds, purposes, values.get("minutes"))
    basis = twa_basis(wording(layout.heading("twa"))) or given.twa_basis
    prints_results = not RESULT_ROLES.isdisjoint(layout.columns)
    source = Source(
        sheet.name,
        prints_results,
        is_average(layout.heading("flow")),
        basis == SAMPLED_TIME,
        frozenset(table.by_numbers),
        table.doubt,
        period_in(layout.heading("twa")),
    )
    # Only in a text file can a stray separator push cells to the right.
    may_slip = last < width and not (sheet.name or sheet.pages)
    columns: dict[str, Iterable[object] | None] = {
        **{role: cells.get(role, repeat("")) for role, each in ROLES.items() if not each.quantity},
        **values,
        "source": repeat(source),
        "line": lines,
        "kind": kinds,
        "overflows": [has_number([cell]) for cell in grid[last]] if may_slip else repeat(False),
        "page": sheet.pages and [sheet.pages[place] for place in table.places],
        "column": list(map(letter, table.across)),
        "hidden": _hidden(table),
        "purpose": purposes,
        "verdicts": _verdicts(table, grid, cells),
        "field_counts": field_counts,
        "remarks": _remarks(table, values),
    }
    in_order = [columns.get(name) or repeat(Record._field_defaults.get(name)) for name in Record._fields]
    return list(map(Record, *in_order)), notes


def _remarks(table: Table, values: Mapping[str, Sequence[Value | None]]) -> list[str]:
    """The words that stand in place of a row's numbers, or else in its columns of comments."""
    results = values.get("concentration") or values.get("density") or ()
    roles, remarks = table.layout.roles(), [""] * len(table.rows)
    for row, result in enumerate(results):
        if result is None or result.says in (Says.UNREADABLE, Says.NOT_DETECTED):
            texts = [
                (" ".join(cell.split()), roles.get(index))
                for index, cell in enumerate(table.rows[row])
                if sum(map(str.isalpha, cell)) > sum(map(str.isdigit, cell)) and not says_nothing(cell)
            ]
            texts += [(text, "comment") for text in filter(None, [table.second_lines.get(table.places[row])])]
            telling = [
                text
                for text, role in texts
                if (role in ROLES and ROLES[role].quantity and not wording(text).has("not_detected"))
                or wording(text).has("filter_state")
            ]
            remarks[row] = "; ".join(dict.fromkeys(telling or [text for text, role in texts if not role]))
    return remarks


def _cells(table: Table, grid: Grid, fields: float | None, notes: list[str]) -> Cells:
    layout = table.layout
    cells: Cells = {role: grid[index] for role, index in layout.columns.items()}
    split_pairs(cells)
    for role in cells.keys() & {"batch", "worker", "date", "type"}:
        cells[role] = context.without_dittos(cells[role])
    for role in cells.keys() & {"time_on", "time_off"} if table.sheet.pages else ():
        cells[role] = [
            f"{cell} (doubtful)" if isinstance(cell, DoubtfulCell) else cell for cell in cells[role]
        ]
    for role in table.by_numbers & cells.keys() - CLAIM_ROLES:  # the numbers have shown the unit too
        cells[role] = [_without_unknown_unit(cell, role) for cell in cells[role]]
    notes += _read_words_for_below(cells) if table.by_numbers else []
    heading = wording(layout.heading("minutes"))
    if len(heading.words) == 1 and heading.only("time") and any(":" in cell for cell in cells["minutes"]):
        del cells["minutes"]
        notes.append(
            f'The column "{layout.heading("minutes")}" may be a time of day, so it is not used after all.'
        )
    fields = fields or (USUAL_FIELDS if layout.counts_in_100_fields else None)
    if fields and not cells.keys() & {"fields", "field_count"}:
        cells["fields"] = [StoredNumber(f"{fields:g}", fields)] * len(table.rows)
        notes.append(f"The sheet has no column of fields: {fields:g} are taken for every row.")
    return cells


def _without_unknown_unit(cell: str, role: str) -> str:
    number, _, unit = cell.partition(" ")
    return (
        number
        if unit[:1].isalpha() and has_number([number]) and not unit_in(unit, ROLES[role].quantity)
        else cell
    )


def _read_words_for_below(cells: Cells) -> list[str]:
    """Put "<" for the unknown words that mean it, and return a note on each."""
    rows = zip(cells.get("fibers", ()), cells.get("volume") or cells.get("flow", ()), strict=False)
    found = words_for_below(
        cells.get("concentration", ()), [count if is_figure(air) else "" for count, air in rows]
    )
    if found:
        cells["concentration"] = [
            as_less_than(cell) if words_in(cell) in found else cell for cell in cells["concentration"]
        ]
    note = '"{}" stands only beside the lowest counts, so it is read as "less than".'
    return [note.format(printable(words, 40)) for words in sorted(found)]


def _own_limits(table: Table, grid: Grid, purposes: Sequence[Purpose | None]) -> list[str]:
    """From several columns of limits, such as "PEL" and "STEL", the one for each row's purpose."""
    kinds = {
        index: limit_purpose(wording(table.layout.headings[index]))
        for index in table.layout.indexes("exposure_limit")
    }
    limits = []
    for row, purpose in enumerate(purposes):
        given = {
            kind: grid[index][row] for index, kind in kinds.items() if not says_nothing(grid[index][row])
        }
        usual = given.get(None) or (given.get(Purpose.PERSONAL) if purpose in (None, Purpose.AREA) else "")
        limits.append(
            given.get(purpose) or usual or (min(given.values()) if len(given) == 1 and not purpose else "")
        )
    return limits


def _fill_in(
    cells: Cells,
    table: Table,
    others: Sequence[OtherLine],
    kinds: list[Kind],
    purposes: Sequence[Purpose | None],
    minutes: Sequence[Value | None] | None,
) -> list[str]:
    """Give rows the batch, date and worker that the sheet states once for several. Returns notes on that."""
    notes = []
    first_line, last_line = (table.sheet.lines[table.places[at]] for at in (0, -1))
    if context.looks_merged(cells.get("batch", ()), kinds):
        cells["batch"] = filled(cells["batch"])
        notes.append("Each batch is named once only, so it is taken to hold for the rows below it.")
    titles = {
        role: context.labelled(others, role) for role in ("batch", "date", "worker") if role not in cells
    }
    if table.has_two_lines_each and all(line > first_line for line, _ in titles.get("worker", ())):
        titles["worker"] = []
    if "date" in titles:
        titles["date"] = sorted({*titles["date"], *context.dated_titles(others, table)})
    for role in titles.keys() - {"worker"}:
        # One above the table and another below it may be the day of sampling and the day of signing.
        if len({value for line, value in titles[role] if line < last_line}) > 1:
            cells[role] = context.carried(table.lines, titles[role], "")
    is_merged = context.looks_merged(cells.get("worker", ()), kinds)
    if not (is_merged or titles.get("worker") or ("twa" in cells and "worker" not in cells)):
        return notes
    are_worn = [
        kind is Kind.SAMPLE and each not in context.NOT_WORN
        for kind, each in zip(kinds, purposes, strict=True)
    ]
    if is_merged:
        samples = cells.get("sample", [""] * len(kinds))
        workers = context.workers_filled(cells["worker"], samples, are_worn, minutes or [None] * len(kinds))
        if workers != list(cells["worker"]):
            cells["worker"] = workers
            notes.append(
                "Each worker is named once only, so the like samples below a name are taken as theirs."
            )
    elif titles["worker"]:
        above = context.carried(table.lines, titles["worker"], "")
        cells["worker"] = [name if is_worn else "" for name, is_worn in zip(above, are_worn, strict=True)]
    else:
        for index in (*table.layout.indexes("description"), *table.layout.indexes("sample")):
            if named := context.workers_from(
                [cell_at(row, index) for row in table.rows], cells["twa"], are_worn
            ):
                cells["worker"] = named
                notes.append(
                    f'The worker is taken from "{table.layout.headings[index]}", since a TWA is printed.'
                )
                break
    return notes


def _hidden(table: Table) -> list[bool]:
    if table.across:
        return [column in table.sheet.hidden_columns for column in table.across]
    return [line in table.sheet.hidden_lines for line in table.lines] if table.sheet.hidden_lines else []


def _verdicts(table: Table, grid: Grid, cells: Cells) -> list[tuple[Verdict, ...]]:
    layout, columns = table.layout, []
    twas, workers = cells.get("twa", ()), cells.get("worker") or [""] * len(table.rows)
    with_twa = {
        worker for worker, twa in zip(workers, twas, strict=False) if worker and not says_nothing(twa)
    }
    for index in layout.indexes("verdict"):
        keys = [(cell, type(cell)) for cell in grid[index]]
        known = {key: read_verdict(key[0], layout.headings[index]) for key in set(keys)}
        column = list(map(known.__getitem__, keys))
        # A verdict that follows a TWA is about the TWA, unless it names another kind of limit.
        for row, verdict in enumerate(column if twas and index > layout.columns["twa"] else ()):
            has_twa = workers[row] in with_twa or not says_nothing(twas[row])
            if verdict and has_twa and verdict.against in (None, Purpose.PERSONAL):
                column[row] = verdict._replace(of_twa=True)
        columns.append(column)
    shared: dict[tuple[Verdict | None, ...], tuple[Verdict, ...]] = {}
    return [
        shared.get(row) or shared.setdefault(row, tuple(filter(None, row)))
        for row in zip(*columns, strict=True)
    ]
