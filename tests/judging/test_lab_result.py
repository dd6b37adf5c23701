"""Judging what the client is told: no false pass, and no false accusation."""

from dataclasses import replace

import pytest

from tests.judging.candidates import judged, notes
from tests.judging.lab_program import ARITHMETIC_FAULTS, REPORTING_FAULTS, Program, right_program


def verdict(program, procedure=None, grade="numerical"):
    report = judged(grade, procedure=procedure, reported_result=program)
    return report, report["functions"]["reported_result"]


@pytest.mark.parametrize("seed", [*range(40), 53, 65, 79])
def test_a_right_program_passes_under_its_procedure_and_is_told_that_procedure_without_it(seed):
    program = right_program(seed)
    report, entry = verdict(program, program.toml())
    assert report["verdict"] == "pass", entry["failures"]
    report, entry = verdict(program)
    assert entry["diagnosis"] == []
    if report["verdict"] != "pass":
        assert report["verdict"] == "fail"
        assert verdict(program, report["suggested_procedure"])[0]["verdict"] == "pass", notes(entry)


SETTINGS = {
    "usual": Program(),
    "typed areas": Program(field_area=0.00754, rounding=("decimals", 4), style="number"),
    "two figures": Program(field_area=0.00801, filter_area=380, rounding=("figures", 2)),
}


@pytest.mark.parametrize("is_declared", [True, False], ids=["declared", "undeclared"])
@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("fault", [*ARITHMETIC_FAULTS, *REPORTING_FAULTS])
def test_each_fault_is_named_through_typed_areas_and_rounding(fault, setting, is_declared):
    program = replace(SETTINGS[setting], faults=(fault,))
    report, entry = verdict(program, program.toml() if is_declared else None)
    assert (report["verdict"], report["suggested_procedure"]) == ("fail", None)
    # A result that is made a thousand times too small really is printed as "<0.000".
    also = {"less-than-zero"} if fault in ("volume-converted-twice", "constant-factor") else set()
    assert {fault} <= set(entry["diagnosis"]) <= {fault, *also}, notes(entry)


@pytest.mark.parametrize(
    "faults",
    [
        ("blank-over-sample-fields", "half-fibers-dropped"),
        ("fields-100", "result-truncated"),
        ("whole-disc-area", "less-than-lost"),
        ("blank-added", "whole-disc-area", "rounded-twice"),
    ],
)
def test_several_faults_are_all_named(faults):
    _, entry = verdict(Program(field_area=0.00754, faults=faults))
    assert set(entry["diagnosis"]) == set(faults)


@pytest.mark.parametrize(
    ("arguments", "right", "wrong"),
    [
        (
            (24, 100, 1, 100, 480),
            ["0.024", 0.024, "0,024", " 0.024 f/cc"],
            ["0.023", "0.025", "<0.024", "ND", True],
        ),
        (
            (3, 100, 0, 100, 1200),
            ["<0.002", "<0.003", "< 0,003", "<0.0022", "ND"],
            ["<0.004", "<0.001", "0.002", "0.001", "<0.000"],
        ),
        ((1, 100, 3, 100, 480), ["<0.006"], ["-0.002", "0.000", "<0.005", "<0.01", ""]),
    ],
)
def test_the_check_values_at_three_decimals(arguments, right, wrong):
    for answer in right + wrong:
        report, _ = verdict(
            lambda *a, answer=answer: answer if a[:5] == arguments else Program()(*a), Program().toml()
        )
        assert report["verdict"] == ("pass" if answer in right else "fail"), answer


def test_right_niosh_code_passes_with_no_set_up_and_is_told_its_scope():
    report, _ = verdict(Program())
    assert (report["verdict"], report["departures"], report["suggested_procedure"]) == ("pass", [], None)
    assert report["profiles"]["lab_result"]["status"] == "conforms_in_scope"
    assert report["procedure"]["rounding"] == {"value": {"decimals": 3}, "origin": "answers", "place": ""}
    assert report["procedure"]["lod"] == {"value": {"density": 7}, "origin": "method", "place": ""}
    scope = " ".join(report["scope"])
    assert all(
        words in scope
        for words in ("0.00785 mm²", "385 mm²", "3 decimals", "25 to 4,000 whole litres", "No 8-hour average")
    )


@pytest.mark.parametrize(
    ("program", "status", "departures"),
    [
        (Program("input", "input"), "conforms", []),
        (Program(0.00754), "conforms_in_scope", []),
        (Program(0.0095), "follows_procedure", ["field_area"]),
        (Program("input", "input", subtracts=False, lod=None), "follows_procedure", ["blank", "lod"]),
    ],
)
def test_a_pass_keeps_scope_and_departures_apart(program, status, departures):
    report, _ = verdict(program, program.toml())
    assert (report["verdict"], report["profiles"]["lab_result"]["status"]) == ("pass", status)
    assert [each["key"] for each in report["departures"]] == departures


def test_another_procedure_fails_and_is_spelled_out():
    report, entry = verdict(Program(0.00754, subtracts=False, lod=None))
    assert "right for a field of 0.00754 mm², a filter of 385 mm², no blank, no LOD and 3 decimals" in notes(
        entry
    )
    assert report["suggested_procedure"] == (
        'format = 1\nmethod = "niosh7400"\nfield_area = 0.00754\nblank = "none"\nlod = "none"\n'
        "rounding = { decimals = 3 }\n"
    )


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"subtracts": False}, "blank-ignored"),
        ({"lod": None}, "lod-not-applied"),
        ({"field_area": 0.00785}, "field-area-fixed"),
        ({"filter_area": 385}, "filter-area-fixed"),
        ({"lod": ("density", 5.5)}, "lod-count-as-density"),
        ({"rounding": ("decimals", 4)}, None),
        ({"reporting_limit": 0.01}, None),
        ({"lod": ("in 100", 10)}, None),
    ],
)
def test_a_program_that_does_not_follow_its_declared_procedure_fails(change, fault):
    declared = Program("input", "input")
    report, entry = verdict(replace(declared, **change), declared.toml())
    assert (report["verdict"], entry["diagnosis"]) == ("fail", [fault] if fault else [])


@pytest.mark.parametrize("rounding", [("decimals", 3), ("figures", 2), ("figures", 1)])
def test_the_constant_49_shows_through_rounding_and_passes_the_reporting_grade(rounding):
    program = Program(filter_area=49_000 * 0.00785, lod=("in 100", 5.5), rounding=rounding)
    report, entry = verdict(program)
    assert (report["verdict"], entry["highest_grade"]) == ("fail", "reporting")
    assert verdict(program, grade="reporting")[0]["verdict"] == "pass"


@pytest.mark.parametrize(
    ("program", "fault"),
    [
        (Program(rounding=("decimals", 2), lod=None), "result-printed-as-zero"),
        (Program(rounding=("decimals", 2)), "less-than-zero"),
        (Program(lod=None, faults=("negative-result",)), "negative-result"),
    ],
)
def test_no_procedure_excuses_these(program, fault):
    report, entry = verdict(program, program.toml())
    assert (report["verdict"], report["suggested_procedure"], fault in entry["diagnosis"]) == (
        "fail",
        None,
        True,
    )


@pytest.mark.parametrize(
    ("program", "procedure"),
    [
        (lambda *_: "<1000", "reporting_limit = 1000"),
        (Program(), "[fixed]\nfibers = 24"),
        (Program(), "[fixed]\nfibers = 0\nvolume = 480"),
    ],
)
def test_a_procedure_that_hides_the_arithmetic_is_incomplete(program, procedure):
    report, _ = verdict(program, procedure)
    assert report["verdict"] == "incomplete"
    assert "too few cases" in report["reasons"][0]


def test_a_candidate_can_not_narrow_its_scope_by_refusing():
    def only(is_taken):
        return lambda *a: Program()(*a) if is_taken(*a) else 1 / 0

    assert verdict(only(lambda fibers, fields, *_: fields == 100))[0]["verdict"] == "fail"
    assert (
        verdict(only(lambda fibers, fields, *_: fields == 100), "[fixed]\nfields = 100")[0]["verdict"]
        == "pass"
    )
    # The method itself stops at 100 fields.
    report, _ = verdict(only(lambda fibers, fields, *_: fields <= 100))
    assert (report["verdict"], "is declined" in " ".join(report["scope"])) == ("pass", True)


def test_an_unconfirmed_rule_does_not_fail_a_program():
    program = Program(lod=("fibers", 20))
    report, _ = verdict(program, 'method = "hsg248"')
    assert (report["verdict"], 'blank = "subtract"' in report["suggested_procedure"]) == ("incomplete", True)
    report, _ = verdict(program, report["suggested_procedure"])
    assert (report["verdict"], report["profiles"]["lab_result"]["status"]) == ("pass", "conforms_in_scope")


@pytest.mark.parametrize("answer", [0, 0.01, "<0.01", "ND", None, "nan", [1, 2]])
def test_a_constant_answer_fails_and_is_offered_no_procedure(answer):
    report, _ = verdict(lambda *_: answer)
    assert (report["verdict"], report["suggested_procedure"]) == ("fail", None)


def twa(c1, t1, c2, t2, c3, t3, divisor=480):
    return (c1 * t1 + c2 * t2 + c3 * t3) / divisor


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (twa, None),
        (lambda *a: round(twa(*a), 2), None),
        (lambda *a: f"{twa(*a):.2g}", None),
        (lambda *a: round(twa(*a, sum(a[1::2])), 3), "twa-over-sampled-time"),
        (lambda *a: f"{sum(a[::2]) / sum(map(bool, a[1::2])):.2g}", "twa-plain-mean"),
        (lambda *a: f"{twa(*a) / 10:.4f}", "constant-factor"),
        (lambda *a: int(twa(*a) * 1000) / 1000, "result-truncated"),
        (lambda *a: round(twa(*a), 1), "result-printed-as-zero"),
    ],
)
def test_the_average(code, expected):
    report = judged(reported_twa=code)
    assert report["verdict"] == ("fail" if expected else "pass")
    assert report["functions"]["reported_twa"]["diagnosis"] == ([expected] if expected else [])


def test_ten_fibers_may_be_a_detection_in_any_number_of_fields():
    def by_count(fibers, fields, blank, blank_fields, volume, *_):
        per_field = 0.1 if fibers < 10 else fibers / fields
        return f"{'<' * (fibers < 10)}{per_field * 385 / 7.85 / volume:.2g}"

    procedure = 'blank = "none"\nlod = { fibers = 10, fields = 100 }'
    for program in (by_count, Program(subtracts=False, lod=("in 100", 10))):
        assert verdict(program, procedure)[0]["verdict"] == "pass"


def test_a_program_that_follows_another_method_is_told_which():
    _, entry = verdict(Program(subtracts=False, lod=("fibers", 20)))
    assert 'put method = "hsg248"' in notes(entry)


def test_digits_that_follow_no_one_rule_are_not_blamed_on_the_arithmetic():
    _, entry = verdict(lambda *a: Program(rounding=("decimals", 3 if a[4] < 500 else 4))(*a))
    assert (entry["status"], entry["diagnosis"]) == ("fail", [])
    assert "Each answer is a right rounding" in notes(entry)


def test_a_method_that_lets_a_result_be_rounded_down_does_not_call_that_a_fault():
    program = Program(filter_area=380, subtracts=False, lod=("fibers", 20), faults=("result-truncated",))
    report, entry = verdict(program, 'method = "hsg248"')
    assert entry["diagnosis"] == []
    assert verdict(program, report["suggested_procedure"])[0]["verdict"] == "pass"


@pytest.mark.parametrize("program", [Program(), Program(0.00754)])
def test_no_procedure_is_suggested_to_a_program_that_also_gives_errors(program):
    report, entry = verdict(lambda fibers, *rest: program(fibers, *rest) if fibers else 1 / 0)
    assert (report["verdict"], report["suggested_procedure"]) == ("fail", None)
    assert entry["diagnosis"] == ["undefined-at-zero-count"]


def test_a_suggestion_does_not_overturn_an_average_with_other_digits():
    functions = {"reported_result": Program(0.00754), "reported_twa": lambda *a: round(twa(*a), 2)}
    assert judged(procedure=judged(**functions)["suggested_procedure"], **functions)["verdict"] == "pass"
