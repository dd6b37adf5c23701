"""The sizes past which a file is refused."""

MEGABYTE = 10**6
MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_ROWS = 1_048_576  # as in Excel and LibreOffice
MAX_COLUMNS = 1_024
MAX_CELLS = 20_000_000
"""In a text file, whose cells cost little to read."""
MAX_WORKBOOK_CELLS = 5_000_000
"""In all the worksheets of a workbook together, or all the tables of a web page."""
MAX_SHARED_STRINGS = 2_500_000
MAX_TEXT_BYTES = 2 * MEGABYTE
"""In one cell of a workbook. Excel itself allows 32,767 characters."""
MAX_SETTINGS_BYTES = 20 * MEGABYTE
"""In each part of an xlsx file that holds no cells, such as its styles."""
MAX_CONDITIONS = 1_000_000
"""Each cell counts once for each rule of conditional formatting that may decide its number format."""
MAX_XML_TAGS = 25_000_000
MAX_HTML_TAGS = 10_000_000
MAX_WORKSHEETS = 1_000

MAX_PDF_PAGES = 1_000
MAX_PDF_CONTENT_BYTES = 50 * MEGABYTE
"""The unpacked instructions that draw a PDF's pages. Pictures do not count."""
MAX_PDF_PAGE_BYTES = 3 * MEGABYTE
MAX_PDF_CHARACTERS = 5_000_000
MAX_PDF_PAGE_CHARACTERS = 50_000


def past(limit: int, what: str) -> str:
    """Why a file is refused."""
    return f"it is past the limit of {limit:,} {what}. Split it into smaller files"


TOO_MANY_ROWS = past(MAX_ROWS, "rows")
TOO_MANY_COLUMNS = past(MAX_COLUMNS, "columns")
TOO_MANY_CELLS = past(MAX_CELLS, "cells")
