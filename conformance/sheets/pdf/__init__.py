"""Text PDFs. A PDF holds only glyphs and lines at places on a page, so the table has to be rebuilt.

The steps are `drawing` (glyphs and rules), `words`, `phrases`, `rows`, `headings`, `spill` (wide sheets), and
`tables`, whose columns come from `walls` if they are ruled and from `strips` if not. Where a step can't be
sure, it gives the cell a doubt rather than a guess.
"""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

import pypdf
from pypdf.errors import LimitReachedError

from conformance.common.garbage import without_garbage_collection
from conformance.sheets import limits
from conformance.sheets.cells import DoubtfulCell, MergedRange, Sheet, SheetError
from conformance.sheets.pdf.drawing import Document, draw
from conformance.sheets.pdf.fonts import UNKNOWN
from conformance.sheets.pdf.marks import Drawing
from conformance.sheets.pdf.phrases import Page, read_page
from conformance.sheets.pdf.spill import side_by_side
from conformance.sheets.pdf.streams import page_size
from conformance.sheets.pdf.tables import laid_out

_ASK = "Ask the lab for the spreadsheet, or for a PDF saved straight from its software"
_SCAN = "a scan (a picture of a page, whose text could be misread)"
_DAMAGED = "damaged"
_LARGE_PICTURE = 0.15  # of the page
_LARGEST_STREAM = 20 * limits.MEGABYTE


@without_garbage_collection()
def read_pdf(content: bytes) -> Sheet:
    """All the pages, as one sheet."""
    sheet = Sheet("", "PDF", None)
    try:
        with _configured():
            pages, unread = _read_pages(_open(content), sheet)
    except LimitReachedError:
        raise SheetError(f"a part of the PDF is past a size limit. {_ASK}") from None
    except (SheetError, MemoryError):
        raise
    except Exception as error:  # pypdf raises almost anything on a damaged file
        raise SheetError(
            f"the PDF is damaged or cut short ({type(error).__name__}). Ask for a new copy"
        ) from error
    if unread and not pages:
        reason = max(unread, key=lambda reason: len(unread[reason]))
        raise SheetError(f"the PDF is {reason}. {_ASK}")
    for reason, numbers in unread.items():
        sheet.notes.append(
            f"Not read: {_page_list(numbers)}, {'each' if numbers[1:] else 'which is'} {reason}."
        )
        sheet.unread_pages += numbers
    sheet.unread_pages.sort()
    _fill(sheet, pages)
    return sheet


@contextmanager
def _configured() -> Iterator[None]:
    """pypdf with our limits, and without its remarks on standard error."""
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    sizes = {f"{kind}_maximum_output_length": _LARGEST_STREAM for kind in ("zlib", "lzw", "run_length")}
    try:
        with pypdf.apply_configuration(None, **sizes):
            yield
    finally:
        logger.setLevel(level)


def _open(content: bytes) -> pypdf.PdfReader:
    if b"/Encrypt" in content:
        from conformance.sheets.pdf.encryption import unlocked  # late, since few files need it

        reader = unlocked(content)
    else:
        reader = pypdf.PdfReader(io.BytesIO(content))
    if len(reader.pages) > limits.MAX_PDF_PAGES:
        raise SheetError(limits.past(limits.MAX_PDF_PAGES, "pages"))
    size = 0
    for page in reader.pages:
        with _passing_over_damage():
            size += page_size(page)
        if size > limits.MAX_PDF_CONTENT_BYTES:
            raise SheetError(
                limits.past(limits.MAX_PDF_CONTENT_BYTES // limits.MEGABYTE, "MB of text and drawing")
            )
    return reader


@contextmanager
def _passing_over_damage() -> Iterator[None]:
    """One damaged page does not stop the others from being read."""
    try:
        yield
    except (SheetError, LimitReachedError, MemoryError):
        raise
    except Exception:
        return


def _read_pages(reader: pypdf.PdfReader, sheet: Sheet) -> tuple[list[Page], dict[str, list[int]]]:
    """The pages that were read, and the numbers of the others by the reason."""
    pages, characters = [], 0
    unread: dict[str, list[int]] = {}
    document = Document(reader.root_object)
    pictured = []
    for number, source in enumerate(reader.pages, 1):
        drawing = None
        with _passing_over_damage():
            drawing = draw(source, document)
        if drawing is None:
            unread.setdefault(_DAMAGED, []).append(number)
            continue
        characters += drawing.characters
        if characters > limits.MAX_PDF_CHARACTERS:
            raise SheetError(limits.past(limits.MAX_PDF_CHARACTERS, "characters"))
        page = read_page(number, drawing)
        pictures = _share_of_pictures(drawing)
        if reason := _why_unreadable(page, drawing, pictures):
            unread.setdefault(reason, []).append(number)
        elif page.phrases:
            pages.append(page)
            # A picture that fills the page behind a table of real text is the letterhead.
            is_letterhead = pictures > 0.9 and sum(phrase.is_value for phrase in page.phrases) >= 4
            if pictures > _LARGE_PICTURE and not is_letterhead:
                pictured.append(number)
    if pictured:
        sheet.notes.append(f"Not read: a large picture on {_page_list(pictured)}, which may hold results.")
        sheet.unread_pages += pictured
    return pages, unread


def _share_of_pictures(drawing: Drawing) -> float:
    return sum(patch.box.area for patch in drawing.patches if patch.is_picture) / (drawing.paper.area or 1)


def _why_unreadable(page: Page, drawing: Drawing, pictures: float) -> str:
    text = "".join(phrase.text for phrase in page.phrases)
    # A fax machine or a document system may stamp a line or two of real text on a scan.
    has_little_text = len({round(phrase.baseline) for phrase in page.phrases}) <= 2 and len(page.phrases) < 8
    if (pictures > 0.5 and has_little_text) or (not text and (pictures or drawing.characters > 50)):
        return _SCAN
    if has_little_text and drawing.curves > 500:
        return "a drawing whose letters are shapes, not text"
    if text.count(UNKNOWN) > 0.3 * len(text):
        return "in a font whose characters the file does not name"
    return ""


def _fill(sheet: Sheet, pages: list[Page]) -> None:
    wide = side_by_side(pages)
    if spilled := ["+".join(map(str, page.numbers)) for page in wide if page.numbers[1:]]:
        listed = ", ".join(spilled[:5]) + (" and so on" if spilled[5:] else "")
        sheet.notes.append(
            f"The table is wider than the paper, so these pages were read side by side: {listed}."
        )
    if stamps := list(dict.fromkeys(stamp for page in pages for stamp in page.stamps)):
        listed = ", ".join(f'"{stamp[:60]}"' for stamp in stamps[:5])
        sheet.notes.append(f"Text that lies across the page was left out of the table: {listed}.")
    rows = []
    laid = list(laid_out([row for page in wide for row in page.rows]))
    for line, (row, cells) in enumerate(laid, 1):
        texts = [""] * (max(cells) + 1)
        for column, cell in cells.items():
            texts[column] = DoubtfulCell(cell.text, cell.doubt) if cell.doubt else cell.text
            if cell.merged_down_to is not None:
                last = line
                while last < len(laid) and laid[last - 1][0].baseline < cell.merged_down_to:
                    last += 1
                sheet.merged.append(MergedRange(line, last, column, column))
        if row.is_header_or_footer:
            sheet.margin_lines.add(line)
        rows.append((line, texts))
        sheet.pages.append(row.page.number)
    sheet.fill(rows)


def _page_list(numbers: list[int]) -> str:
    """Such as "page 2" or "pages 2 to 4, 7"."""
    runs = [
        [number for _, number in run]
        for _, run in groupby(enumerate(numbers), lambda each: each[1] - each[0])
    ]
    listed = ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"pages {listed}" if numbers[1:] else f"page {listed}"
