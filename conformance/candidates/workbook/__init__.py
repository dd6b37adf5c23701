"""A lab's own spreadsheet, judged by recalculating its formulas in headless LibreOffice."""

from conformance.candidates.workbook.candidate import Workbook

__all__ = ["Workbook"]
