"""Each glyph's text and width. ReportLab's own metrics are the reference."""

import pypdf
import pytest
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from conformance.sheets.pdf.drawing import Document, draw

LATIN = "Größe 0.012 µm² (<7) – É"


@pytest.mark.parametrize(
    ("font", "text"),
    [
        *((name, LATIN) for name in pdfmetrics.standardFonts if name not in ("Symbol", "ZapfDingbats")),
        ("Helvetica", "≤ 0.01 ≥ σ"),  # these are drawn in Symbol
        (TTFont("Vera", "Vera.ttf"), LATIN),
        (UnicodeCIDFont("HeiseiMin-W3"), "試料 A-1 0.012"),
        (UnicodeCIDFont("STSong-Light"), "样品 A-1 0.012"),
        (UnicodeCIDFont("HYSMyeongJo-Medium"), "시료 A-1 0.012"),
    ],
)
def test_text_and_width(tmp_path, font, text):
    if not isinstance(font, str):
        pdfmetrics.registerFont(font)
        font = font.fontName
    canvas = Canvas(str(tmp_path / "line.pdf"))
    canvas.setFont(font, 10)
    canvas.drawRightString(400, 700, text)
    canvas.save()
    reader = pypdf.PdfReader(tmp_path / "line.pdf")
    glyphs = [
        glyph for run in draw(reader.pages[0], Document(reader.root_object)).runs for glyph in run.glyphs
    ]
    assert "".join(glyph[0] for glyph in glyphs) == text
    assert glyphs[-1][2] == pytest.approx(400, abs=0.05)
