"""Saying where on a sheet something stands."""

from collections.abc import Iterable, Sequence

from conformance.common.text import printable
from conformance.reading import Record

_MOST_LINES = 10


def place(line: int, page: int = 0) -> str:
    """'line 4', or in a PDF 'page 2, line 31'."""
    return f"page {page}, line {line}" if page else f"line {line}"


def lines_text(lines: Iterable[int]) -> str:
    """'line 4', 'lines 4, 5', or the first few of many."""
    numbers = list(dict.fromkeys(lines))
    more = f" and {len(numbers) - _MOST_LINES:,} more" if len(numbers) > _MOST_LINES else ""
    return f"line{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers[:_MOST_LINES]))}{more}"


def sample_name(record: Record) -> str:
    """A sample's name for a sentence, where a bare number would read as a count or a line."""
    name = printable(" ".join(record.sample.split()), 40)
    return f"sample {name}" if name.isdigit() else name


def samples_text(records: Sequence[Record]) -> str:
    """'A-1, A-2 (Results, lines 4, 5)'. Many samples, or unnamed ones, have only their lines."""
    sheets = dict.fromkeys(printable(record.source.sheet, 31) for record in records)
    where = ", ".join(filter(None, (*sheets, lines_text(record.line for record in records))))
    names = list(map(sample_name, records))
    return f"{', '.join(names)} ({where})" if all(names) and len(names) <= _MOST_LINES else where
