"""Right sheets in many styles raise no alarm, and wrong results never pass."""

import csv
import io
import random
import tempfile
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, ROUND_HALF_UP
from fractions import Fraction
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from conformance.audit.run import audit_file
from conformance.audit.settings import ReadingOptions
from conformance.lab.methods import METHODS
from conformance.lab.settings import Settings
from tests.audit.lab import Filter, counted_by_the_rule, fixed, significant, write_year

LODS = {"niosh7400": Fraction(7), "astm_d7201": Fraction(7), "osha_id160": Fraction("5.5")}


def scientific(value, figures, _rounding):
    return f"{float(value):.{figures - 1}E}"


def digits(*choices):
    return st.sampled_from(choices)


styles = st.fixed_dictionaries(
    {
        "method": st.sampled_from(sorted(LODS)),
        "volume": digits((fixed, 0), (fixed, 1), (fixed, 2)),
        "density": digits((fixed, 0), (fixed, 1), (fixed, 3), (significant, 2), (significant, 3), None),
        "concentration": digits(
            (fixed, 3), (fixed, 4), (significant, 2), (significant, 3), (significant, 12), (scientific, 3)
        ),
        "rounding": digits(ROUND_HALF_UP, ROUND_HALF_EVEN),
        "less_than": digits("<", "< ", "<  ", "≤"),
        "lod_rounded_up": st.booleans(),
        "from_printed_volume": st.booleans(),
        "from_printed_density": st.booleans(),
        "prints_flow": st.booleans(),
        "decimal_comma": st.booleans(),
        "blanks": st.lists(st.integers(0, 4), min_size=0, max_size=3),
        "field_area": digits("0.00785", "0.00754", "0.00817"),
    }
)


def printed_row(rng, style):
    """The cells of one right row, and the concentration that they rest on."""

    def show(name, value):
        function, places = style[name]
        return function(value, places, style["rounding"])

    flow, minutes = Fraction(rng.randrange(50, 1600), 100), rng.randrange(60, 480)
    volume, blanks = show("volume", flow * minutes), style["blanks"]
    sample = Filter(
        *counted_by_the_rule(rng),
        Fraction(volume) if style["from_printed_volume"] else flow * minutes,
        Fraction(sum(blanks), len(blanks) or 1),
        Fraction(style["field_area"]),
    )
    lod, sign = LODS[style["method"]], style["less_than"]
    if sample.density < lod:
        limit = significant(
            sample.in_air(lod), 2, ROUND_CEILING if style["lod_rounded_up"] else ROUND_HALF_UP
        )
        density, concentration = f"{sign}{fixed(lod, 1)}", f"{sign}{limit}"
    else:
        density = style["density"] and show("density", sample.density)
        used = Fraction(density) if density and style["from_printed_density"] else sample.density
        concentration = show("concentration", sample.in_air(used))
        if not float(concentration):  # a right lab never prints a detection as zero
            concentration = significant(sample.in_air(used), 2)
    timing = [fixed(flow, 2), minutes] if style["prints_flow"] else ["", ""]
    counts = [f"{float(sample.fibers):g}", sample.fields, style["field_area"]]
    return [*timing, volume, *counts, density if style["density"] else "", concentration], sample


def audited(rows, style):
    headings = [
        "Sample",
        "Flow (L/min)",
        "Minutes",
        "Volume (L)",
        "Fibers",
        "Fields",
        "Field area",
        "f/mm2",
        "f/cc",
    ]
    blanks = [["Field blank", "", "", "", count, 100, style["field_area"]] for count in style["blanks"]]
    text = io.StringIO()
    csv.writer(text, delimiter=";" if style["decimal_comma"] else ",").writerows(
        [headings, *([f"S-{index}", *row] for index, row in enumerate(rows)), *blanks]
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sheet.csv"
        path.write_text(
            text.getvalue().replace(".", "," if style["decimal_comma"] else "."), encoding="utf-8"
        )
        return audit_file(path, Settings(METHODS[style["method"]]), ReadingOptions()).rows[: len(rows)]


@settings(max_examples=120)
@given(styles, st.integers(0, 10**6))
def test_a_right_sheet_raises_no_alarm(style, seed):
    rng = random.Random(seed)
    for row in audited([printed_row(rng, style)[0] for _ in range(25)], style):
        assert row.status == "agrees", row


@settings(max_examples=60)
@given(styles, st.integers(0, 10**6), digits("0.5", "0.8", "1.25", "10"))
def test_a_wrong_concentration_never_passes(style, seed, factor):
    rng, rows = random.Random(seed), []
    while len(rows) < 10:
        cells, sample = printed_row(rng, style)
        if sample.density > 8:
            rows.append([*cells[:-1], significant(sample.concentration * Fraction(factor), 3)])
    assert {row.status for row in audited(rows, style)} == {"disagrees"}


@settings(max_examples=40)
@given(st.integers(0, 10**6), digits(-1, 1))
def test_one_unit_in_the_last_place_is_found_when_the_volume_is_known(seed, direction):
    rng = random.Random(seed)
    sample = replace(Filter(*counted_by_the_rule(rng), Fraction(480)), fibers=Fraction(rng.randrange(21, 99)))
    wrong = fixed(Fraction(fixed(sample.concentration, 3)) + Fraction(direction, 1000), 3)
    row = ["2", "240", "480", sample.fibers, sample.fields, "0.00785", "", wrong]
    style = {"method": "niosh7400", "blanks": [1, 1], "field_area": "0.00785", "decimal_comma": False}
    assert audited([row], style)[0].status == "disagrees"


def test_a_year_of_batches_gives_exactly_the_planted_mistakes(tmp_path):
    wrong = write_year(tmp_path / "year.csv", 3000)
    rows = audit_file(tmp_path / "year.csv", Settings(), ReadingOptions()).rows
    assert wrong == {row.record.sample for row in rows if row.status == "disagrees"}
    assert sum(row.status == "agrees" for row in rows) == 2700 - len(wrong)
