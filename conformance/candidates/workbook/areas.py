"""The areas that a workbook's labelled cells state, which are its lab's own."""

from collections.abc import Callable, Iterator

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.finding.units import scale_of
from conformance.lab.departures import departures_of
from conformance.lab.procedure import DIAMETERS, Procedure

_SAME_AREA = 0.005  # 100 µm is 0.007854 mm², which labs type as 0.00785


def stated_areas(
    layout: Layout, calculation: Calculation, value_of: Callable[[Cell], float | None], in_words: Procedure
) -> Procedure:
    """Those within the method's range. Any other may be a slip, so the lab must confirm it in a procedure.

    `in_words` has the method, and any area that a sentence gives.
    """
    stated, usual = Procedure(), Procedure(method=in_words.method)
    for keys in DIAMETERS.items():
        if any(each.name in keys for each in calculation.inputs):
            continue
        cells = area_cells(layout, calculation, keys)[:1]
        found = list(_as_procedures(layout, cells, value_of)) if cells else _ignored(layout, keys, in_words)
        if found and not departures_of(found[0].over(usual)):
            stated = found[0].over(stated)
    return stated


def area_cells(layout: Layout, calculation: Calculation, keys: tuple[str, str]) -> list[Cell]:
    """The cells of one area, and then of its diameter, that a result depends on."""
    used = layout.precedents.behind(calculation.outputs, {each.cell for each in calculation.inputs})
    return [cell for key in keys for cell in used if layout.role(cell) == key]


def _ignored(layout: Layout, keys: tuple[str, str], in_words: Procedure) -> list[Procedure]:
    """An unusual area that the workbook states although its formulas don't refer to it."""
    cells = [cell for series in layout.series if series.role in keys for cell in series.cells.values()]
    found = list(_as_procedures(layout, cells, lambda cell: _typed_number(layout, cell)))
    found = found or [Procedure(**{key: size}) for key in keys if (size := getattr(in_words, key))]
    areas, usual = {each.area(keys[0]) for each in found}, Procedure(method=in_words.method).area(keys[0])
    is_unusual = len(areas) == 1 and abs(areas.pop() / usual - 1) > _SAME_AREA
    return found if is_unusual else []


def _typed_number(layout: Layout, cell: Cell) -> float | None:
    value, formula, _ = layout.book[cell]
    return value if isinstance(value, float) and not formula else None


def _as_procedures(
    layout: Layout, cells: list[Cell], value_of: Callable[[Cell], float | None]
) -> Iterator[Procedure]:
    for cell in cells:
        key, value = layout.role(cell) or "", value_of(cell)
        if key and value and value > 0:
            yield Procedure(**{key: float(f"{value / scale_of(layout, cell, key):.15g}")})  # type: ignore[arg-type]
