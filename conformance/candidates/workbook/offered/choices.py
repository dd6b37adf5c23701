"""The cells in which a person picks a microscope, a filter or a pump from its list."""

from collections import Counter

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cells import Calculation, Choice
from conformance.candidates.workbook.finding.instruments import (
    FACTOR,
    SIZES,
    Column,
    InstrumentList,
    searches_in,
)
from conformance.candidates.workbook.finding.layout import Layout, Series
from conformance.candidates.workbook.finding.units import scale_of
from conformance.lab.procedure import DIAMETERS, Procedure

OTHER_FIGURE = "other figure"

_KINDS = (*DIAMETERS.items(), ("flow",), (FACTOR,))
_WIDEST_SPREAD = 2.5  # a 37 mm filter is 2.2 times a 25 mm one; a figure that is further off is a slip


def with_choices(layout: Layout, calculations: list[Calculation], given: Procedure) -> list[Calculation]:
    """The calculations, each with a choice from every list that most of those like it search."""
    if not layout.instruments:
        return calculations
    found = [_searched(layout, each) for each in calculations]
    votes: dict[object, Counter[tuple[InstrumentList, Series | Cell]]] = {}
    for calculation, own in zip(calculations, found, strict=True):
        pairs = ((listed, _place(layout, cell)) for listed, cell in own.items())
        votes.setdefault(_kind(layout, calculation), Counter()).update(pairs)
    changed, used = [], set(layout.precedents.behind(cell for each in calculations for cell in each.outputs))
    for calculation, own in zip(calculations, found, strict=True):
        lines = layout.lines_of([calculation.inputs[0].cell, *calculation.outputs])
        for (listed, place), _ in reversed(votes[_kind(layout, calculation)].most_common()):
            if isinstance(place, Series):
                own |= {listed: cell} if (cell := place.cell_on(lines)) else {}
            elif listed not in own:  # a form on which the search was typed over
                is_own = place.sheet != calculation.outputs[0].sheet and _is_form(place, calculations)
                own[listed] = place._replace(sheet=calculation.inputs[0].cell.sheet) if is_own else place
        for listed, cell in own.items():
            calculation = _choosing(layout, calculation, listed, cell, used, given)
        changed.append(calculation)
    return changed


def _kind(layout: Layout, calculation: Calculation) -> object:
    series = layout.series_of.get(calculation.outputs[0])
    return series if series and series.table else calculation.outputs[0][1:]


def _place(layout: Layout, cell: Cell) -> Series | Cell:
    series = layout.series_of.get(cell)
    return series if series and series.table else cell


def _is_form(cell: Cell, calculations: list[Calculation]) -> bool:
    return any(each.inputs[0].cell.sheet == cell.sheet for each in calculations)


def _searched(layout: Layout, calculation: Calculation) -> dict[InstrumentList, Cell]:
    precedents = layout.precedents
    return {
        layout.instruments[top]: chosen
        for cell in precedents.behind(calculation.outputs)
        for key, top in searches_in(precedents.as_written(cell))
        if top in layout.instruments and not layout.book[chosen := precedents.original(key)].formula
    }


def _choosing(
    layout: Layout,
    calculation: Calculation,
    listed: InstrumentList,
    cell: Cell,
    used: set[Cell],
    given: Procedure,
) -> Calculation:
    book = layout.book
    columns = [column for roles in _KINDS if (column := _entered(layout, listed, roles, used))]
    columns += [  # whatever else the result takes from the list goes with the instrument
        column._replace(role=OTHER_FIGURE)
        for column in listed.columns
        if column not in columns and any(map(layout.holds_typed_result, used.intersection(column.cells)))
    ]
    choices = []
    for _, role, cells in columns:
        figures = [value for each in cells if isinstance(value := book[each].value, float) and value > 0]
        if role is None or not figures:
            continue
        flows = [each for each in calculation.inputs if each.name == "flow" and book[each.cell].formula]
        if role == "flow" and not any(layout.precedents.behind([each.cell])[-1] in cells for each in flows):
            continue
        if role == "flow":
            calculation = calculation._replace(inputs=tuple(e for e in calculation.inputs if e not in flows))
        area = next((key for key, pair in DIAMETERS.items() if role in (key, pair)), "")
        is_given = role == "flow" or (area and (getattr(given, area) or given.declared_area(area)))
        figure = 1.0 if role == FACTOR else None if is_given else figures[0]
        options = tuple(
            (layout.precedents.shown_in(name), each) for name, each in zip(listed.names, cells, strict=True)
        )
        scale = 1.0 if role in (FACTOR, OTHER_FIGURE) else scale_of(layout, cells[0], role)
        choices.append(Choice(cell, role, scale, options, figure))
    return calculation._replace(choices=(*calculation.choices, *choices))


def _entered(
    layout: Layout, listed: InstrumentList, roles: tuple[str, ...], used: set[Cell]
) -> Column | None:
    """Of the columns that give one figure, such as a diameter and its area, the one that is typed."""
    book = layout.book
    typed = [
        column
        for column in listed.columns
        if column.role in roles and 2 * sum(bool(book[c].formula) for c in column.cells) < len(column.cells)
    ]
    in_use = [column for column in typed if not used.isdisjoint(column.cells)]
    uses_another = any(not used.isdisjoint(column.cells) for column in listed.columns if column.role)
    return next(iter(in_use or ([] if uses_another else typed)), None)


def slips_in(layout: Layout) -> list[Cell]:
    """The listed areas and diameters that are far from the others of their list."""
    slips = []
    for column in {column for listed in layout.instruments.values() for column in listed.columns}:
        figures = {
            c: value for c in column.cells if isinstance(value := layout.book[c].value, float) and value > 0
        }
        if column.role in SIZES and figures:
            usual = sorted(figures.values())[(len(figures) - 1) // 2]
            slips += [c for c, value in figures.items() if max(value / usual, usual / value) > _WIDEST_SPREAD]
    return sorted(slips)
