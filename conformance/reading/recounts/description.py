"""Saying how a table is read, and stopping or warning where that reading would mislead."""

import re
from collections.abc import Sequence
from itertools import combinations

from conformance.common.surface import SAY_DENSITIES, option, worded
from conformance.common.text import printable
from conformance.errors import UserError
from conformance.reading.recounts.count_columns import Columns, CountColumns, Shape, names_fibers
from conformance.reading.recounts.model import LogOptions, RecountLog
from conformance.reading.recounts.tables import Table
from conformance.reading.tables.layout import letter
from conformance.reading.tables.lines import OtherLine
from conformance.reading.words.headings import role_of
from conformance.reading.words.recount_logs import LogRole, log_wording, names_one_slide, which_count

_JUST_PAST_100 = re.compile(r"10[0-4](?:[.,]\d+)?")


def describe(
    table: Table,
    sheet: str,
    others: Sequence[OtherLine],
    field_area: float,
    options: LogOptions,
    log: RecountLog,
) -> None:
    """Add the notes and doubts on a table to the log. Raises a UserError if it can't be used."""
    columns = table.columns
    if options.columns.keys().isdisjoint((LogRole.COUNT, LogRole.DENSITY)):
        _refuse_two_forms(columns)
    if columns.shape is Shape.ROWS and LogRole.SLIDE not in columns.single:
        raise UserError(
            f"Only {columns.describe(columns.counts[0].value)} holds counts, and no column names the "
            "slide. "
            + worded(
                command="Name the slides with --column slide=A, or two columns of counts with --column "
                "count= for each.",
                page='In the file, head the slides "Slide", or two columns "Count 1" and "Count 2".',
            )
        )
    uses = [*columns.single.items()]
    for count in columns.counts:
        is_density = count.is_density or options.densities
        uses.append((LogRole.DENSITY if is_density else LogRole.COUNT, count.value))
        partners = ((LogRole.FIELDS, count.fields), (LogRole.ANALYST, count.analyst))
        uses += [(role, index) for role, index in partners if index is not None]
        _check_fields(table, count, options, log)
    parts = (f"{role.replace('_', ' ')} {columns.describe(index)}" for role, index in dict.fromkeys(uses))
    place = f'Worksheet "{printable(sheet, 40)}"' if sheet else "The table"
    unused = f" Not used: {', '.join(map(columns.describe, columns.unused))}." if columns.unused else ""
    log.notes.append(f"{place} has {columns.shape}: {', '.join(parts)}.{unused}")
    if LogRole.DENSITY in dict(uses):
        log.notes.append(
            f"Densities were turned back into counts with a field of {field_area:g} mm² "
            f"({option('field-area')}), as if no blank had been subtracted."
        )
    elif not names_fibers(columns.headings[columns.counts[0].value]) and any(
        log_wording(line.text).has_run("fibers fiber_symbol", "per", "mm mm2") for line in others
    ):
        log.doubts.append(
            "The sheet speaks of fibers/mm², but its values were taken as fibers counted. If they are "
            f"densities, {SAY_DENSITIES}."
        )


def _refuse_two_forms(columns: Columns) -> None:
    for first, second in combinations([count.value for count in columns.counts], 2):
        one, two = columns.headings[first], columns.headings[second]
        is_labelled = one == two or log_wording(two).has("analyst") or names_one_slide(two)
        if not is_labelled and role_of(one) and role_of(two) and which_count(one) == which_count(two):
            raise UserError(
                f"Columns {columns.describe(first)} and {columns.describe(second)} may be one "
                "count in two forms. "
                + worded(
                    command=f"Name each column of counts, as in --column count={letter(first)}.",
                    page="Take one of them out of the file.",
                )
            )


def _check_fields(table: Table, count: CountColumns, options: LogOptions, log: RecountLog) -> None:
    columns = table.columns
    values = [row[count.value] for _, row in table.rows if row[count.value]]
    if count.fields is not None:
        is_singular = not log_wording(columns.headings[count.fields]).has("many_fields")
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
                    "taken out without the fields counted. "
                    f"Add a column of fields, or give {option('fields')}."
                )
            log.notes.append("No fields are given, so a slide's counts are taken to cover equally many.")
    stopped = sum(_JUST_PAST_100.fullmatch(value) is not None for value in values)
    if not has_own_fields and stopped > max(2, len(values) / 4):
        log.doubts.append(
            "Many counts are just past 100 and have no fields of their own. If counting stopped at 100 "
            "fibers, this s is too small: add the fields of each count."
        )
