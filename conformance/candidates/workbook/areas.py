"""The areas that a workbook's labelled cells state, which are its lab's own."""

from collections.abc import Callable, Iterator

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cells import Calculation
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.finding.units import unit_size
from conformance.lab.departures import departures_of
from conformance.lab.procedure import DIAMETERS, Procedure

_IN_MILLIMETRES = {"graticule_diameter": 1e-3}  # a procedure gives it in µm
_SAME_AREA = 0.005  # 100 µm is 0.007854 mm², which labs type as 0.00785


def stated_areas(
    layout: Layout, calculation: Calculation, value_of: Callable[[Cell], float | None]
) -> Procedure:
    """Those within the method's range. Any other may be a slip, so the lab must confirm it in a procedure."""
    typed = {each.cell for each in calculation.inputs}
    used = [cell for cell in layout.precedents.behind(calculation.outputs, typed) if cell not in typed]
    stated = Procedure()
    for keys in DIAMETERS.items():
        if any(each.name in keys for each in calculation.inputs):
            continue
        cells = [cell for key in keys for cell in used if layout.role(cell) == key][:1]
        found = list(_as_procedures(layout, cells, value_of)) if cells else _ignored(layout, keys)
        if found and not departures_of(found[0]):
            stated = found[0].over(stated)
    return stated


def _ignored(layout: Layout, keys: tuple[str, str]) -> list[Procedure]:
    """An unusual area that the workbook states although its formulas don't refer to it."""
    cells = [cell for series in layout.series if series.role in keys for cell in series.cells.values()]
    found = list(_as_procedures(layout, cells, lambda cell: _typed_number(layout, cell)))
    areas = {each.area(keys[0]) for each in found}
    is_unusual = len(areas) == 1 and abs(areas.pop() / Procedure().area(keys[0]) - 1) > _SAME_AREA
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
            size = unit_size(layout.series_of[cell].label, key)
            number = value * size / _IN_MILLIMETRES.get(key, 1) if size else value
            yield Procedure(**{key: float(f"{number:.15g}")})  # type: ignore[arg-type]
