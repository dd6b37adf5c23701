"""What a column can be. These names are the ones that `--column` takes."""

from typing import NamedTuple


class Role(NamedTuple):
    """A column's meaning."""

    meaning: str
    quantity: str = ""
    """The kind of unit that it has; empty for text."""
    least_figures: int = 99
    """A whole number's final zeros may be rounding, down to this many figures: 630 may stand for 631.8."""


ROLES = {
    "sample": Role("sample name"),
    "type": Role("kind of sample, such as field blank"),
    "batch": Role("set that shares its blanks"),
    "worker": Role("worker, for the 8-hour average"),
    "date": Role("date of sampling"),
    "date_off": Role("date on which sampling ended"),
    "time_on": Role("clock time at the start"),
    "time_off": Role("clock time at the end"),
    "qualifier": Role('"<" printed apart from the result'),
    "fibers_per_fields": Role("count and fields in one cell, as 24/100"),
    "interval": Role("both confidence limits in one cell"),
    "fibers": Role("fibers counted", "count"),
    "fields": Role("fields counted", "fields"),
    "volume": Role("air volume", "volume", 3),
    "flow": Role("flow", "flow"),
    "flow_before": Role("flow at the start", "flow"),
    "flow_after": Role("flow at the end", "flow"),
    "minutes": Role("sampling time", "duration"),
    "density": Role("blank-corrected density", "density", 2),
    "gross_density": Role("density before the blank correction", "density", 2),
    "concentration": Role("concentration", "concentration", 2),
    "lod": Role("limit of detection", "limit", 2),
    "lod_density": Role("limit of detection as a density", "density", 2),
    "lower": Role("lower confidence limit", "limit", 2),
    "upper": Role("upper confidence limit", "limit", 2),
    "field_area": Role("area of one graticule field", "area"),
    "filter_area": Role("effective filter area", "area"),
    "graticule_diameter": Role("graticule diameter", "diameter"),
    "filter_diameter": Role("exposed filter diameter", "diameter"),
    "blank_fibers": Role("fibers on this row's blank", "count"),
    "blank_fields": Role("fields counted on this row's blank", "fields"),
    "blank_density": Role("density of this row's blank", "density"),
    "recount_fibers": Role("fibers in a recount", "count"),
    "recount_fields": Role("fields in a recount", "fields"),
}
RESULT_ROLES = frozenset({"density", "gross_density", "concentration", "lower", "upper", "interval"})
