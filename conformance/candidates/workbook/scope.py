"""What the report says of a workbook: the cells that were judged, and what they leave out."""

from collections.abc import Iterable, Iterator, Mapping

from conformance.candidates.base import JudgedCell
from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cell_map import RESULT, TWA
from conformance.candidates.workbook.finding.layout import CONCENTRATION, Layout, Series
from conformance.candidates.workbook.places import Place
from conformance.common.text import counted, printable
from conformance.contract import Returns
from conformance.lab.procedure import DIAMETERS
from conformance.sheets.display import displayed

_MOST_NAMED = 6


def judged_cells(layout: Layout, places: Mapping[str, list[Place]]) -> tuple[JudgedCell, ...]:
    """Each place's output with its first row's formula, and the cells in which it differs from the rest."""
    book = layout.book

    def content(cell: Cell) -> str:
        value, formula, number_format = book[cell]
        return formula or (
            f"{displayed(value, number_format)} (typed in)" if value is not None else "(empty)"
        )

    judged = []
    for function, own in places.items():
        for place in own:
            for index, cell in enumerate(place.first.read_cells):
                cells = [each.read_cells[index] for each in place.calculations]
                judged.append(JudgedCell(function, book.address(*cells), content(cell)))
            odd = [cell for cell in place.odd_cells if cell not in place.first.read_cells]
            judged += [JudgedCell(function, book.address(cell), content(cell)) for cell in odd]
    return tuple(judged)


def scope_of(layout: Layout, places: Mapping[str, list[Place]]) -> list[str]:
    """Sentences on what a pass of these places does not cover."""
    judged = _judged_formulas(layout, places)
    sentences = [*_later_cells(layout, places, judged), *_overwritten_formulas(layout, places, judged)]
    if RESULT in places:
        sentences += _unvaried(layout, places[RESULT])
    if TWA in places:
        sentences.append('The TWA was given numbers only, so its treatment of a "<" result was not judged.')
    rounded = [
        cell
        for own in places.values()
        for place in own
        for cell in place.outputs
        if place.first.wiring.function.returns is not Returns.PRINTED
        and layout.book[cell].number_format != "General"
    ]
    if rounded:
        sentences.append(
            f"The full value of {layout.book.address(*rounded)} was judged, not the digits that it displays."
        )
    return [printable(sentence, 1000) for sentence in dict.fromkeys(sentences)]


def unmapped_rows(layout: Layout, places: Mapping[str, list[Place]]) -> list[str]:
    """A sentence on the formulas under the same headings as a map's outputs that the map leaves out."""
    outputs = {cell for own in places.values() for place in own for cell in place.outputs}
    columns = {layout.series_of[cell] for cell in outputs if cell in layout.series_of}
    others = [
        cell
        for series in columns
        for cell in series.cells.values()
        if layout.book[cell].formula and cell not in outputs and layout.role(cell) == series.role
    ]
    return (
        [f"The map leaves out these rows, which were not judged: {_listed(layout, others)}."]
        if others
        else []
    )


def _listed(layout: Layout, cells: Iterable[Cell], with_values: bool = False) -> str:
    """The cells, by column or label."""
    groups: dict[Series | Cell, list[Cell]] = {}
    for cell in sorted(set(cells)):
        groups.setdefault(layout.series_of.get(cell, cell), []).append(cell)
    named = [
        layout.described(*own) + (f" = {displayed(layout.book[own[0]].value)}" if with_values else "")
        for own in list(groups.values())[:_MOST_NAMED]
    ]
    return "; ".join(named) + (f"; and {len(groups) - len(named)} more" if len(groups) > len(named) else "")


def _judged_formulas(layout: Layout, places: Mapping[str, list[Place]]) -> set[Cell]:
    return {
        cell
        for own in places.values()
        for place in own
        for calculation in place.calculations
        for typed in [set(calculation.number_cells)]
        for precedents in [place.precedents if calculation is place.first else layout.precedents]
        for cell in precedents.behind(calculation.read_cells, typed)
        if cell not in typed
    }


def _later_cells(layout: Layout, places: Mapping[str, list[Place]], judged: set[Cell]) -> Iterator[str]:
    precedents = layout.precedents
    outputs = {cell for own in places.values() for place in own for cell in place.outputs}
    # An unrounded concentration may reach the client by another way, such as a sentence in a letter.
    results = outputs | {cell for cell in judged if layout.role(cell) == CONCENTRATION}
    if unjudged := precedents.after(results) - judged - outputs:
        feeding = results.intersection(precedents.behind(unjudged))
        yield (
            f"{layout.book.address(*feeding)} feeds later cells that were not judged: "
            f"{_listed(layout, unjudged)}. If your client sees one of those, this verdict does not cover it."
        )


def _overwritten_formulas(
    layout: Layout, places: Mapping[str, list[Place]], judged: set[Cell]
) -> Iterator[str]:
    rows = (row for own in places.values() for place in own for row in place.calculations)
    inputs = {each.cell for row in rows for each in row.inputs if not each.grid}
    formulas = {cell for cell in inputs if layout.precedents.direct(cell)} - judged
    if formulas:
        yield (
            "Cases were typed over these formulas, which were therefore not judged: "
            f"{_listed(layout, formulas)}."
        )
    areas = [cell for cell in inputs if layout.role(cell) in DIAMETERS and layout.holds_typed_result(cell)]
    if areas:
        yield (
            "Cases were typed over these areas, so their values were not judged: "
            f"{_listed(layout, areas, True)}."
        )


def _unvaried(layout: Layout, places: list[Place]) -> Iterator[str]:
    first = places[0].first
    names = [each.name for each in first.inputs]
    typed = set(first.typed_cells)
    constants = [
        cell
        for cell in places[0].precedents.behind(first.read_cells, typed)
        if cell not in typed and layout.holds_typed_result(cell) and layout.role(cell) != "sample"
    ]
    if constants:
        yield (
            "These were taken as the lab's own constants, and left as they stand: "
            f"{_listed(layout, constants, True)}."
        )
    samples = {each.inputs[0].cell for place in places for each in place.calculations}
    blanks = {
        each.cell
        for place in places
        for row in place.calculations
        for each in row.inputs
        if each.name in ("blank_fibers", "blank_density")
    }
    room = counted(len(samples), "sample") + (f" and {counted(len(blanks), 'blank')}" if blanks else "")
    yield f"The workbook has room for {room}. Rows that are added later are not covered."
    for choice in first.choices:
        figures = [cell for _, cell in choice.options]
        yield (
            f"Each instrument of {layout.described(*figures)} was chosen in turn, and given a figure for the "
            "test. The figures that stand in the list were not judged."
        )
    if "flow_before" in names and not places[0].flows_differ:
        yield "The workbook chooses between its two flows, so both were given the same value."
    if "time_on" in names:
        yield "No sample ran past midnight."
