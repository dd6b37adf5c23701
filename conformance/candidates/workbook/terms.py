"""The method and the terms that a workbook states: its own procedure."""

from dataclasses import replace
from functools import partial

from conformance.candidates.workbook.areas import area_cells, stated_areas
from conformance.candidates.workbook.asking import Asker
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.places import Place
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.reading import OtherLine, read_stated
from conformance.sheets.display import displayed

_TERMS = ("method", "blank", "lod", "reporting_limit")
_AREAS = ("field_area", "graticule_diameter", "filter_area", "filter_diameter")


def stated_procedures(
    layout: Layout, places: list[Place], asker: Asker, method: str | None
) -> dict[Place, Procedure]:
    """The workbook's terms, with each place's areas. A row with an odd formula gets the usual ones."""
    if not places:
        return {}
    in_words = _in_words(layout)
    with_method = Procedure(method=method).over(in_words)
    terms = Procedure(**{key: getattr(in_words, key) for key in _TERMS})
    # Its digits are the lab's choice. Where they are not the method's, that is a departure.
    rule = with_method.rounding_in_force
    if rule and (shown := asker.rounding_shown(places[0])) != rule:
        terms = replace(terms, rounding=shown)
    stated: dict[Place, Procedure] = {}
    for place in places:
        own = stated_areas(layout, place.first, partial(asker.value_of, place), with_method).over(terms)
        usual = stated.get(places[0], own)
        is_sound = own.declared().keys() == usual.declared().keys() and not place.odd_cells
        stated[place] = own if is_sound else usual
    return stated


def give_the_same_areas(layout: Layout, stated: dict[Place, Procedure]) -> None:
    """One run has one procedure, so a sheet for another microscope is given the areas of most rows."""
    for place, own in stated.items():
        usual = next(iter(stated))
        if own == stated[usual]:
            continue
        retyped = {}
        for keys in DIAMETERS.items():
            cells, models = (area_cells(layout, each.first, keys) for each in (place, usual))
            for cell, model in zip(cells, models, strict=False):
                if layout.holds_typed_result(model):
                    retyped[cell] = layout.book[model].value
        changed = place.having(retyped, layout.precedents)
        place.calculations[0], place.precedents = changed.first, changed.precedents


def _in_words(layout: Layout) -> Procedure:
    """What the lines around the tables say, read as an audit reads them."""
    book, rows = layout.book, dict[tuple[int, int], list[str]]()
    for cell, (value, _, number_format) in sorted(book.contents.items()):
        series = layout.series_of.get(cell)
        is_in_table = series is not None and series.table is not None and series.role != "method"
        if value not in (None, "") and not is_in_table and cell not in layout.listed:
            row = rows.setdefault((cell.sheet, cell.row), [])
            row += [""] * (cell.column - len(row)) + [str(displayed(value, number_format))]
    lines = (
        OtherLine(book.sheets[sheet], row + 1, cells, hidden=sheet in book.hidden_sheets)
        for (sheet, row), cells in sorted(rows.items())
    )
    stated = read_stated(lines).procedure.declared()
    return Procedure(**{key: stated[key] for key in (*_TERMS, *_AREAS) if key in stated})
