"""Whole lab programs, judged as a newcomer would. Each cause that is named must be true of the program."""

import math
import runpy
from dataclasses import replace
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest

from conformance.judging.lab_messages import report_lines
from tests.judging import plain_candidate as plain
from tests.judging.candidates import judged, notes, result
from tests.judging.lab_program import Program

PROGRAMS = Path(__file__).with_name("programs")
NOHSC = 'method = "nohsc3003"'


def stored(name, function="reported_result"):
    return runpy.run_path(str(PROGRAMS / f"{name}.py"))[function]


def verdict(program, procedure=None):
    report = judged(procedure=procedure, reported_result=program)
    return report, report["functions"]["reported_result"]


def example(entry):
    return entry["failures"][0]["worst"][0]


def from_density(prints):
    """A program that prints from the net density, and the concentration of 1 fiber/mm²."""
    return lambda *sample: prints(plain.fiber_density(*sample[:4], sample[5]), sample[6] / 1000 / sample[4])


def nohsc(digits=lambda value, decimals: f"{value:.{decimals}f}"):
    def program(fibers, fields, _, __, volume, *areas):
        value = (0.1 if fibers < 10 else fibers / fields) * 385 / 7.85 / volume
        text = digits(value, 2 if value <= 0.1 else 1 if value <= 1 else 0)
        return "<0.01" if value < 0.01 else "<" * (fibers < 10) + text

    return program


def twice(value, decimals, mode=ROUND_HALF_UP):
    first = Decimal(value).quantize(Decimal(1).scaleb(-decimals - 1), mode)
    return f"{first.quantize(Decimal(1).scaleb(-decimals), mode):f}"


def test_a_second_rounding_in_the_top_band_fails():
    program = stored("rounded-twice")
    assert program(100, 100, 0, 100, 33.6, 0.00785, 385) == "2"  # for 1.46
    report, entry = verdict(program, (PROGRAMS / "nohsc-100-fields.toml").read_text())
    assert (report["verdict"], entry["diagnosis"]) == ("fail", ["rounded-twice"])
    assert (example(entry)["got"], example(entry)["expected"][:6]) == ("2", "1 (1.4")


@pytest.mark.parametrize("mode", [ROUND_HALF_UP, ROUND_HALF_EVEN])
@pytest.mark.parametrize("band", [0, 1, 2])
def test_a_second_rounding_in_any_one_band_is_named(band, mode):
    program = nohsc(lambda value, n: twice(value, n, mode) if n == band else f"{value:.{n}f}")
    assert verdict(program, NOHSC)[1]["diagnosis"] == ["rounded-twice"]


@pytest.mark.parametrize("figures", [1, 2, 3])
@pytest.mark.parametrize("power", [-3, -2, -1, 0, 1])
def test_a_second_rounding_in_any_one_decade_fails(power, figures):
    right = Program(rounding=("figures", figures))
    wrong = replace(right, faults=("rounded-twice",))

    def program(*sample):
        value = plain.concentration(plain.fiber_density(*sample[:4], 0.00785), sample[4], 385)
        return (wrong if 10**power <= value < 10 ** (power + 1) else right)(*sample)

    assert verdict(program, right.toml())[0]["verdict"] == "fail"


def test_a_sign_that_is_lost_above_some_level():
    _, entry = verdict(stored("less-than-lost"))
    # The program does print 0.00 for a detection in 4,000 L.
    assert entry["diagnosis"] == ["less-than-lost", "result-printed-as-zero"]
    assert (example(entry)["arguments"][0], example(entry)["got"]) == (0, "0.08")
    assert "lost only in samples with a result or limit of at least 0.015" in notes(entry)
    assert 'put method = "nohsc3003"' in notes(entry)
    assert "times" not in notes(entry)


@pytest.mark.parametrize(
    ("name", "fault"), [("limit-cut-off", "limit-cut-off"), ("half-the-lod", "half-lod-as-result")]
)
def test_one_fault_that_explains_every_failure(name, fault):
    report, entry = verdict(stored(name))
    assert (entry["diagnosis"], notes(entry), report["suggested_procedure"]) == ([fault], "", None)


def test_a_wrong_formula_that_sometimes_gives_nan_is_no_overflow():
    assert result("cdf", stored("wrong-p", "cdf"))["diagnosis"] == []


def test_the_example_is_one_that_the_cause_explains_and_the_rest_are_counted():
    def program(fibers, fields, *rest):
        return Program()(fibers, fields + (fields < 100), *rest) if fibers else ""

    _, entry = verdict(program)
    assert (entry["diagnosis"], example(entry)["arguments"][0]) == (["undefined-at-zero-count"], 0)
    empty = verdict(lambda fibers, *rest: Program()(fibers, *rest) if fibers else "")[1]["failed"]
    assert f"explains {empty} of the {entry['failed']} failures" in notes(entry)
    assert f"{entry['failed'] - empty} failures stay unexplained" in notes(entry)


@pytest.mark.parametrize(
    ("changed", "fault", "where"),
    [
        (lambda c: 1.5 * c if c >= 0.1 else c, "constant-factor", "at least 0.1 fibers/cc"),
        (lambda c: math.floor(1000 * c) / 1000 if c >= 1 else c, "result-truncated", "at least 1.0"),
    ],
)
def test_a_fault_in_part_of_the_range_is_named_with_its_range(changed, fault, where):
    _, entry = verdict(from_density(lambda d, k: f"<{7 * k:.3f}" if d < 7 else f"{changed(d * k):.3f}"))
    assert (entry["diagnosis"], where in notes(entry)) == ([fault], True)


@pytest.mark.parametrize("nothing", ["", None, math.nan, "NaN"])
@pytest.mark.parametrize(
    ("is_zero", "fault"),
    [
        (lambda n, f, b, bf: n == 0, "undefined-at-zero-count"),
        (lambda n, f, b, bf: n / f <= b / bf, "no-result-at-zero"),
        (lambda n, f, b, bf: n / f == b / bf, "no-result-at-zero"),
    ],
)
def test_no_result_at_zero(is_zero, fault, nothing):
    assert verdict(lambda *a: nothing if is_zero(*a[:4]) else Program()(*a))[1]["diagnosis"] == [fault]


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("reported_result", lambda *a: Program()(*a[:4], 1200, *a[5:]), "right where volume is 1200"),
        ("reported_twa", lambda *a: plain.reported_twa(*a[:4], 0, a[5]), "The input c3 "),
        ("sampling_time", lambda d, _, c, area: plain.sampling_time(d, 2.7, c, area), "The input flow "),
    ],
)
def test_an_input_with_no_effect(name, code, words):
    entry = result(name, code)
    assert (entry["diagnosis"], words in notes(entry)) == (["input-ignored"], True)


def hsg248_rounded_down(fibers, fields, _, __, volume, *areas):
    value = 1000 * max(fibers, 20) * 22**2 / (volume * fields * 100**2)
    return f"<{value:.3f}" if fibers < 20 else f"{math.floor(1000 * value + 1e-9) / 1000:.3f}"


def dguv(fibers, fields, _, __, volume, *areas):
    return "<" * (not fibers) + f"{max(fibers, 1) * 707 / fields / 7.85 / volume:.2g}"


@pytest.mark.parametrize(
    ("program", "line"),
    [
        (nohsc(), NOHSC),
        (hsg248_rounded_down, 'method = "hsg248"'),
        (dguv, 'method = "dguv213_531"'),
        (Program(lod=("density", 5.5), rounding=("figures", 2)), 'method = "osha_id160"'),
        (Program(subtracts=False, lod=None), 'method = "niosh7400"'),
        (stored("three-tiers"), "loq = { density = 100 }"),
        (
            from_density(lambda d, k: "ND" if d < 7 else "<LOQ" if d < 50 else f"{d * k:.3f}"),
            "loq = { density = 50 }",
        ),
        (
            from_density(lambda d, k: f"{d * k:.4f}" if d >= 100 else f"<{(7 if d < 7 else 100) * k:.4f}"),
            "loq = { density = 100 }",
        ),
        (
            from_density(lambda d, k: f"<{7 * k:.3f}" if d < 7 else f"{d * k:.{3 if d * k <= 0.1 else 2}f}"),
            "rounding = { decimals = [3, 2], up_to = [0.1] }",
        ),
    ],
)
def test_a_right_program_is_offered_the_procedure_that_it_follows(program, line):
    report, entry = verdict(program)
    assert (entry["diagnosis"], line in report["suggested_procedure"].splitlines()) == ([], True)
    assert verdict(program, report["suggested_procedure"])[0]["verdict"] == "pass"


@pytest.mark.parametrize(
    "prints",
    [
        lambda d, k: "Not detected" if d < 100 else f"{d * k:.3f}",
        lambda d, k: f"Detected, <{100 * k:.3f}" if d < 100 else f"{d * k:.3f}",
        lambda d, k: "ND" if d < 7 else f"Detected, <{7 * k:.3f}" if d < 100 else f"{d * k:.3f}",
        lambda d, k: "ND" if d < 7 else "Trace" if d < 150 else f"{d * k:.3f}",
    ],
)
def test_a_sample_in_the_wrong_tier_fails(prints):
    assert verdict(from_density(prints), "loq = { density = 100 }")[0]["verdict"] == "fail"


def test_digits_that_differ_from_an_unconfirmed_rule_fail_nobody():
    program = nohsc(lambda value, decimals: f"{value:.{decimals + 1}f}")
    report, _ = verdict(program, NOHSC)
    assert report["verdict"] == "incomplete"
    assert verdict(program, report["suggested_procedure"])[0]["verdict"] == "pass"


@pytest.mark.parametrize("rounding", [("decimals", 3), ("figures", 1), None])
@pytest.mark.parametrize("procedure", [None, 'field_area = "input"', 'field_area = "input"\nblank = "none"'])
@pytest.mark.parametrize("filter_area", [49_000 * 0.00785, 385])
def test_no_hint_excuses_a_constant_in_place_of_the_field_area(filter_area, procedure, rounding):
    report, entry = verdict(Program(filter_area=filter_area, rounding=rounding), procedure)
    if procedure is None and filter_area == 385:
        assert report["verdict"] == "pass"  # nothing says that it takes an area
    else:
        assert (report["verdict"], report["suggested_procedure"]) == ("fail", None)
        assert {"constant-49", "field-area-fixed"} & {*entry["diagnosis"]}
        assert "It passes with" not in " ".join(report_lines(report))


def test_a_suggestion_keeps_asking_an_area_that_the_program_takes():
    assert 'field_area = "input"' in verdict(Program("input", subtracts=False))[0]["suggested_procedure"]

    def wrong_at_other_areas(*sample):
        return Program("input", subtracts=False)(*sample[:5], 0.00785**2 / sample[5], sample[6])

    assert verdict(wrong_at_other_areas)[0]["suggested_procedure"] is None


@pytest.mark.parametrize(("style", "is_noted"), [("{:.3g}", True), ("{:#.3g}", False)])
def test_text_that_drops_a_declared_digit_passes_with_a_note(style, is_noted):
    program = from_density(lambda d, k: "<" * (d < 7) + style.format(max(d, 7) * k))
    report, _ = verdict(program, "rounding = { figures = 3 }")
    assert (report["verdict"], "drops final zeros" in " ".join(report["scope"])) == ("pass", is_noted)
