"""The procedure file, and where a procedure departs from its method."""

import pytest

from conformance.errors import UserError
from conformance.lab.departures import departures_of
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import parse_procedure, procedure_text, read_procedure
from conformance.lab.rounding import Rounding
from reference_impl.standards.rules import Lod

EVERY_KEY = """\
format = 1
method = "niosh7400"
graticule_diameter = 98  # µm
filter_area = "input"
blank = "none"
lod = { fibers = 10, fields = 100 }
reporting_limit = 0.01
rounding = { figures = 2 }
s = 0.2
counts = "whole"

[fixed]
fields = 100
s = 0
"""
EXPECTED = Procedure(
    method="niosh7400",
    graticule_diameter=98,
    filter_area="input",
    blank="none",
    lod=Lod(fibers=10, fields=100),
    reporting_limit=0.01,
    rounding=Rounding(figures=2),
    s=0.2,
    counts="whole",
    fixed={"fields": 100, "s": 0},
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_is_read_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "lab.toml").write_bytes(EVERY_KEY.replace("\n", newline).encode(encoding))
    assert read_procedure(tmp_path / "lab.toml") == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        EVERY_KEY,
        "",
        'lod = "none"\nrounding = "none"',
        "rounding = {decimals = 0}",
        "loq = { density = 100 }\nrounding = { decimals = [3, 2, 0], up_to = [0.1, 1] }",
    ],
)
def test_what_is_written_is_read_back(text):
    procedure = parse_procedure(text)
    assert parse_procedure(procedure_text(procedure)) == procedure


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("feild_area = 0.00785", "no key feild_area. The nearest is field_area"),
        ("field_area = 7850", "field_area must be a number from 0.001 to 0.1 mm²"),
        ("field_area = 0,00785", "decimal point"),
        ("field_area = nan", "field_area must be"),
        ("loq = { density = 5 }", "must be above the LOD of 7"),
        ('loq = "none"', "loq must be"),
        ("rounding = { decimals = [3, 2], up_to = [0.1, 1] }", "one size fewer"),
        ("rounding = { decimals = [3, 2, 1], up_to = [1, 0.1] }", "rising order"),
        ("rounding = { decimals = [3, 2.5], up_to = [1] }", "rounding.decimals must be a whole number"),
        ("filter_area = true", "filter_area must be"),
        ("field_area = 0.00785\ngraticule_diameter = 100", "both field_area and graticule_diameter"),
        ('method = "niosh"', 'method must be "niosh7400" or'),
        ("blank = 1", "blank must be"),
        ("lod = 7", "lod must be { density = 7 }"),
        ("lod = { density = 7, fibers = 5.5 }", "lod must be"),
        ("lod = { density = -7 }", "lod.density must be"),
        ("lod = { fibres = 10 }", "no key lod.fibres"),
        ("rounding = { decimals = 2.5 }", "rounding.decimals must be a whole number"),
        ("rounding = { figures = 0 }", "rounding.figures must be"),
        ("s = 20", "20% is 0.2"),
        ("format = 2", "format must be 1"),
        ("[fixed]\nfeilds = 100", "no key fixed.feilds"),
        ("[fixed]\nfields = 0", "fixed.fields must be"),
        ('[fixed]\nblank = "none"', "blank stands below [fixed]"),
    ],
)
def test_a_wrong_key_or_value_is_refused_by_name(text, named):
    with pytest.raises(UserError) as refusal:
        parse_procedure(text)
    assert named in str(refusal.value)


def test_a_missing_or_huge_file_is_refused(tmp_path):
    with pytest.raises(UserError, match="Can't read the procedure"):
        read_procedure(tmp_path / "none.toml")
    (tmp_path / "big.toml").write_text("#" * 70_000)
    with pytest.raises(UserError, match="larger than 64 KB"):
        read_procedure(tmp_path / "big.toml")


def test_an_area_beats_the_diameter_of_a_procedure_under_it():
    merged = Procedure(field_area=0.008).over(EXPECTED)
    assert (merged.area("field_area"), merged.graticule_diameter, merged.blank) == (0.008, None, "none")
    assert EXPECTED.area("field_area") == pytest.approx(0.00754296)  # π × 0.049²


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", []),
        ("field_area = 0.00754\nfilter_diameter = 22.1\nlod = { fibers = 5.5 }\ns = 0.2", []),
        ("graticule_diameter = 102\nrounding = { decimals = 3 }\n[fixed]\nfields = 100", []),
        ("graticule_diameter = 110", [("graticule_diameter", "read")]),
        ("filter_area = 490.9", [("filter_area", "read")]),
        ('blank = "none"\nlod = "none"', [("blank", "quoted"), ("lod", "read")]),
        ("[fixed]\nblank_fibers = 0\nfields = 10", [("blank", "quoted"), ("fixed.fields", "quoted")]),
        ("lod = { density = 5.5 }\nreporting_limit = 0.01", [("lod", "read"), ("reporting_limit", "read")]),
        ('method = "osha_id160"\nlod = { density = 5.5 }\nrounding = { figures = 2 }', []),
        ('method = "osha_id160"\nrounding = { decimals = 3 }', [("rounding", "read")]),
        ('method = "hsg248"\nblank = "subtract"', [("blank", "unconfirmed")]),
    ],
)
def test_departures_carry_their_evidence(text, expected):
    assert [(each.key, each.evidence) for each in departures_of(parse_procedure(text))] == expected


@pytest.mark.parametrize(
    ("rounding", "value", "text", "sources"),
    [
        (Rounding(decimals=3), 0.0235, "0.024", (0.0235, 0.0245)),
        (Rounding(decimals=2), 1.005, "1.01", (1.005, 1.015)),
        (Rounding(figures=2), 0.0996, "0.10", (0.0995, 0.105)),
        (Rounding(figures=1), 123, "100", (95, 150)),
        (Rounding(bands=((0.1, 2), (1, 1), (1e9, 0))), 0.104, "0.1", (0.095, 0.15)),
    ],
)
def test_rounding(rounding, value, text, sources):
    assert rounding.text(value) == text
    assert rounding.sources(float(text)) == pytest.approx(sources)
    assert rounding.sources(float(text) * 1.0001) is None
