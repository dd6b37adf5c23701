"""What a column can be. These names are the ones that `--column` takes."""

from conformance.lab.printed import Role

ROLES = {
    "sample": Role("sample name"),
    "type": Role("kind of sample, such as field blank"),
    "batch": Role("set that shares its blanks"),
    "worker": Role("worker, for the 8-hour average"),
    "description": Role("description or location"),
    "method": Role("counting method"),
    "date": Role("date of sampling"),
    "date_off": Role("date on which sampling ended"),
    "time_on": Role("clock time at the start"),
    "time_off": Role("clock time at the end"),
    "qualifier": Role('"<" printed apart from the result'),
    "unit": Role("unit of the number on its left"),
    "verdict": Role("verdict, such as Pass or Fail"),
    "fibers_per_fields": Role("count and fields in one cell, as 24/100"),
    "interval": Role("both confidence limits in one cell"),
    "period": Role("both clock times in one cell"),
    "flows": Role("flows at the start and the end in one cell"),
    "fibers": Role("fibers counted", "count"),
    "fields": Role("fields counted", "fields"),
    "field_count": Role("fibers in a single field", "count"),
    "volume": Role("air volume", "volume", 3),
    "flow": Role("flow", "flow"),
    "flow_before": Role("flow at the start", "flow"),
    "flow_after": Role("flow at the end", "flow"),
    "minutes": Role("sampling time", "duration"),
    "density": Role("blank-corrected density", "density", 2),
    "gross_density": Role("density before the blank correction", "density", 2),
    "concentration": Role("concentration", "concentration", 2),
    "calculated": Role("concentration before it is rounded for the report", "concentration", 2),
    "twa": Role("time-weighted average", "concentration", 2),
    "exposure_limit": Role("exposure limit", "concentration"),
    "loq": Role("limit of quantification", "limit", 2),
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
CLAIM_ROLES = RESULT_ROLES | {"calculated", "twa", "verdict"}
"""What a client acts on. Such a column is counted if it is not checked."""
AREA_ROLES = ("field_area", "filter_area", "graticule_diameter", "filter_diameter")
REPEATED_ROLES = frozenset({"unit", "verdict", "field_count", "exposure_limit", "description"})
"""A table may have several columns of these."""
SAMPLE_ROLES = RESULT_ROLES | {
    *("fibers", "fields", "fibers_per_fields", "volume", "minutes", "time_on", "time_off"),
    *("flow", "flow_before", "flow_after"),
}
"""What is measured of one sample, and so is never a term of the whole sheet."""


def is_quantity(role: str | None) -> bool:
    """Whether a role is that of numbers or times."""
    return role is not None and (role in SAMPLE_ROLES or bool(ROLES[role].quantity))
