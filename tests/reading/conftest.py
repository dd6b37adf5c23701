"""Reading a sheet that a test writes."""

import openpyxl
import pytest

from conformance.api import audit
from conformance.audit.settings import ReadingOptions
from conformance.lab.printed import Says, Value
from conformance.reading import read_contents

TABLE = "Sample,Volume (L),Fibers,Fields,f/cc\n1,400,40,100,0.049\n"


@pytest.fixture
def read(tmp_path):
    """The contents of CSV text, a workbook or a file."""

    def run(sheet, **options):
        path = sheet
        if isinstance(sheet, str):
            (path := tmp_path / "sheet.csv").write_text(sheet, encoding="utf-8")
        elif isinstance(sheet, openpyxl.Workbook):
            sheet.save(path := tmp_path / "sheet.xlsx")
        return read_contents(path, ReadingOptions(**options))

    return run


def workbook(*texts):
    """A worksheet for each CSV text. Every cell is text."""
    book = openpyxl.Workbook()
    for number, text in enumerate(texts):
        sheet = book.create_sheet(f"Part {number + 1}") if number else book.active
        for line in text.splitlines():
            sheet.append([cell or None for cell in line.split(",")])
    return book


def plain(value):
    """A value as a number in our own units, or as text such as "<0.01" and "ND"."""
    if not isinstance(value, Value):
        return value
    number = float(f"{value.stored:.6g}")
    return {Says.NUMBER: number, Says.LESS_THAN: f"<{number:g}", Says.NOT_DETECTED: "ND"}.get(value.says, "?")


def rows(contents, names):
    """These fields of each record."""
    return [tuple(plain(getattr(record, name)) for name in names.split()) for record in contents.records]


def terms(contents):
    (stated,) = contents.stated.values()
    return {key: term.value for key, term in stated.terms.items()}


@pytest.fixture
def audited(tmp_path):
    """The JSON report on some lines of text."""

    def run(*lines, name="sheet.csv"):
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        return audit(tmp_path / name)

    return run
