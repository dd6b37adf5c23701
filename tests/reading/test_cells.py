"""Merged, hidden and doubtful cells, and tables that go on over a PDF's pages."""

import pytest

from conformance.reading import file as reading
from conformance.sheets import DoubtfulCell, Sheet
from tests.reading.conftest import plain, rows, workbook
from tests.sheets.printers import Style, by_fpdf

SHIFT = """Job,Date,Worker,Sample,Volume,Fibers,Fields,f/cc,TWA,Outcome
J7,2026-02-02,W1,1,400,40,100,0.049,0.3,Fail
,,,X,400,400,100,0.49,,"""
MARGIN = ["about:blank", "1/3"]
HEADINGS = ["Sample", "Volume", "Fibers", "Fields", "f/cc"]


def merged(text, *ranges):
    book = workbook(text)
    for cells in ranges:
        book.active.merge_cells(cells)
    return book


@pytest.fixture
def read_pages(read, monkeypatch):
    """The contents of a PDF that decodes to these pages."""

    def run(*pages):
        sheet = Sheet("", "PDF").fill(enumerate((list(row) for page in pages for row in page), 1))
        sheet.pages = [number for number, page in enumerate(pages, 1) for _ in page]
        sheet.margin_lines = {
            line for line, row in zip(sheet.lines, sheet.rows, strict=True) if row == MARGIN
        }
        monkeypatch.setattr(reading, "read_sheets", lambda *_: [sheet])
        return read("")

    return run


def test_a_merged_cell_holds_for_every_row_that_it_spans(read):
    contents = read(merged(SHIFT, "A2:A3", "B2:B3", "C2:C3"))
    assert rows(contents, "batch date worker") == [("J7", "2026-02-02", "W1")] * 2


def test_a_merged_twa_or_verdict_is_one_claim_about_all_its_rows(read):
    contents = read(merged(SHIFT, "C2:C3", "I2:I3", "J2:J3"))
    (line,) = contents.twa_lines
    assert (plain(line.value), len(line.records), line.verdict.complies) == (0.3, 2, False)
    assert rows(contents, "twa verdicts") == [(None, ())] * 2
    (line,) = read(merged(SHIFT, "J2:J3")).verdict_lines
    assert (line.verdict.complies, len(line.records)) == (False, 2)


def test_a_worker_who_is_named_once_in_a_text_file(read):
    sheet = "Sample,Worker,Volume,Fibers,Fields\nP-1,W1,400,4,100\nP-2,,400,4,100\nA-1,,400,4,100\n"
    assert rows(read(sheet), "worker") == [("W1",), ("W1",), ("",)]


def test_hidden_rows_are_marked_and_a_visible_column_comes_first(read):
    book = workbook(
        "Sample,Volume,Fibers,Fields,Reported f/cc,f/cc\n1,400,40,100,0.049,0.0049\n2,400,4,100,1,2\nHSG248"
    )
    book.active.column_dimensions["E"].hidden = book.active.column_dimensions["B"].hidden = True
    book.active.row_dimensions[3].hidden = book.active.row_dimensions[4].hidden = True
    contents = read(book)
    assert rows(contents, "hidden volume concentration") == [(False, 400, 0.0049), (True, 400, 2)]
    assert 'Column B, "Volume", is hidden' in " ".join(contents.notes)
    assert not contents.unchecked_columns and not contents.stated["Sheet"].terms


def test_a_doubtful_cell_is_unreadable_though_its_twin_is_not(read_pages):
    doubtful = DoubtfulCell("0.049", "it overlaps other text")
    contents = read_pages([HEADINGS, ["1", "400", "40", "100", "0.049"], ["2", "400", "40", "100", doubtful]])
    assert rows(contents, "concentration") == [(0.049,), ("?",)]
    assert "it overlaps other text" in contents.records[1].concentration.problem


def test_a_table_goes_on_over_pages_and_their_headers_are_no_samples(read_pages):
    contents = read_pages(
        [MARGIN, HEADINGS, ["1", "400", "40", "100", "0.049"], ["Sheet 1", "", "Page 1 of 3"]],
        [MARGIN, ["Report R-7"], HEADINGS, ["2", "400", "Overloaded"]],
        [MARGIN, ["3", "400", "40", "100", "0.049"], ["Field area: 0.00754 mm²"]],
    )
    assert rows(contents, "sample page") == [("1", 1), ("2", 2), ("3", 3)]
    assert contents.stated[""].terms["field_area"].page == 3 and contents.tables[0].pages == [1, 2, 3]


def test_figures_that_have_lost_their_heading_are_counted(read_pages):
    contents = read_pages([HEADINGS[:4], ["1", "400", "40", "100", "0.049"]])
    assert [use.column for use in contents.unchecked_columns] == ["E"]


def test_a_real_pdf_of_several_pages(read, tmp_path):
    table = [HEADINGS, *([f"A-{number}", "400", str(number), "100", "0.049"] for number in range(1, 81))]
    by_fpdf(tmp_path / "report.pdf", table, Style())
    contents = read(tmp_path / "report.pdf")
    assert rows(contents, "sample fibers") == [(f"A-{number}", number) for number in range(1, 81)]
    assert contents.records[-1].page > contents.records[0].page == 1
