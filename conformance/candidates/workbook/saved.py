"""The samples that are saved in a workbook: each one's entries, and the result that it shows."""

from collections.abc import Iterator, Mapping
from statistics import fmean

from conformance.candidates.base import SavedSample
from conformance.candidates.workbook.areas import area_cells
from conformance.candidates.workbook.book import MINUTES_A_DAY, Book, Cell
from conformance.candidates.workbook.cell_map import FLOWS, TIMES
from conformance.candidates.workbook.cells import Calculation, Input
from conformance.candidates.workbook.finding.instruments import FACTOR
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.finding.units import input_at
from conformance.candidates.workbook.formats import cells_tested, conditions_on, number_format
from conformance.candidates.workbook.offered.choices import OTHER_FIGURE
from conformance.candidates.workbook.places import Place
from conformance.candidates.workbook.readings import printed_answer, reading_of
from conformance.lab.procedure import DIAMETERS, Procedure, area_from
from conformance.lab.settings import USUAL_FIELDS
from conformance.sheets import NotANumber, stored_value

Figures = dict[str, list[float]]
"""The numbers that are entered under each input's name."""


def saved_samples(
    layout: Layout, book: Book, places: Mapping[Place, Procedure], decimal_mark: str
) -> Iterator[SavedSample]:
    """Those whose entries are all there. `book` is as it was saved, and each place has its own areas."""
    for place, calculation in [(own, each) for own in places for each in own.calculations]:
        output, figures = calculation.outputs[0], _figures(book, calculation)
        if not (calculation.setup or layout.shows_result(output)) or not figures.get("fibers"):
            continue
        if not (volumes := _volumes(figures, place.flows_differ)):
            continue
        figures = _looked_up(layout, book, calculation) | figures
        areas = [_area(figures, places[place], key) for key in DIAMETERS]
        count = figures["fibers"][0], (figures.get("fields") or [USUAL_FIELDS])[0]
        conditions = conditions_on(book, output)
        read = {cell: reading_of(book[cell].value) for cell in cells_tested(conditions)}
        answer = printed_answer(
            reading_of(book[output].value),
            book.address(output),
            number_format(book, output, conditions, read),
            calculation.wiring.outputs[0].scale,
            str(book[calculation.qualifier].value or "") if calculation.qualifier else "",
            decimal_mark,
        )
        lines = layout.lines_of([calculation.inputs[0].cell])
        name = next(filter(None, (layout.name_on(*each) for each in lines.items())), "")
        if count[1] > 0:
            yield SavedSample(
                book.address(output),
                str(name).removesuffix(".0"),
                frozenset(
                    (book.sheets[cell.sheet], cell.row + 1) for cell in (calculation.inputs[0].cell, output)
                ),
                tuple(
                    (*count, *blank, volume, *areas)
                    for blank in _blanks(figures, areas[0])
                    for volume in volumes
                ),
                None if calculation.setup else answer,
                is_volume_typed="volume" in figures,
            )


def _number(book: Book, cell: Cell) -> float | None:
    """A number that was typed as text is a number to the person who typed it."""
    value = book[cell].value
    try:
        return stored_value(value, None) if isinstance(value, str) else value
    except NotANumber:
        return None


def _entered(book: Book, entry: Input) -> float | None:
    numbers = [number for cell in entry.cells if (number := _number(book, cell)) is not None]
    if not numbers:
        return None
    return len(numbers) if entry.grid and entry.name.endswith("fields") else sum(numbers) / entry.scale


def _figures(book: Book, calculation: Calculation) -> Figures:
    figures: Figures = {}
    for entry in calculation.inputs:
        own = figures.setdefault(entry.name, [])
        own += [number] if (number := _entered(book, entry)) is not None else []
    for choice in calculation.choices:
        chosen = (
            cell for name, cell in choice.options if str(name).lower() == str(book[choice.cell].value).lower()
        )
        figures[choice.role] = [number / choice.scale for cell in chosen if (number := _number(book, cell))][
            :1
        ]
    return figures


def _looked_up(layout: Layout, book: Book, calculation: Calculation) -> Figures:
    """The areas that a list works out from figures which fibercheck does not know."""
    if all(choice.role != OTHER_FIGURE for choice in calculation.choices):
        return {}
    cells = [cell for keys in DIAMETERS.items() for cell in area_cells(layout, calculation, keys)[:1]]
    return {
        entry.name: [number]
        for entry in (input_at(layout, cell) for cell in cells)
        if (number := _entered(book, entry))
    }


def _volumes(figures: Figures, averages_flows: bool) -> list[float]:
    if "volume" in figures:
        return [volume for volume in figures["volume"] if volume > 0]
    both = [flow for name in FLOWS for flow in figures.get(name, [])]
    flows = figures.get("flow") or ([fmean(both)] if both and averages_flows else both)
    times = [time for name in TIMES for time in figures.get(name, [])]
    minutes = figures.get("minutes") or ([_minutes_between(*times)] if len(times) == 2 else [])
    factors = figures.get(FACTOR, [1.0])
    return [volume for f in flows for m in minutes for factor in factors if (volume := f * m * factor) > 0]


def _minutes_between(start: float, stop: float) -> float:
    return (stop - start + (stop < start)) * MINUTES_A_DAY


def _blanks(figures: Figures, field_area: float) -> list[tuple[float, float]]:
    """The blanks pooled, and their mean. The two differ where the blanks' fields do."""
    if densities := figures.get("blank_density"):
        return [(fmean(densities) * field_area * USUAL_FIELDS, USUAL_FIELDS)]
    if not (fibers := figures.get("blank_fibers")):
        return [(0, USUAL_FIELDS)]
    fields = [each for each in figures.get("blank_fields", []) if each > 0] or [USUAL_FIELDS]
    fields = (fields * len(fibers))[: len(fibers)]
    mean = fmean(count / own for count, own in zip(fibers, fields, strict=True))
    return [(sum(fibers), sum(fields)), (mean * USUAL_FIELDS, USUAL_FIELDS)]


def _area(figures: Figures, procedure: Procedure, key: str) -> float:
    if figures.get(key):
        return figures[key][0]
    diameter = DIAMETERS[key]
    return area_from(diameter, figures[diameter][0]) if figures.get(diameter) else procedure.area(key)
