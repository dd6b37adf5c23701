"""xlsx, xls and ods. LibreOffice writes the files that are compared, so they are not of our own making."""

import datetime
import zipfile

import openpyxl
import pytest

from conformance.sheets import UNCALCULATED, SheetError, limits, read_sheets, stored_value
from tests.support import run

CELLS = [
    ("two\nlines", "General", "two\nlines"),
    (0.0225610, "0.000", "0.023"),
    (1234.5, "#,##0.0", "1234.5"),
    (1.2, "[$-407]0.000", "1.200"),
    (0.002, '"<"0.000', "<0.002"),
    (1.25e-5, "0.00E+00", "1.25E-05"),
    (datetime.time(20, 30), "h:mm AM/PM", "20:30"),
    (datetime.datetime(2024, 3, 1, 8, 30), "dd/mm/yy hh:mm", "2024-03-01 08:30"),
    (True, "General", "TRUE"),
    ("=1/0", "General", "#DIV/0!"),
    ("=1/3", "0.00", "0.33"),
]


@pytest.fixture
def source(tmp_path):
    book = openpyxl.Workbook()
    for column, (value, number_format, _) in enumerate(CELLS, 2):
        book.active.cell(3, column, value).number_format = number_format
    book.create_sheet("Empty")
    hidden = book.create_sheet("Hidden")
    hidden["A1"], hidden.sheet_state = "x", "hidden"
    book.save(tmp_path / "source.xlsx")
    return tmp_path / "source.xlsx"


@pytest.mark.needs("soffice")
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_every_format_gives_the_displayed_text_and_the_stored_value(source, tmp_path, suffix):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    run(["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", "saved", source], tmp_path)
    misnamed = (tmp_path / "saved" / f"source.{suffix}").rename(tmp_path / "misnamed.csv")
    first, hidden = read_sheets(misnamed)
    assert (first.lines, first.rows) == ([3], [["", *(text for _, _, text in CELLS)]])
    assert stored_value(first.rows[0][-1], None) == pytest.approx(1 / 3, rel=1e-14)
    assert (first.hidden, hidden.hidden, hidden.name) == (False, True, "Hidden")


def test_a_formula_without_its_result_is_not_taken_for_an_empty_cell(source):
    assert read_sheets(source)[0].rows[0][-2:] == [UNCALCULATED, UNCALCULATED]


def test_the_unpacked_size_is_limited(source):
    with (
        zipfile.ZipFile(source, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("padding", "w") as member,
    ):
        for _ in range(limits.MAX_UNPACKED_BYTES // limits.MEGABYTE):
            member.write(bytes(limits.MEGABYTE))
    with pytest.raises(SheetError, match="unpacked size"):
        read_sheets(source)


@pytest.mark.parametrize(("rows", "columns"), [(10**9, 1), (1, 10**9), (10**6, 1000)])
def test_repeats_in_ods_are_limited_before_they_are_expanded(tmp_path, rows, columns):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("table", "text")
    )
    with zipfile.ZipFile(tmp_path / "wide.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<table:table {spaces}><table:table-row table:number-rows-repeated="{rows}">'
            f'<table:table-cell table:number-columns-repeated="{columns}">'
            "<text:p>x</text:p></table:table-cell></table:table-row></table:table>",
        )
    with pytest.raises(SheetError, match="limit"):
        read_sheets(tmp_path / "wide.ods")


def test_another_kind_of_archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "letter.docx", "w") as archive:
        archive.writestr("word/document.xml", "")
    with pytest.raises(SheetError, match="not an xlsx or ods"):
        read_sheets(tmp_path / "letter.docx")
