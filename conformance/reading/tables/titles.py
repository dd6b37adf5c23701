"""Samples whose names stand in titles of their own, above their numbers."""

from collections import defaultdict
from collections.abc import Sequence

from conformance.reading.tables.layout import is_code, pattern_of
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import Table
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import role_of


def name_by_titles(table: Table, others: Sequence[OtherLine], wanted: Wanted) -> None:
    """Where no column names the samples, take the titles that are numbered alike, if each row has one."""
    if "sample" in table.layout.columns or len(table.rows) < 2:
        return
    alike: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for line in others:
        words = " ".join(filter(None, line.cells)).split()
        # The name may follow a word for "sample".
        at = next((at for at, word in enumerate(words[:2]) if is_code(word)), None)
        if at is None and len(words) > 1 and role_of(words[0]) == "sample" and words[1][0].isdigit():
            at = 1
        if at is not None:
            alike[pattern_of(words[at])].append((words[at], " ".join(words[at + 1 :]).lstrip("-–—: ")))
    fitting = [titles for titles in alike.values() if len(dict(titles)) == len(titles) == len(table.rows)]
    if len(fitting) == 1:
        names, descriptions = zip(*fitting[0], strict=True)
        table.second_lines = {}  # each is the title of the row below
        table.add_columns([("Sample", *names), ("Description", *descriptions)], wanted)
