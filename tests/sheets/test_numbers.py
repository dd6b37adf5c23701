"""Numbers as they are typed, and as workbooks display them."""

import pytest

from conformance.sheets import (
    AmbiguousNumber,
    NotANumber,
    StoredNumber,
    decimal_mark,
    is_error,
    printed_number,
    stored_value,
)
from conformance.sheets.display import displayed


@pytest.mark.parametrize(
    ("text", "mark", "value", "last_place"),
    [
        ("0.020", None, 0.02, -3),
        ("0,020", ".", 0.02, -3),
        (".5", None, 0.5, -1),
        ("1,200", ".", 1200, 0),
        ("1,200", ",", 1.2, -3),
        ("1.200", ",", 1200, 0),
        ("1.200,5", None, 1200.5, -1),
        ("1,200,000", None, 1_200_000, 0),
        ("1\u202f200,50", None, 1200.5, -2),
        ("1'200", None, 1200, 0),
        ("−2,5E-03", None, -0.0025, -4),
        ("1.2×10⁻³", None, 0.0012, -4),
        ("１２", None, 12, 0),
        ('="12"', None, 12, 0),
    ],
)
def test_typed_numbers(text, mark, value, last_place):
    assert printed_number(text, mark)[:2] == (value, last_place)


@pytest.mark.parametrize(
    "text", ["", ".", "nan", "inf", "1_000", "12 5", "1,2,3", "1.2.2024", "5²", "1/2", "5%", "9" * 200]
)
def test_what_is_not_a_number(text):
    with pytest.raises(NotANumber):
        printed_number(text, ".")


def test_an_ambiguous_number_is_not_guessed():
    with pytest.raises(AmbiguousNumber, match=r"1200 or 1\.2"):
        printed_number("1,200", None)


def test_the_decimal_mark_needs_unanimous_evidence():
    columns = (
        ["1,200", "<0.02"],
        ["1.200", "0,5"],
        ["1,200", "7"],
        ["0.5", "0,5"],
        [StoredNumber("0.5", 0.5)],
    )
    assert [decimal_mark(column) for column in columns] == [".", ",", None, None, None]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.0225610, "0.000", "0.023"),
        (2.675, "0.00", "2.68"),
        (0.5, "0.0##", "0.5"),
        (1200.0, "#,##0", "1200"),
        (0.1 + 0.2, "General", "0.3"),
        (0.00999, "0.0E+00", "1.0E-02"),
        (0.45, "0%", "45%"),
        (-0.004, "0.000_);[Red](0.000)", "-0.004"),
        (0.002, "\\<0.000", "<0.002"),
        (0.001, '[<0.002]"<0.002";0.000', "<0.002"),
        (0, '0.00;-0.00;"ND"', "ND"),
        (480, '0" L"', "480 L"),
        (5.5, "# ?/?", "5.5"),
        (7, "000", "007"),
    ],
)
def test_number_formats(value, number_format, text):
    cell = displayed(value, number_format)
    assert (cell, stored_value(cell, ",")) == (text, value)


def test_error_cells():
    assert all(map(is_error, ["#DIV/0!", "#N/A", "#NAME?", "#WERT!", "Err:502", "#####"]))
    assert not any(map(is_error, ["#12", "# fibers", "N/A", "#"]))
