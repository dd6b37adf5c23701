"""Running the audit on a sheet that a test writes."""

import json
from dataclasses import dataclass

import openpyxl
import pytest

from conformance.cli import main

HEADINGS = "Sample,Volume (L),Fibers,Fields,Fibers/mm²,Fibers/cc\n"
BLANKS = "Field Blank 1,,0,100,,\nField Blank 2,,2,100,,\n"
"""Their mean is 1 fiber in 100 fields."""


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def report(self):
        return json.loads(self.out)

    @property
    def statuses(self):
        return [row["status"] for row in self.report["rows"]]

    @property
    def said(self):
        """The messages on the sheet as a whole."""
        return " ".join(finding["message"] for finding in self.report["findings"])

    def column(self, key):
        return [row[key] for row in self.report["rows"]]

    def row(self, index=0):
        return self.report["rows"][index]

    def codes(self, index=0):
        return {finding["code"] for finding in self.row(index)["findings"]}

    def faults(self, index=0):
        return {finding["fault"] for finding in self.row(index)["findings"]} - {None}

    def messages(self, index=0):
        return " ".join(finding["message"] for finding in self.row(index)["findings"])


@pytest.fixture
def audit(tmp_path, capsys):
    """Audit CSV text or a file, by default to JSON."""

    def run(sheet, *options):
        if isinstance(sheet, str):
            (tmp_path / "sheet.csv").write_text(sheet, encoding="utf-8", newline="")
            sheet = tmp_path / "sheet.csv"
        try:
            status = main(["audit", str(sheet), "--format=json", *map(str, options)])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return Result(status, out, " ".join(err.split()))  # where it wraps depends on the length of a path

    return run


@pytest.fixture
def audit_rows(audit):
    """Audit rows under the usual headings, with two field blanks below them."""
    return lambda rows, *options: audit(f"{HEADINGS}{rows}\n{BLANKS}", *options)
