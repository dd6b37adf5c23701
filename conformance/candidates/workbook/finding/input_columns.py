"""Finding the columns that hold a table's inputs, by the vote of its rows."""

from collections import Counter
from collections.abc import Iterable

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.cell_map import FLOWS, TIMES
from conformance.candidates.workbook.finding.draft import Draft
from conformance.candidates.workbook.finding.layout import Layout, Series
from conformance.candidates.workbook.finding.sources import ENTERED, PUMP, Sources
from conformance.reading import ROLES


def usual_columns(sources: Sources, results: list[Cell], draft: Draft) -> list[Series]:
    """The columns that most rows start from, with the count first."""
    layout, book, series_of = sources.layout, sources.book, sources.layout.series_of
    patterns = {
        cell: frozenset(Counter(series_of[each] for each in sources.entries(cell)).items())
        for cell in results
    }
    votes = Counter(patterns.values())
    pattern = max(votes, key=lambda each: (all(times == 1 for _, times in each), votes[each], len(each)))
    example = next(cell for cell in results if patterns[cell] == pattern)
    usual: dict[str, Series] = {}
    for role in ENTERED:
        cells = [cell for cell in sources.entries(example) if layout.role(cell) == role]
        is_wrong_reference = sources.has_blank_lines and len({series_of[cell] for cell in cells}) == 1
        if len(cells) > 1 and not is_wrong_reference:
            hint = ' If some are blanks, name their rows "Blank".' if role == "fibers" else ""
            draft.doubts.append(
                f"{book.address(example)} depends on more than one cell that could be its "
                f"{ROLES[role].meaning}: {book.address(*cells)}.{hint}"
            )
        if cells:
            usual[role] = series_of[cells[0]]
    if "fibers" in usual:
        _add_ignored(layout, usual)
    return list(usual.values())


def _add_ignored(layout: Layout, usual: dict[str, Series]) -> None:
    """A column that an analyst fills in is an input even if the formulas ignore it."""
    for role in ("fields", *lacking_for_a_volume(usual)):
        choices = [
            series
            for series in layout.series
            if series.role == role
            and (series.table, series.sheet) == (usual["fibers"].table, usual["fibers"].sheet)
        ]
        if role not in usual and len(choices) == 1:
            usual[role] = choices[0]


def lacking_for_a_volume(roles: Iterable[str]) -> tuple[str, ...]:
    """What these roles lack to make an air volume."""
    found = set(roles)
    if "volume" in found:
        return ()
    if found.isdisjoint(PUMP):
        return ("volume",)
    missing: list[str] = []
    for whole, halves in (("flow", FLOWS), ("minutes", TIMES)):
        if whole not in found:
            missing += [whole] if found.isdisjoint(halves) else [half for half in halves if half not in found]
    return tuple(missing)
