"""Reading a laboratory's records into slides and their counts."""

import re
from collections.abc import Sequence
from pathlib import Path

from conformance.common.surface import option, worded
from conformance.common.text import printable
from conformance.errors import UserError
from conformance.lab.printed import Says, read_value
from conformance.lab.sample import MAX_COUNT, MAX_FIELDS
from conformance.lab.settings import USUAL_FIELDS
from conformance.lab.units import IN_100_FIELDS, unit_in
from conformance.lab.vocabulary import wording
from conformance.reading.prose.terms import read_stated
from conformance.reading.recounts.count_columns import CountColumns, Shape
from conformance.reading.recounts.description import describe
from conformance.reading.recounts.model import Entry, LogOptions, RecountLog, Skipped
from conformance.reading.recounts.slides import SlideLabel, Slides
from conformance.reading.recounts.tables import Table, split
from conformance.reading.tables.layout import has_number
from conformance.reading.words.labels import Sureness, blank_kind, is_recount, original_name
from conformance.reading.words.recount_logs import LogRole, log_wording, says_same_fields, yes_or_no
from conformance.reading.words.roles import ROLES
from conformance.sheets import Sheet, decimal_mark, read_sheets
from conformance.sheets.choosing import chosen_sheets
from reference_impl.counter_variation import Count
from reference_impl.standards.niosh7400 import FIELD_AREA

_AS_DIGITS = {"1": True, "0": False}
_BEFORE_FIELDS = re.compile(r"(?<! 1) ?(/|\b[^\W\d]+\b) ?(?=\d)")


class _Unusable(Exception):
    """A cell can't be used. The message says why."""


def read_recounts(path: Path, options: LogOptions) -> RecountLog:
    """Every slide of a file, however often it was counted."""
    sheets = chosen_sheets(read_sheets(path, options.encoding), options.sheet)
    log = RecountLog(sheets[0].read_as)
    slides, has_table = Slides(), False
    for sheet in sheets:
        is_hidden = sheet.hidden and len(sheets) > 1
        tables, others = ([], []) if is_hidden else split(sheet, options)
        if not tables:
            why = (
                f"it is hidden; name it with {option('sheet')}" if is_hidden else "it has no table of counts"
            )
            log.notes.append(f'Worksheet "{printable(sheet.name, 40)}" was not read: {why}.')
            continue
        has_table = True
        log.notes += sheet.notes
        if sheet.unread_pages:
            pages = ", ".join(map(str, sheet.unread_pages))
            log.doubts.append(f"No text could be read on these pages, which may be scans: {pages}.")
        headings = (columns.headings[count.value] for columns, _ in tables for count in columns.counts)
        said = map(says_same_fields, [sheet.name, *(line.text for line in others), *headings])
        log.says_same_fields |= {each for each in said if each is not None}
        field_area = options.field_area or read_stated(others).areas.get("field_area", (FIELD_AREA, 0))[0]
        for table in tables:
            describe(table, sheet.name, others, field_area, options, log)
            _TableReader(sheet, table, field_area, options, log).read(slides)
    if not has_table:
        raise UserError(f"Can't find counts in {path}. {_advice(sheets[0], options)}")
    log.slides = slides.all()
    log.notes = list(dict.fromkeys(log.notes))
    log.doubts = list(dict.fromkeys(log.doubts))
    return log


def _advice(sheet: Sheet, options: LogOptions) -> str:
    headings = max((row for row in sheet.rows[:50] if not has_number(row)), key=len, default=[])
    seen = ", ".join(f'"{printable(heading, 40)}"' for heading in headings[:30] if heading)
    seen = f"The headings seem to be {seen}." if seen else "It has no line of headings."
    if named := [f'"{printable(name, 40)}"' for names in options.columns.values() for name in names if name]:
        return f"No table has counts and every column that was named ({', '.join(named)}). {seen}"
    return (
        f'{seen} The table needs numbers under "Count 1" and "Count 2", or under "Fibers" beside "Slide". '
        + worded(command="Name other columns as in --column count=B --column count=C. ", page="")
        + "Results in fibers/cc can't be used, since the Poisson part depends on the fibers counted."
    )


class _TableReader:
    """Adds one table's counts to the log."""

    def __init__(
        self, sheet: Sheet, table: Table, field_area: float, options: LogOptions, log: RecountLog
    ) -> None:
        self.sheet, self.table, self.options, self.log = sheet, table, options, log
        self.columns, self.field_area = table.columns, field_area
        cells = (row[count.value] for _, row in table.rows for count in self.columns.counts)
        self.mark = options.decimal_mark or decimal_mark(cells) or sheet.usual_mark

    def read(self, slides: Slides) -> None:
        """Give each count to its slide."""
        shape, headings = self.columns.shape, self.columns.headings
        self.log.by_counter |= shape in (Shape.COUNTERS, Shape.SLIDES) and len(self.columns.counts) > 2
        label = SlideLabel("", self.sheet.name)
        for line, row in self.table.rows:
            if self._is_blank(row):
                continue
            cell = self._cell(row, LogRole.SAME_FIELDS)
            if (answer := _AS_DIGITS.get(cell, yes_or_no(cell))) is not None:
                self.log.says_same_fields.add(answer)
            label = self._label(row, label)
            entries = {
                count.value: entry
                for count in self.columns.counts
                if (entry := self._entry(line, row, count))
            }
            if shape is Shape.SLIDES:
                for index, entry in entries.items():
                    slides.of(SlideLabel(headings[index], label.sheet)).entries.append(entry)
            elif entries or not label.is_marked:
                # A row with several counts stands alone, unless it is on a results sheet.
                find = slides.of if shape is Shape.ROWS or (label.air and len(entries) < 2) else slides.new
                find(label).entries += entries.values()

    def _label(self, row: Sequence[str], above: SlideLabel) -> SlideLabel:
        name, kind = self._cell(row, LogRole.SLIDE), self._cell(row, LogRole.TYPE)
        air = tuple(row[index] for index in self.columns.air)
        is_marked = is_recount(kind) or yes_or_no(kind) or log_wording(self.sheet.name).has("recounting")
        if name and is_recount(name) and not original_name(name):  # "Recount" alone, under its sample
            name, is_marked = "", True
        if first_name := self._cell(row, LogRole.RECOUNT_OF).strip("-–— "):
            name, is_marked = first_name, True
        # A merged cell names the slide or the batch on its first row only.
        if not name and self.columns.shape is Shape.ROWS and (is_marked or not air):
            name = above.name
        return SlideLabel(
            name, self.sheet.name, self._cell(row, LogRole.BATCH) or above.batch, air, is_marked
        )

    def _cell(self, row: Sequence[str], role: LogRole) -> str:
        return row[self.columns.single[role]] if role in self.columns.single else ""

    def _is_blank(self, row: Sequence[str]) -> bool:
        """Blanks share their names, so two of them would pass for one filter counted twice."""
        labels = (blank_kind(self._cell(row, role)) for role in (LogRole.SLIDE, LogRole.TYPE))
        is_named = any(label and label[0] is not Sureness.MENTION for label in labels)
        if is_blank := is_named and not any(has_number([row[i]]) and row[i] != "0" for i in self.columns.air):
            self.log.notes.append("Blanks are left out.")
        return is_blank

    def _entry(self, line: int, row: Sequence[str], columns: CountColumns) -> Entry | None:
        try:
            count = self._count(row, columns)
        except _Unusable as error:
            self.log.skipped.append(Skipped(self.sheet.name, line, str(error)))
            return None
        if self.columns.shape is Shape.COUNTERS:
            analyst = self.columns.headings[columns.value]
        else:
            analyst = "" if columns.analyst is None else " ".join(row[columns.analyst].split())
        return count and Entry(count, analyst, line)

    def _count(self, row: Sequence[str], columns: CountColumns) -> Count | None:
        is_density = columns.is_density or self.options.densities
        cell, *rest = _BEFORE_FIELDS.split(row[columns.value], maxsplit=1)
        own_fields = rest[1] if rest and wording(rest[0]).has("per") else ""
        value = self._number(
            cell if own_fields else row[columns.value], columns.value, "density" if is_density else "fibers"
        )
        if value is None:
            return None
        if own_fields:
            fields = self._number(own_fields, columns.value, "fields")
        elif columns.fields is not None:
            fields = self._number(row[columns.fields], columns.fields, "fields") or self.options.fields
        else:
            fields = self.options.fields or USUAL_FIELDS
        where = f"Column {self.columns.describe(columns.value)}"
        if fields is None or not 1 <= fields <= MAX_FIELDS:
            raise _Unusable(f"{where} has no number of fields from 1 to {MAX_FIELDS:,} to go with it.")
        if is_density:
            # The nearest half fiber undoes the rounding of the printed density.
            value = round(2 * value * fields * self.field_area) / 2
        elif unit_in(self.columns.headings[columns.value], "count") is IN_100_FIELDS:
            value = round(2 * value * fields / USUAL_FIELDS) / 2
        if not 0 <= value <= MAX_COUNT:
            raise _Unusable(f"{where} gives {value:g} fibers, outside 0 to {MAX_COUNT:,}.")
        return Count(value, fields)

    def _number(self, cell: str, index: int, role: str) -> float | None:
        value = read_value(cell, ROLES[role], None, self.mark)
        if value and value.says is not Says.NUMBER:
            raise _Unusable(f"Column {self.columns.describe(index)} {value.problem}.")
        return value.stored if value else None
