"""Saying how a table is read, and stopping or warning where that reading would mislead."""

import re
from collections.abc import Sequence

from conformance.common.text import printable
from conformance.errors import UserError
from conformance.lab.units import words
from conformance.precision.count_columns import CountColumns, Shape
from conformance.precision.headings import Role, names_fibers
from conformance.precision.model import Options, Records
from conformance.precision.tables import Table
from conformance.reading.tables.table import OtherLine

_PER_MM2 = re.compile(r"\b(?:f|fib\w*) per (?:sq\w* )?m(?:m|illi)")
_JUST_PAST_100 = re.compile(r"10[0-4](?:[.,]\d+)?")


def describe(
    table: Table,
    sheet: str,
    others: Sequence[OtherLine],
    field_area: float,
    options: Options,
    records: Records,
) -> None:
    """Add the notes and doubts on a table to the records. Raises a UserError if it can't be used."""
    columns = table.columns
    if columns.shape is Shape.ROWS and Role.SLIDE not in columns.single:
        raise UserError(
            f"Only {columns.describe(columns.counts[0].value)} holds counts, and no column names the "
            "slide. Name the slides with --column slide=A, or two columns of counts with --column "
            "count= for each."
        )
    uses = [*columns.single.items()]
    for count in columns.counts:
        is_density = count.is_density or options.densities
        uses.append((Role.DENSITY if is_density else Role.COUNT, count.value))
        partners = ((Role.FIELDS, count.fields), (Role.ANALYST, count.analyst))
        uses += [(role, index) for role, index in partners if index is not None]
        _check_fields(table, count, options, records)
    parts = (f"{role.replace('_', ' ')} {columns.describe(index)}" for role, index in dict.fromkeys(uses))
    place = f'Worksheet "{printable(sheet, 40)}"' if sheet else "The table"
    unused = f" Not used: {', '.join(map(columns.describe, columns.unused))}." if columns.unused else ""
    records.notes.append(f"{place} has {columns.shape}: {', '.join(parts)}.{unused}")
    if Role.DENSITY in dict(uses):
        records.notes.append(
            f"Densities were turned back into counts with a field of {field_area:g} mm² (--field-area), as "
            "if no blank had been subtracted."
        )
    elif not names_fibers(columns.headings[columns.counts[0].value]) and any(
        _PER_MM2.search(words(line.text[:1000])) for line in others
    ):
        records.doubts.append(
            "The sheet speaks of fibers/mm², but its values were taken as fibers counted. If they are "
            "densities, give --densities."
        )


def _check_fields(table: Table, count: CountColumns, options: Options, records: Records) -> None:
    columns = table.columns
    values = [row[count.value] for _, row in table.rows if row[count.value]]
    if count.fields is not None:
        is_singular = "fields" not in words(columns.headings[count.fields])
        if is_singular and {"1", "2"} <= {row[count.fields] for _, row in table.rows}:
            raise UserError(
                f"Column {columns.describe(count.fields)} seems to number single fields. "
                "Add up each count over its fields first."
            )
        has_own_fields = next(each for each in columns.counts if each.fields == count.fields) is count
    else:
        has_own_fields = any("/" in value for value in values)
        if not has_own_fields and options.fields is None:
            if count.is_density or options.densities:
                raise UserError(
                    f"Column {columns.describe(count.value)} holds densities, and the Poisson part can't be "
                    "taken out without the fields counted. Add a column of fields, or give --fields."
                )
            records.notes.append("No fields are given, so a slide's counts are taken to cover equally many.")
    stopped = sum(_JUST_PAST_100.fullmatch(value) is not None for value in values)
    if not has_own_fields and stopped > max(2, len(values) / 4):
        records.doubts.append(
            "Many counts are just past 100 and have no fields of their own. If counting stopped at 100 "
            "fibers, this s is too small: add the fields of each count."
        )
