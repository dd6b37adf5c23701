"""Encodings, separators and damage in text files."""

import sys

import pytest

from conformance.sheets import SheetError, limits, read_sheets

ROWS = [["Sample", "Fibers/mm²", "f/cc"], ["Café, 1st floor", "29,3", "0,023"], ["B", "7,0", "0,005"]]


@pytest.fixture
def read(tmp_path):
    def run(content, encoding=None):
        (tmp_path / "sheet.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sheets(tmp_path / "sheet.csv", encoding)[0]

    return run


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(("separator", "ending"), [(";", "\r\n"), ("\t", "\n"), ("|", "\r")])
def test_encodings_and_separators(read, encoding, separator, ending):
    assert read(ending.join(separator.join(row) for row in ROWS).encode(encoding)).rows == ROWS


@pytest.mark.parametrize(
    ("encoding", "name", "headings"),
    [
        ("cp932", "Shift JIS", "試料番号;吸引空気量(L);計数繊維数(本)"),
        ("cp932", "Shift JIS", "ｻﾝﾌﾟﾙ;繊維数;濃度"),
        ("cp949", "Windows-949", "시료;섬유수"),
        ("gbk", "GB18030", "样品;纤维数"),
        ("cp950", "Big5", "樣品;纖維數"),
        ("cp1250", "Windows-1250", "Próbka;Włókna;Pola"),
        ("cp1250", "Windows-1250", "Vzorek;Počet vláken;Pole"),
        ("cp1251", "Windows-1251", "Проба;Волокна"),
        ("cp1253", "Windows-1253", "Δείγμα;Ίνες"),
        ("cp1254", "Windows-1254", "Örnek;Lif sayısı;Sonuç"),
        *(
            ("cp1252", "Windows-1252", f"Sample;{words}")
            for words in (*"µ²³éü", "µm²;f/cm³;25°C", "Größe", "Prøve;Målested", "Concentração", "Durée;1ère")
        ),
    ],
)
def test_code_pages_are_told_apart_by_a_few_words(read, encoding, name, headings):
    sheet = read(f"{headings}\nX-1;900;26\n".encode(encoding))
    assert (sheet.rows[0], sheet.read_as) == (
        headings.split(";"),
        f"{name} (guessed) text, separated by semicolons",
    )


def test_the_only_foreign_words_may_come_late(read):
    content = "X-1;900;26\n" * 50_000 + "X-2;Фильтр повреждён\n"
    assert read(content.encode("cp1251")).rows[-1] == ["X-2", "Фильтр повреждён"]


def test_utf_8_does_not_load_the_detector(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "chardet", None)
    assert read("試料,1\n").read_as.startswith("UTF-8")


def test_a_named_encoding(read):
    assert read("試料,1\n".encode("shift_jis"), "shift_jis").rows == [["試料", "1"]]
    for name in ("no-such", "hex", "ascii"):
        with pytest.raises(SheetError, match=name):
            read("試料,1\n", name)


def test_lines_are_the_row_numbers_that_a_spreadsheet_shows(read):
    sheet = read('sep=;\n\na;"b\nc"\n;\n 1 ; "2;3"\n')
    assert (sheet.lines, sheet.rows) == ([2, 4], [["a", "b\nc"], ["1", "2;3"]])


@pytest.mark.parametrize(
    "middle",
    ['A,"1,2\nB,3,4', 'A,",2\nB,",4', 'A,"1" pipe,2\nB,3,4', f"A,{'9' * 200_000},2\nB,3,4"],
    ids=range(4),
)
def test_a_bad_line_swallows_no_other(read, middle):
    assert [row[0] for row in read(f"x,y,z\n{middle}\nC,5,6\n").rows] == ["x", "A", "B", "C"]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><p>Sign in", "web page"),
        (bytes(range(256)) * 9, "neither text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "workbook"),
        (b"a\n" * (limits.MAX_ROWS + 1), "limit"),
        (b"a," * (limits.MAX_COLUMNS + 1), "limit"),
    ],
    ids=range(9),
)
def test_refusals(read, content, says):
    with pytest.raises(SheetError, match=says):
        read(content)


def test_paths_that_are_not_usable_files(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    for name, says in (("huge.csv", "100 MB"), ("absent.csv", "no such file"), ("", "folder")):
        with pytest.raises(SheetError, match=says):
            read_sheets(tmp_path / name)
