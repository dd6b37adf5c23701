"""Scans and damage."""

import pypdf
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from conformance.sheets import SheetError, read_sheets
from tests.sheets import printers

ROWS = printers.table(60)


def text(canvas, mode=0):
    for line, row in enumerate([["Sample", "Fibers", "Fields"], ["A", "24", "100"], ["B", "3", "100"]]):
        for column, cell in enumerate(row):
            canvas.drawString(50 + 80 * column, 700 - 16 * line, cell, mode=mode)


def invisible_text(canvas):
    text(canvas, mode=3)


def scan(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 240)), 0, 0, 595, 842)


def stamp(canvas):
    canvas.drawString(50, 820, "Received by fax, page 1")


def picture(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 240)), 50, 100, 500, 300)


def pdf(folder, *pages):
    canvas = Canvas(str(folder / "report.pdf"))
    for steps in pages:
        for step in steps:
            step(canvas)
        canvas.showPage()
    canvas.save()
    return folder / "report.pdf"


@pytest.mark.parametrize("steps", [[scan], [scan, invisible_text], [text, scan], [scan, stamp]])
def test_a_scan_is_called_one_even_with_recognised_text(tmp_path, steps):
    with pytest.raises(SheetError, match="is a scan"):
        read_sheets(pdf(tmp_path, steps))


def test_pages_that_were_not_read_are_named(tmp_path):
    (sheet,) = read_sheets(pdf(tmp_path, [scan, text], [scan], [scan, invisible_text], [], [text, picture]))
    assert (set(sheet.pages), sheet.unread_pages) == ({1, 5}, [2, 3, 5])
    assert "picture on page 5" in sheet.notes[0]
    assert "pages 2 to 3, each a scan" in sheet.notes[1]


def test_a_scan_with_a_long_stamp_is_not_taken_for_a_letterhead(tmp_path):
    def long_stamp(canvas):
        for line, words in enumerate(["Received", "Approved by JS", "Do not copy"]):
            canvas.drawString(50, 820 - 14 * line, words)

    assert read_sheets(pdf(tmp_path, [text], [scan, long_stamp]))[0].unread_pages == [2]


@pytest.fixture
def report(tmp_path):
    return printers.by_fpdf(tmp_path / "report.pdf", ROWS, printers.Style())


def test_a_file_that_is_cut_short(report, capsys):
    report.write_bytes(report.read_bytes()[:2000])
    with pytest.raises(SheetError, match="damaged or cut short"):
        read_sheets(report)
    assert not capsys.readouterr().err


def test_a_damaged_page_is_not_read_in_part(report):
    content = bytearray(report.read_bytes())
    content[content.index(b"stream") + 900] ^= 1
    report.write_bytes(content)
    (sheet,) = read_sheets(report)
    assert (sheet.unread_pages, min(sheet.pages), sheet.notes) == (
        [1],
        2,
        ["Not read: page 1, which is damaged."],
    )


def test_a_font_without_its_characters(report):
    writer = pypdf.PdfWriter(clone_from=report)
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        name = pypdf.generic.NameObject
        glyphs = pypdf.generic.ArrayObject(
            [pypdf.generic.NumberObject(32), *(name(f"/g{n}") for n in range(99))]
        )
        font.get_object()[name("/Encoding")] = pypdf.generic.DictionaryObject({name("/Differences"): glyphs})
    writer.write(report)
    with pytest.raises(SheetError, match="font whose characters"):
        read_sheets(report)
