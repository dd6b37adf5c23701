"""A table of workers whose headings do not say "TWA", but whose numbers do."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter

from conformance.lab.printed import Says, Value, read_lone_value
from conformance.lab.twa import average, over_sampled_time
from conformance.lab.units import unit_in
from conformance.lab.vocabulary import words
from conformance.reading.samples.records import Record
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.layout import is_code
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import cell_at
from conformance.reading.words.headings import quantity_in, role_of
from conformance.reading.words.roles import ROLES
from reference_impl.standards.osha_id160 import SHIFT_MINUTES

_ROUND = re.compile(r"0[.,]0?[1-9]0*|[12](?:[.,]0+)?")
_MOST_RECORDS = 2000
_SLACK = 0.03
"""The lab may have averaged its results before they were rounded."""


def with_twa_headings(lines: Sequence[OtherLine], records: Sequence[Record]) -> Iterator[OtherLine]:
    """The lines, with "TWA" added to a heading under which most workers have the average of their samples."""
    for _, group in groupby(lines, attrgetter("headings")):
        table = _with_limit_heading(list(group))
        headings = table[0].headings
        roles = list(map(role_of, headings))
        is_open = (
            bool(headings)
            and not {"twa", "fibers"} & set(roles)
            and (roles[0] != "sample" or any(map(minutes_in, table)))
            and len(records) <= _MOST_RECORDS
        )
        averages = [(line, each) for line in table if is_open and (each := _averages(line, records))]
        for index in (index for index, role in enumerate(roles) if role in (None, "concentration")):
            printed = [(value, each) for line, each in averages if (value := _number(line, index, "twa"))]
            if 2 * sum(_is_among(*pair) for pair in printed) >= max(len(printed), 2):
                named = (*headings[:index], f"{headings[index]} (TWA)", *headings[index + 1 :])
                table = [line._replace(headings=named) for line in table]
                break
        yield from table


def _with_limit_heading(table: list[OtherLine]) -> list[OtherLine]:
    """The same round concentration for every worker is their limit, whatever its heading says."""
    headings, rows = table[0].headings, [line for line in table if any(map(is_figure, line.cells))]
    for index, heading in enumerate(headings if len(rows) > 1 else ()):
        cells = {cell_at(line.cells, index) for line in rows}
        if quantity_in(heading) == "concentration" and len(cells) == 1 and _ROUND.fullmatch(min(cells)):
            unit = unit_in(heading, "concentration")
            named = (
                *headings[:index],
                f"Exposure limit ({unit.name if unit else ''})",
                *headings[index + 1 :],
            )
            return [line._replace(headings=named) for line in table]
    return table


def starts_with(name: str, text: str) -> bool:
    """Whether a worker's or a task's cell starts with a name, as "T1 removing sheets" does with "T1"."""
    return bool(words(name)) and f"{words(text)} ".startswith(f"{words(name)} ")


def names_listed(line: OtherLine) -> set[str]:
    """What may be the names of samples in a line, as in "M-1, M-2"."""
    return set(filter(is_code, re.split(r"[\s,;+&()|]+", line.text)))


def minutes_in(line: OtherLine) -> float | None:
    """The time that a line of such a table gives."""
    times = (
        _number(line, at, "minutes")
        for at, each in enumerate(line.headings)
        if unit_in(each, "duration") and role_of(each) in (None, "minutes", "date")
    )
    return next((time.stored for time in times if time), None)


def _averages(line: OtherLine, records: Sequence[Record]) -> list[float]:
    """What the TWA of the worker whom a line names could be."""
    listed = names_listed(line)
    samples = [
        (record.concentration.shown, record.minutes.stored)
        for record in records
        if record.concentration and record.minutes and record.minutes.stored > 0
        if any(starts_with(line.name, text) for text in (record.worker, record.description))
        or record.sample in listed
    ]
    if not samples:
        return []
    return [average(samples), over_sampled_time(samples) * (minutes_in(line) or 0) / SHIFT_MINUTES]


def _number(line: OtherLine, index: int, role: str) -> Value | None:
    cell = cell_at(line.cells, index)
    value = read_lone_value(cell, ROLES[role], unit_in(line.headings[index], ROLES[role].quantity))
    return value if value and value.says is Says.NUMBER else None


def _is_among(printed: Value, averages: list[float]) -> bool:
    return printed.figures > 1 and any(
        printed.low * (1 - _SLACK) <= each <= printed.high * (1 + _SLACK) for each in averages
    )
