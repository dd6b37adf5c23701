"""What a label means in a workbook of formulas."""

import pytest

from conformance.reading import read_label


@pytest.mark.parametrize(
    ("text", "role"),
    [
        ("Final", "concentration"),
        ("Arrondi", "concentration"),
        ("Result minus blank", "concentration"),
        ("Result ratio", None),
        ("Conc x time", None),
        ("Konzentration × Dauer", None),
        ("TWA over 8 hours", "twa"),
        ("TWA (sampled period)", None),
        ("Schichtmittelwert in %", None),
        ("Blank fibers per field", "blank_per_field"),
        ("Blindwert pro Feld", "blank_per_field"),
        ("Field blank", "blank_fibers"),
    ],
)
def test_roles(text, role):
    assert read_label(text).role == role


@pytest.mark.parametrize(
    ("text", "is_unit", "may_be_label"),
    [
        ("f/cc", True, False),
        ("Fasern/m³", True, False),
        ("fibers/100 fields", True, False),
        ("min", True, False),
        ("Minutes", True, True),
        ("Champs", True, True),
        ("Volume (L)", False, True),
    ],
)
def test_a_unit_is_a_label_only_if_it_is_a_whole_word(text, is_unit, may_be_label):
    assert (read_label(text).is_bare_unit, read_label(text).may_be_label) == (is_unit, may_be_label)
