"""The one layer that turns a lab's file into what it says. Other packages import from this module only.

The stages are `tables`, `weighing`, `samples` and `prose`. Each takes the values of those before it, and
`words` tells them all what a text means.
"""

from conformance.reading.contents import ColumnUse, Contents, TwaLine
from conformance.reading.file import read_contents
from conformance.reading.options import ReadingOptions
from conformance.reading.prose.terms import Stated, Term, read_stated
from conformance.reading.recounts.counts import read_recounts
from conformance.reading.recounts.model import CountedSlide, Entry, LogOptions, RecountLog
from conformance.reading.refused_files import likeliest_columns
from conformance.reading.samples.records import Record
from conformance.reading.tables.bare_headings import headings_in
from conformance.reading.tables.lines import OtherLine
from conformance.reading.words.claims import FieldCounts, Purpose, Verdict
from conformance.reading.words.clock import DAY, days_between, durations, read_clock, without_time
from conformance.reading.words.labels import Kind, original_name
from conformance.reading.words.recount_logs import LogRole
from conformance.reading.words.roles import ROLES
from conformance.reading.words.sr_ranges import SrRange
from conformance.reading.words.workbook_labels import Label, read_label

__all__ = [
    "DAY",
    "ROLES",
    "ColumnUse",
    "Contents",
    "CountedSlide",
    "Entry",
    "FieldCounts",
    "Kind",
    "Label",
    "LogOptions",
    "LogRole",
    "OtherLine",
    "Purpose",
    "ReadingOptions",
    "Record",
    "RecountLog",
    "SrRange",
    "Stated",
    "Term",
    "TwaLine",
    "Verdict",
    "days_between",
    "durations",
    "headings_in",
    "likeliest_columns",
    "original_name",
    "read_clock",
    "read_contents",
    "read_label",
    "read_recounts",
    "read_stated",
    "without_time",
]
