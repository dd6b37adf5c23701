"""xlsx, xls and ods. LibreOffice writes the files that are compared, so they are not of our own making."""

import datetime
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from conformance.sheets import UNCALCULATED, MergedRange, SheetError, read_sheets, shown_value, stored_value
from conformance.sheets.display import displayed
from tests.sheets.packages import ods, xlsx
from tests.sheets.printers import by_libreoffice

CELLS = [
    ("two\nlines", "General", "two\nlines"),
    (0.0225610, "0.000", "0.023"),
    (1234.5, "#,##0.0", "1234.5"),
    (1.2, "[$-407]0.000", "1.200"),
    (0.002, '"<"0.000', "<0.002"),
    (1.25e-5, "0.00E+00", "1.25E-05"),
    (datetime.time(20, 30), "h:mm AM/PM", "20:30"),
    (datetime.datetime(2024, 3, 1, 8, 30), "dd/mm/yy hh:mm", "2024-03-01 08:30"),
    (26 / 24, "[h]:mm", "26:00"),
    (26 / 24, "[m]", "26:00"),
    (0.25, "0.0%", "25.0%"),
    (25, "0.0\\%", "25.0%"),
    (480_400, "0,", "480"),
    (0, "0.0", "0.0"),
    ("=0*1", "0.0", "0.0"),
    ('=""', "General", ""),
    (True, "General", "TRUE"),
    ("=1/0", "General", "#DIV/0!"),
    ("=1/3", "0.00", "0.33"),
]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for column, (value, number_format, _) in enumerate(CELLS, 2):
        book.active.cell(3, column, value).number_format = number_format
    book.create_sheet("Empty")
    hidden = book.create_sheet("Hidden")
    for row in (["Title"], ["W1", 1, "x"], [None, 2, "y"], ["W2", 3, "z"]):
        hidden.append(row)
    hidden.merge_cells("A1:C1")
    hidden.merge_cells("A2:A3")
    hidden.row_dimensions[4].hidden = hidden.column_dimensions["C"].hidden = True
    hidden.sheet_state = "hidden"
    book.save(folder / "source.xlsx")
    return folder / "source.xlsx"


@pytest.mark.needs("soffice")
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods", "fods"])
def test_every_format_gives_what_is_displayed_stored_hidden_and_merged(source, suffix):
    by_libreoffice(source.parent / "saved", [source], suffix)
    misnamed = (source.parent / "saved" / f"source.{suffix}").rename(source.parent / f"{suffix}.csv")
    first, hidden = read_sheets(misnamed)
    assert (first.lines, first.rows, first.notes) == ([3], [["", *(text for _, _, text in CELLS)]], [])
    assert stored_value(first.rows[0][-1], None) == pytest.approx(1 / 3, rel=1e-14)
    thousands = first.rows[0][first.rows[0].index("480")]
    assert (stored_value(thousands, None), shown_value(thousands, None)) == (480_400, 480.4)
    assert (first.hidden, hidden.hidden, hidden.name) == (False, True, "Hidden")
    assert (hidden.hidden_lines, hidden.hidden_columns) == ({4}, {2})
    assert sorted(hidden.merged) == [MergedRange(1, 1, 0, 2), MergedRange(2, 3, 0, 0)]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (12.5, '0.0"%"', "12.5%"),
        (0.125, "%0.0", "%12.5"),
        (0.145, "0%", "15%"),
        (12_200_000, "0.0,,", "12.2"),
        (1_234_567, '#,##0,"k"', "1235k"),
        (1234, "#,##0", "1234"),
        (-0.006, '0.000;"<"0.000', "<0.006"),
        (-0.006, '"<"0.000', "<-0.006"),
        # These are as LibreOffice shows them.
        (0.001, '[<0.003]"<0.003";0.000', "<0.003"),
        (0.0234, '[<0.003]"<0.003";0.000', "0.023"),
        (0.0234, '[<0.003]"<"0.000', "0.0234"),
        (0.0234, '[=0]"ND";[<0.003]"<"0.000', "0.0234"),
        (0.001, '[>=0.003]0.000;"<"0.000;"ND"', "ND"),
    ],
)
def test_number_formats(value, number_format, text):
    assert displayed(value, number_format) == text


@pytest.mark.parametrize("is_1904", [False, True])
def test_times_in_xls_under_both_date_systems(tmp_path, is_1904):
    march_first = 45352 - 1462 * is_1904
    cells = [
        (26 / 24, "[h]:mm", "26:00"),
        (90 / 1440, "[m]", "01:30"),
        (1.5, "[mm]:ss", "36:00"),
        (26 / 24, "h:mm", "02:00"),
        (march_first, "dd/mm/yyyy", "2024-03-01"),
        (march_first + 0.5, "m/d/yy h:mm", "2024-03-01 12:00"),
        (22.1, '0.0 "mm"', "22.1 mm"),
    ]
    book = xlwt.Workbook()
    book.dates_1904 = is_1904
    sheet = book.add_sheet("A")
    for column, (value, number_format, _) in enumerate(cells):
        sheet.write(0, column, value, xlwt.easyxf(num_format_str=number_format))
    book.save(tmp_path / "times.xls")
    assert read_sheets(tmp_path / "times.xls")[0].rows == [[text for _, _, text in cells]]


def test_a_formula_without_its_result_is_not_taken_for_an_empty_cell(source):
    sheet = read_sheets(source)[0]
    assert sheet.rows[0][-2:] == [UNCALCULATED, UNCALCULATED]
    assert "never calculated" in sheet.notes[0]


@pytest.mark.parametrize("mode", ["auto", "manual"])
@pytest.mark.parametrize(
    ("results", "read"),
    [((0, 0), [UNCALCULATED] * 2), (("", ""), [UNCALCULATED] * 2), ((0, 0.5), ["0", "0.5"])],
)
def test_placeholders_are_told_from_results(tmp_path, mode, results, read):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.set_calc_mode(mode)
        sheet = book.add_worksheet()
        sheet.write(0, 0, 0)
        sheet.write_formula(0, 1, "=A1*2", None, results[0])
        sheet.write_formula(0, 2, "=A1+0.5", None, results[1])
    assert read_sheets(tmp_path / "book.xlsx")[0].rows == [["0", *read]]


def test_placeholders_of_an_array_formula_an_xls_and_an_ods(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "array.xlsx") as book:
        book.add_worksheet().write_array_formula("A1:B1", "{=C1:D1+1}")
    old = xlwt.Workbook()
    sheet = old.add_sheet("A")
    for column in (0, 1):
        sheet.write(0, column, xlwt.Formula("1+1"))
    old.save(tmp_path / "old.xls")
    cell = '<table:table-cell table:formula="of:=1+1" office:value-type="float" office:value="0"/>'
    ods(tmp_path / "open.ods", f"<table:table-row>{cell * 2}</table:table-row>")
    for name in ("array.xlsx", "old.xls", "open.ods"):
        assert read_sheets(tmp_path / name)[0].rows == [[UNCALCULATED] * 2], name


@pytest.mark.parametrize("strict", [False, True])
def test_the_least_that_a_package_may_hold(tmp_path, strict):
    """No styles, no references on rows or cells, and parts under unusual names."""
    rows = (
        '<row><c t="inlineStr"><is><t>Fibers_x000D_\nCounted</t></is></c><c/><c t="s"><v>0</v></c></row>'
        '<row><c><v>24</v></c><c t="d"><v>2024-03-01T08:30:00</v></c><c><f>1-1</f><v>0</v></c></row>'
    )
    strings = "<si><r><t>A_x005F_x000D_</t></r><r><t>1</t></r><rPh><t>guide</t></rPh></si>"
    (sheet,) = read_sheets(xlsx(tmp_path / "least.xlsx", rows, strings, strict))
    assert sheet.rows == [["Fibers\nCounted", "", "A_x000D_1"], ["24", "2024-03-01 08:30", "0"]]


def test_excel_2003_xml(tmp_path):
    (tmp_path / "export.xls").write_text(
        """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
        <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
          xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
        <Styles><Style ss:ID="a"><NumberFormat ss:Format="Fixed"/></Style>
          <Style ss:ID="b"><NumberFormat ss:Format="[h]:mm"/></Style></Styles>
        <Worksheet ss:Name="Air"><Table><Column ss:Index="2" ss:Hidden="1"/>
        <Row ss:Index="2"><Cell ss:MergeDown="1"><Data ss:Type="String">W1</Data></Cell>
          <Cell ss:Index="3" ss:StyleID="a"><Data ss:Type="Number">0.126</Data></Cell></Row>
        <Row ss:Hidden="1"><Cell ss:Index="2" ss:Formula="=1"/>
          <Cell ss:StyleID="b"><Data ss:Type="DateTime">1900-01-01T02:00:00.000</Data></Cell></Row>
        </Table></Worksheet></Workbook>"""
    )
    (sheet,) = read_sheets(tmp_path / "export.xls")
    assert sheet.rows_merged_down() == [["W1", "", "0.13"], ["W1", UNCALCULATED, "26:00"]]
    assert (sheet.name, sheet.lines, sheet.hidden_lines, sheet.hidden_columns) == ("Air", [2, 3], {3}, {1})


def test_another_kind_of_archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "letter.docx", "w") as archive:
        archive.writestr("word/document.xml", "")
    with pytest.raises(SheetError, match="not an xlsx or ods"):
        read_sheets(tmp_path / "letter.docx")


def test_a_binary_workbook_is_named(tmp_path):
    link = '<Relationship Id="a" Type="x/officeDocument" Target="xl/workbook.bin"/>'
    with zipfile.ZipFile(tmp_path / "book.xlsb", "w") as archive:
        archive.writestr("_rels/.rels", f"<Relationships>{link}</Relationships>")
        archive.writestr("xl/workbook.bin", b"\x83\x01\x00")
    with pytest.raises(SheetError, match=r"\(xlsb\)\. Open it in Excel, and save it as xlsx"):
        read_sheets(tmp_path / "book.xlsb")


def test_empty_attributes_count_as_absent(tmp_path):
    rows = '<row r="" ht=""><c r="" s="" t=""><v>0.25</v></c><c s=""><v>3</v></c></row>'
    assert read_sheets(xlsx(tmp_path / "book.xlsx", rows))[0].rows == [["0.25", "3"]]


@pytest.mark.parametrize("count", [0, 2, 4, 2**32 - 1])
def test_an_xls_that_miscounts_its_shared_texts(tmp_path, count):
    book, path = xlwt.Workbook(), tmp_path / "book.xls"
    sheet = book.add_sheet("A")
    for column, text in enumerate(["Sample", "Fibers", "Fields"]):
        sheet.write(0, column, text)
    book.save(path)
    before, found, after = path.read_bytes().partition(struct.pack("<II", 3, 3) + b"\x06\0\0Sample")
    path.write_bytes(before + found[:4] + struct.pack("<I", count) + found[8:] + after)
    assert read_sheets(path)[0].rows == [["Sample", "Fibers", "Fields"]]
