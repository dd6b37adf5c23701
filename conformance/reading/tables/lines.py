"""The lines of a sheet that are not samples."""

import re
from typing import NamedTuple

from conformance.reading.words.figures import BAR
from conformance.sheets import Sheet


class OtherLine(NamedTuple):
    """A line that is not a sample: a title, a footer, a total."""

    sheet: str
    line: int
    cells: list[str]
    page: int = 0
    headings: tuple[str, ...] = ()
    """Those of the table that it stands in or under."""
    hidden: bool = False
    last_line: int = 0
    """For a cell that is merged over several samples, the last line that it spans."""

    @staticmethod
    def at(sheet: Sheet, index: int, headings: tuple[str, ...] = ()) -> "OtherLine":
        """One of a sheet's rows."""
        line, page = sheet.lines[index], sheet.pages[index] if sheet.pages else 0
        return OtherLine(sheet.name, line, sheet.rows[index], page, headings, line in sheet.hidden_lines)

    @property
    def text(self) -> str:
        """The line's cells, joined."""
        return BAR.join(" ".join(cell.split()) for cell in self.cells if cell)

    @property
    def name(self) -> str:
        """Its first cell that is no number."""
        return next((cell for cell in self.cells if cell and not re.fullmatch(r"[<\d., ]+", cell)), "")
