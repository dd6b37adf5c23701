"""A lab's own spreadsheet, judged by typing cases into it and recalculating its formulas.

`finding` works out which cell is which, unless a cell map says so. `offered` adds whatever else a person
can fill in. `places` groups the rows that calculate alike. `choice` has them calculated by the embedded
engine or, where that can't be trusted, by LibreOffice.
"""

from conformance.candidates.workbook.candidate import Workbook, cell_map_text
from conformance.candidates.workbook.source import is_lab_workbook

__all__ = ["Workbook", "cell_map_text", "is_lab_workbook"]
