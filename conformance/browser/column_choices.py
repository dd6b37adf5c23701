"""The columns that the page lists, each with its role."""

from collections.abc import Sequence

from conformance.browser.request import Reply
from conformance.common.text import printable
from conformance.reading import ColumnUse


def listed(uses: Sequence[ColumnUse]) -> list[Reply]:
    """Each column once, however many tables repeat it. Its `name` is what `--column` takes."""
    distinct = {(use.column, use.heading, use.role): use for use in uses}.values()
    has_several_sheets = len({use.sheet for use in distinct}) > 1
    tables: dict[tuple[str, int], list[str]] = {}
    for use in uses:
        tables.setdefault((use.sheet, use.line), []).append(use.heading)
    return [
        {
            "name": use.heading
            if use.heading and tables[use.sheet, use.line].count(use.heading) == 1
            else use.column,
            "place": printable(f"{use.sheet}, {use.column}" if has_several_sheets else use.column),
            "heading": printable(use.heading, 100),
            "role": use.role or "",
            "unit": use.unit,
        }
        for use in distinct
    ]
