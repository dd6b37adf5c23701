"""A print file, whose columns are lined up with spaces."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

_WORD = re.compile(r"[<>≤] ?\S+|\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_FIGURE = re.compile(r"[<>≤]? ?[\d.,:/]+\*?")
_RULE = re.compile(r"[\s\-=_*+~#─═]*")
_AFTER_LABEL = re.compile(r" +: +| ?\.{4,}:? +")
_LEAST_CELLS = 3
_MOST_HEADING_LINES = 3

_Span = tuple[int, int]


def table_lines(lines: list[str]) -> int:
    """How many of the lines look like rows of such a table."""
    return sum(map(_is_row, lines))


def cells_of(lines: list[str]) -> Iterator[list[str]]:
    """A row for each line. Lines of figures set the columns, and their headings are put in those."""
    lines = ["" if _RULE.fullmatch(line) else line.expandtabs().rstrip().replace("\f", "") for line in lines]
    columns: dict[int, list[_Span]] = {}
    for rows in _tables(lines):
        spans = _columns([lines[at] for at in rows])
        above = [at for at in range(max(rows[0] - 6, 0), rows[0]) if lines[at] and at not in columns]
        inside = [*above[-_MOST_HEADING_LINES:], *range(rows[0], min(rows[-1] + 3, len(lines)))]
        columns |= {
            at: spans for at in inside if _is_tabular(lines[at]) and (at in rows or ": " not in lines[at])
        }
    for at, line in enumerate(lines):
        yield (
            _in_columns(line, columns[at]) if at in columns else _PHRASE.findall(_AFTER_LABEL.sub(": ", line))
        )


def _is_tabular(line: str) -> bool:
    return len(_PHRASE.findall(line)) > 1


def _is_row(line: str) -> bool:
    phrases = _PHRASE.findall(line)
    figures = sum(all(map(_FIGURE.fullmatch, _WORD.findall(phrase))) for phrase in phrases)
    return len(phrases) >= _LEAST_CELLS and figures > 1 and not re.search(r"[^\W\d]: ", line)


def _tables(lines: list[str]) -> list[list[int]]:
    """The places of each table's rows. A line of headings starts the next table."""
    tables: list[list[int]] = [[]]
    for at, line in enumerate(lines):
        if _is_row(line):
            tables[-1].append(at)
        elif len(_PHRASE.findall(line)) >= _LEAST_CELLS and not re.search(r"\d", line[:20]):
            tables.append([])
    return [rows for rows in tables if rows]


def _columns(rows: list[str]) -> list[_Span]:
    """The stretches that some row writes in. One space parts two of them only beside figures."""
    written: set[int] = set()
    ends_in_text: set[int] = set()
    for row in set(rows):
        words = list(_WORD.finditer(row))
        written.update(at for word in words for at in range(*word.span()))
        ends_in_text.update(
            word.end()
            for word, following in pairwise(words)
            if following.start() == word.end() + 1 and not _FIGURE.fullmatch(following[0])
            if not _FIGURE.fullmatch(word[0]) and not any(map(str.isdigit, word[0]))
        )
    runs = groupby(enumerate(sorted(written | ends_in_text)), key=lambda each: each[1] - each[0])
    return [(places[0][1], places[-1][1] + 1) for _, run in runs if (places := list(run))]


def _in_columns(line: str, spans: list[_Span]) -> list[str]:
    """Each word goes to the column that it overlaps most, or else to the nearest."""
    cells = [""] * len(spans)
    for word in _WORD.finditer(line):
        overlaps = [min(word.end(), end) - max(word.start(), start) for start, end in spans]
        at = overlaps.index(max(overlaps))
        cells[at] = f"{cells[at]} {word[0]}".lstrip()
    return cells
