"""Encrypted PDFs. qpdf encrypted those in the folder, each with a form field that holds its last result."""

from pathlib import Path

import pypdf
import pytest

from conformance.sheets import SheetError, read_sheets
from conformance.sheets.pdf import aes
from tests.sheets import printers

FOLDER = Path(__file__).parent / "encrypted"
ROWS = printers.table(60)


@pytest.mark.parametrize(
    ("length", "encrypted"),
    [(16, "69c4e0d86a7b0430d8cdb78070b4c55a"), (32, "8ea2b7ca516745bfeafc49904b496089")],
)
def test_the_examples_of_fips_197(length, encrypted):
    key, block = bytes(range(length)), bytes(range(0, 256, 17))
    assert aes.encrypt(key, bytes(16), block).hex() == encrypted
    assert aes.decrypt(key, bytes(16), bytes.fromhex(encrypted)) == block


@pytest.mark.parametrize("name", ["aes-128", "aes-128-packed", "aes-256-first", "aes-256"])
def test_aes_with_no_password(name):
    assert read_sheets(FOLDER / f"{name}.pdf")[0].rows[1:] == [
        ["A-1", "1050", "27", "100", "0.013"],
        ["A-2", "1100", "34", "100", "0.015"],
    ]


def with_rc4(folder, password):
    report = printers.by_fpdf(folder / "report.pdf", ROWS, printers.Style())
    writer = pypdf.PdfWriter(clone_from=report)
    writer.encrypt(password, "owner", algorithm="RC4-128")
    writer.write(report)
    return report


def test_rc4_with_no_password(tmp_path):
    assert printers.table_read(read_sheets(with_rc4(tmp_path, ""))[0], ROWS) == ROWS


def test_a_password_is_named(tmp_path):
    for path in (with_rc4(tmp_path, "secret"), FOLDER / "password-128.pdf", FOLDER / "password-256.pdf"):
        with pytest.raises(SheetError, match="encrypted, and needs a password"):
            read_sheets(path)
