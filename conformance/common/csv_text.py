"""Writing other people's text into a CSV file."""

import functools
import re

from conformance.common.text import printable

# A spreadsheet may split on semicolons too, so a formula could also start after one.
_FORMULA_START = re.compile(r";(?=[\s\"]*[=+\-@＝＋－＠])")
_HARMLESS = re.compile(r"(?:[\w<][\w <./-]*|-[0-9]*\.?[0-9]+)?")


@functools.lru_cache(maxsize=4096)
def as_text(cell: str) -> str:
    """A cell, quoted where it needs to be, that no spreadsheet will run as a formula."""
    if _HARMLESS.fullmatch(cell):
        return cell
    cell = printable(cell)
    if ";" in cell or not cell[0].isalnum():
        cell = _FORMULA_START.sub(";'", f";{cell}")[1:]
    return '"' + cell.replace('"', '""') + '"'
