"""Matching each result with its own line in a table, which may be on another sheet."""

from collections import Counter

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.finding.layout import Table
from conformance.candidates.workbook.finding.sources import Sources
from conformance.candidates.workbook.formulas import areas_in


def lines_in(table: Table, results: list[Cell], sources: Sources) -> dict[Cell, int]:
    """The line of each result that has one: by the sample's name, its formula, or its neighbours."""
    layout = sources.layout
    if layout.series_of[results[0]].table is table:
        return {result: layout.line_of[result] for result in results}
    named = _by_name(table, results, sources)
    referred = {
        result: line for result in results if (line := _referred_line(table, result, sources)) is not None
    }
    offsets = Counter(line - layout.line_of[result] for result, line in (referred | named).items())
    claims = Counter((referred | named).values())
    lines = {}
    for result in results:
        if result in named or (result in referred and claims[referred[result]] == 1):
            lines[result] = named.get(result, referred.get(result, 0))
        elif named and result not in referred and _is_named(result, sources):
            continue  # the table has no such sample
        elif offsets and (result in referred or not areas_in(sources.precedents.as_written(result))):
            # A wrong reference, or a typed number.
            lines[result] = layout.line_of[result] + offsets.most_common(1)[0][0]
    # Every sample may take one value, such as the flow, from the same line.
    return referred if len(claims) == 1 and not table.with_role("fibers") else lines


def _referred_line(table: Table, result: Cell, sources: Sources) -> int | None:
    layout = sources.layout
    own = Counter(
        layout.line_of[cell] for cell in sources.entries(result) if layout.series_of[cell].table is table
    )
    return own.most_common(1)[0][0] if own else None


def _is_named(result: Cell, sources: Sources) -> bool:
    return any(sources.layout.name_on(*each) for each in sources.layout.lines_of([result]).items())


def _by_name(table: Table, results: list[Cell], sources: Sources) -> dict[Cell, int]:
    found = {result: sources.layout.lines_of([result]) for result in results}
    return {result: lines[table] for result, lines in found.items() if table in lines}
