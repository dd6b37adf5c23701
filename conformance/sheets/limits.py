"""The sizes past which a file is refused."""

MEGABYTE = 10**6
MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 1_048_576  # as in Excel and LibreOffice
MAX_COLUMNS = 1_024
MAX_CELLS = 20_000_000

TOO_MANY_CELLS = (
    f"it is past the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. "
    "Split it into smaller files"
)
