"""Conditional formatting that changes a number's format. A question mark stands before a doubtful cell."""

import struct

import pytest
import xlsxwriter
import xlwt
from xlwt.CompoundDoc import XlsDoc

from conformance.sheets import SheetError, limits, read_sheets
from tests.sheets.packages import xlsx
from tests.sheets.printers import by_libreoffice, plain

ROWS = [["A-1", 24, 0.0131, "ok"], ["A-2", 2, 0.0029, "Low"], ["A-3", 5.5, 0.0031, None]]
SECOND, NONE = ["0.013", "<0.003", "0.003"], ["0.013", "0.003", "0.003"]
LESS_THAN = '"<"0.000'


def formula(text, number_format=LESS_THAN, **more):
    return {"type": "formula", "criteria": text, "format": number_format, **more}


def cell_is(criteria, **bounds):
    return {"type": "cell", "criteria": criteria, "format": LESS_THAN, **bounds}


WORKED_OUT = {
    "count": ([formula("$B1<5.5")], SECOND),
    "relative column": ([formula("B1/100<=0.02")], SECOND),
    "fixed cell": ([formula("$B$1<5.5")], NONE),
    "text in any case": ([formula('$D1="low"')], SECOND),
    "empty cell": ([formula('AND($D1<>"",NOT($B1>=5.5),ISNUMBER(C1))')], SECOND),
    "text is above any number": ([formula("OR($D1<0,$B1=-(-2))")], SECOND),
    "name": ([formula("$B1<Least")], SECOND),
    "number that is not shown": ([formula("$B1<'Set up'!$A$1")], SECOND),
    "own value": ([cell_is("<", value=0.003)], SECOND),
    "between": ([cell_is("between", minimum=0.003, maximum=0)], SECOND),
    "first rule wins": ([formula("$B1<3", '"ND"'), formula("$B1<6")], ["0.013", "ND", "<0.003"]),
    "stopped": ([formula("$B1>5", None, stop_if_true=True), formula("$B1<6")], SECOND),
}
OTHERS = {
    "unknown function": ([formula("COUNTIF($B$1:$B1,2)>0")], ["?0.013", "?0.003", "?0.003"]),
    "unknown kind": ([{"type": "bottom", "value": 1, "format": LESS_THAN}], ["?0.013", "?0.003", "?0.003"]),
    "error": ([formula("1/($B1-2)>9")], ["0.013", "?0.003", "0.003"]),
    "unknown, and no different": ([formula("ISODD(ROW())", "0.000")], NONE),
    "unknown colour": ([formula("ISODD(ROW())", None), formula("$B1<5.5")], SECOND),
}


def workbook(path, rules):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(ROWS):
            sheet.write_row(line, 0, row)
            sheet.write(line, 2, row[2], book.add_format({"num_format": "0.000"}))
        book.add_worksheet("Set up").write(0, 0, 5.5, book.add_format({"num_format": ";;;"}))
        book.define_name("Least", "='Set up'!$A$1")
        for rule in rules:
            look = {"num_format": rule["format"]} if rule["format"] else {"bold": True}
            sheet.conditional_format("C1:C1048576", rule | {"format": book.add_format(look)})
    return path


def results(path):
    return [plain(row)[2] for row in read_sheets(path)[0].rows]


@pytest.mark.parametrize("name", WORKED_OUT | OTHERS)
def test_xlsx(tmp_path, name):
    rules, expected = (WORKED_OUT | OTHERS)[name]
    assert results(workbook(tmp_path / "book.xlsx", rules)) == expected


@pytest.mark.needs("soffice")
def test_libreoffice_prints_the_same(tmp_path):
    books = [workbook(tmp_path / f"{name}.xlsx", rules) for name, (rules, _) in WORKED_OUT.items()]
    by_libreoffice(tmp_path, books)
    for name, (_, expected) in WORKED_OUT.items():
        rows = read_sheets(tmp_path / f"{name}.pdf")[0].rows
        assert [" ".join(row).split()[2] for row in rows if row[0].startswith("A-")] == expected, name


@pytest.mark.needs("soffice")
@pytest.mark.parametrize("suffix", ["ods", "fods"])
def test_an_ods_rule_is_not_worked_out(tmp_path, suffix):
    rules = {"format": [formula("$B1<5.5")], "bold": [formula("$B1<5.5", None)]}
    by_libreoffice(tmp_path, [workbook(tmp_path / f"{name}.xlsx", rules[name]) for name in rules], suffix)
    assert results(tmp_path / f"format.{suffix}") == [f"?{text}" for text in NONE]
    assert results(tmp_path / f"bold.{suffix}") == NONE


def test_the_newer_form_of_a_rule(tmp_path):
    rule = '<f>A1&lt;5.5</f><dxf><numFmt numFmtId="170" formatCode="\\&lt;0.000"/></dxf>'
    rules = f'<cfRule type="expression" priority="1">{rule}</cfRule><sqref>B1 D1</sqref>'
    after = f"<extLst><ext><conditionalFormatting>{rules}</conditionalFormatting></ext></extLst>"
    row = "".join(f"<c><v>{value}</v></c>" for value in (2, 0.0029, 24, 0.0131))
    (sheet,) = read_sheets(xlsx(tmp_path / "book.xlsx", f"<row>{row}</row>", after=after))
    assert sheet.rows == [["2", "<0.003", "24", "0.0131"]]


def test_too_many_rules(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONDITIONS", 2)
    with pytest.raises(SheetError, match="limit of 2 conditional formats"):
        read_sheets(workbook(tmp_path / "book.xlsx", WORKED_OUT["count"][0]))


def record(kind, data):
    return struct.pack("<HH", kind, len(data)) + data


CELLS = struct.pack("<HH4HH4H", 1, 7 << 1, 1, 1, 2, 2, 1, 1, 1, 2, 2)  # C2 alone, with the id 7
NUMBER_FORMAT, FILL = (struct.pack("<I", 1 << bit) for bit in (25, 29))
SIZE = struct.pack("<I", 4)


@pytest.mark.parametrize(("look", "mark"), [(NUMBER_FORMAT, "?"), (FILL, "")])
@pytest.mark.parametrize(
    "records",
    [
        lambda look: record(0x1B0, CELLS) + record(0x1B1, bytes(6) + look),
        lambda look: record(0x879, bytes(12) + CELLS) + record(0x87A, bytes(18) + SIZE + look),
        lambda look: record(0x1B0, CELLS) + record(0x87B, struct.pack("<16xH7xB", 7, 1) + SIZE + look),
    ],
)
def test_an_xls_rule_is_not_worked_out(tmp_path, records, look, mark):
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    for line, row in enumerate(ROWS):
        for column, value in enumerate(row[:3]):
            sheet.write(line, column, value)
    stream, end = book.get_biff_data()[:-4], record(0xA, b"")
    XlsDoc().save(tmp_path / "book.xls", stream + records(look) + end)
    assert results(tmp_path / "book.xls") == ["0.0131", f"{mark}0.0029", "0.0031"]
