"""The one layer that turns a lab's file into what it says. Other packages import from this module only.

The stages are `tables`, `weighing`, `samples` and `prose`. Each takes the values of those before it, and
`words` tells them all what a text means.
"""

from conformance.reading.contents import ColumnUse, Contents, TwaLine
from conformance.reading.file import read_contents
from conformance.reading.options import ReadingOptions
from conformance.reading.prose.terms import Stated, Term
from conformance.reading.samples.records import Record
from conformance.reading.tables.lines import OtherLine
from conformance.reading.words.claims import FieldCounts, Purpose, Verdict
from conformance.reading.words.clock import DAY, days_between, durations, read_clock, without_time
from conformance.reading.words.labels import Kind, original_name
from conformance.reading.words.roles import ROLES

__all__ = [
    "DAY",
    "ROLES",
    "ColumnUse",
    "Contents",
    "FieldCounts",
    "Kind",
    "OtherLine",
    "Purpose",
    "ReadingOptions",
    "Record",
    "Stated",
    "Term",
    "TwaLine",
    "Verdict",
    "days_between",
    "durations",
    "original_name",
    "read_clock",
    "read_contents",
    "without_time",
]
