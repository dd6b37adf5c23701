"""Showing other people's text safely, and laying it out for a terminal."""

import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

_WIDEST_PROSE = 110


def printable(text: str, limit: int | None = None) -> str:
    """One line for a terminal: control and direction characters are spelled out, and excess is cut."""
    if limit is not None and len(text) > limit:
        text = text[: limit - 3] + "..."
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def counted(number: int, noun: str) -> str:
    """'1 case', '1,200 cases'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Cells in aligned columns. A column with nothing below its heading is left out."""
    columns = [index for index in range(len(rows[0])) if any(row[index] for row in rows[1:])]
    widths = {index: max(_width(row[index]) for row in rows) for index in columns}
    for row in rows:
        yield "  ".join(row[i] + " " * (widths[i] - _width(row[i])) for i in columns).rstrip()


def wrapped(text: str, indent: int = 2, hang: int = 2, widest: int | None = None) -> list[str]:
    """A paragraph that fits the terminal, with nothing in it that a terminal would obey.

    `widest` is the most columns to fill, and the number to fill where there is no terminal.
    """
    columns = shutil.get_terminal_size((widest or 80, 24)).columns
    width = max(40, min(columns - 1, widest or _WIDEST_PROSE))
    first, later = " " * indent, " " * (indent + hang)
    return textwrap.wrap(
        printable(text), width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )


def paragraphs(texts: Iterable[str]) -> Iterator[str]:
    """The lines of several paragraphs, each `wrapped`."""
    return (line for text in texts for line in wrapped(text))


def _width(cell: str) -> int:
    if cell.isascii():
        return len(cell)
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else 0 if unicodedata.combining(c) else 1 for c in cell
    )
