"""Advice that its reader can follow: on a command line, or on the check page, which has none.

A process serves one of the two for all its life, so a message may be kept in a constant or a cache.
"""

import os

IS_PAGE = os.environ.get("FIBERCHECK_SURFACE") == "page"

LABELS = {
    "method": "Method",
    "field-area": "Graticule field",
    "filter-area": "Exposed filter",
    "blank": "Blanks",
    "lod": "Limit of detection",
    "reporting-limit": "Reporting limit, fibers/cc",
    "rounding": "Rounding",
    "limit": "Exposure limit",
    "s": "Counter variability s",
    "counts": "Counts",
    "fixed-fields": "Fields counted, if always the same",
    "sheet": "Worksheet",
    "fields": "Number of fields",
    "field-blank": "Samples that are field blanks",
    "volume-unit": "Unit of volume",
    "flow-unit": "Unit of flow",
    "concentration-unit": "Unit of the results",
    "decimal": "Decimal mark",
    "encoding": "Encoding of a text file",
    "recount-s": "Variability of recounts",
    "background": "Background, fibers/mm²",
    "grade": "Error allowed",
    "column": "Columns",
}
"""The page's label for each of its fields, by the name of the command's option where there is one."""

CELL_LABELS = {
    "sheet": "Worksheet of these cells",
    "output": "Result that the client sees",
    "qualifier": 'Its "<", if in a cell of its own',
    "fibers": "Fibers",
    "fields": "Fields",
    "blank_fibers": "Blank fibers",
    "blank_fields": "Blank fields",
    "blank_density": "Blank, fibers/mm²",
    "volume": "Volume",
    "flow": "Flow",
    "flow_before": "Flow before",
    "flow_after": "Flow after",
    "minutes": "Minutes",
    "time_on": "Time on",
    "time_off": "Time off",
    "field_area": "Field area",
    "filter_area": "Filter area",
}
"""The page's label for the entries of a cell map."""


def worded(*, command: str, page: str) -> str:
    """The words for the reader's own surface."""
    return page if IS_PAGE else command


def option(name: str, value: str = "", choice: str = "") -> str:
    """What to "give": an option, or the page's field for it. `choice` is the value's label in that field."""
    if not IS_PAGE:
        return f"--{name}={value}" if value else f"--{name}"
    return f"“{LABELS[name]}”" + (f" as “{choice}”" if choice else f" as {value}" if value else "")


def cell_label(key: str) -> str:
    """The page's label for any entry of a cell map."""
    return CELL_LABELS.get(key) or key.replace("_", " ").capitalize()


UNDER_CELLS = "under “Cells”"
CHOOSE_COLUMN = f"under “{LABELS['column']}”"
USE_QUESTIONS = worded(
    command="fill in a question sheet from `fibercheck questions`",
    page="use “Validate a system” on this page",
)
SAY_DENSITIES = worded(command="give --densities", page="choose “Fibers/mm²”")


def say_fields(are_same: bool) -> str:
    """How to say whether recounts are of the same fields."""
    if are_same:
        return worded(command="give --same-fields", page="choose “The same fields”")
    return worded(command="give --different-fields", page="choose “Different fields”")
