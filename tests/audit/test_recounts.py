"""The Sr at which recounts are tested, and how often a good pair draws a warning."""

import math

import numpy as np
import pytest

HEADINGS = "Sample,Volume (L),Fibers,Fields,Recount fibers,Recount fields\n"
TRIALS = 3000


def sheet_of(pairs):
    return HEADINGS + "".join(f"A{n},400,{','.join(map(str, pair))}\n" for n, pair in enumerate(pairs))


def warned(result):
    return ["recount" in {each["code"] for each in findings} for findings in result.column("findings")]


def assumed(result):
    return next(line for line in result.report["assumptions"] if line.startswith("Recounts"))


@pytest.mark.parametrize(
    ("mean", "recount_fields"), [(10, 100), (20, 100), (35, 100), (75, 100), (300, 100), (30, 40)]
)
def test_by_default_4_to_8_in_100_good_pairs_draw_a_warning(audit, mean, recount_fields):
    random, fields = np.random.RandomState(mean), np.array([100, recount_fields])
    counts = random.poisson(mean * fields / 100 * random.gamma(25, 1 / 25, (TRIALS, 2)))  # s = 0.2
    found = warned(audit(sheet_of((first, 100, second, recount_fields) for first, second in counts)))
    assert len(found) == TRIALS
    assert 0.04 <= sum(found) / TRIALS <= 0.08


def test_a_few_fibers_against_none_draw_no_warning(audit):
    pairs = [(0, 100, fibers, 100) for fibers in (0, 1, 5, 6)]
    assert warned(audit(sheet_of(pairs))) == [False, False, False, True]


def test_a_given_sr_holds_at_every_count_and_overrules_the_sheet(audit):
    # At Sr = 0.2 the limit is a ratio of ((1 + 0.1385)/(1 − 0.1385))² = 1.746.
    sheet = sheet_of([(0, 100, 1, 100), (10, 100, 17, 100), (10, 100, 18, 100)])
    result = audit(f"{sheet}\nSr: 5-20 fibers = 0.45; 21-50 fibers = 0.3\n", "--recount-s=0.2")
    assert (warned(result), assumed(result)) == ([True, False, True], "Recounts are tested at Sr = 0.2.")


@pytest.mark.parametrize(
    ("footer", "options", "s"),
    [("", [], 0.2), ("", ["--s=0.3"], 0.3), ("", ["--s=0.45"], 0.2), ("Interlaboratory Sr = 0.4", [], 0.2)],
)
def test_the_labs_own_s_counts_but_not_the_one_between_laboratories(audit, footer, options, s):
    result = audit(f"{sheet_of([(20, 100, 80, 100)])}\n{footer}\n", *options)
    assert f"at Sr = {math.sqrt(1 / 50 + s * s):.3g}." in result.messages()


STATEMENTS = [
    '"Intra-laboratory Sr values: 5-20 fibers = 0.35, 21-50 fibers = 0.25, 51-100 fibers = 0.15."',
    '"Sr = 0.35 (5–20 fibers), 0.25 (>20–50), 0.15 (>50–100), interlaboratory Sr = 0.45"',
    "Sr is 0.35 for 5 to 20 fibers; 0.25 for over 20 to 50 fibers; 0.15 for more than 50 fibers",
    '"Recount CV: 5-20 fibers/100 fields 35%, 20.5-50 fibers/100 fields 25%, 50+ fibers/100 fields 15%"',
    "Sr (5-20 fibers),0.35\nSr (>20-50 fibers),0.25\nSr (>50-100 fibers),0.15",
    "Fibers,Intralab Sr\n5 to 20,0.35\n>20 to 50,0.25\n>50,0.15",
    "LOD: 7 fibers/mm²\nRange,Sr\n5-20,0.35\n21-50,0.25\n51-100,0.15",
    "Range,5-20,21-50,51-100\nSr,0.35,0.25,0.15",
    "Recount precision\nRange,Pairs,Sr\n5-20,31,0.35\n21-50,22,0.25\n51-100,12,0.15",
    "Sr 5-20,Sr 21-50,Sr 51-100\n0.35,0.25,0.15",
    '"Sr: 6.4-25.5 f/mm² = 0.35, 25.6-63.7 f/mm² = 0.25, 63.8-127 f/mm² = 0.15"',
    '"Variationskoeffizient: 5 bis 20 Fasern 0,35; 21 bis 50 Fasern 0,25; 51 bis 100 Fasern 0,15"',
]
AT_THE_EDGES = [
    (0, 100, 8, 100),
    (5, 100, 35, 100),
    (5, 100, 36, 100),
    (20, 100, 81, 100),
    (101, 30, 103, 90),
]


@pytest.mark.parametrize("is_above", [True, False])
@pytest.mark.parametrize("statement", STATEMENTS)
def test_the_sr_that_a_sheet_states_by_range_is_used(audit, statement, is_above):
    table = sheet_of(AT_THE_EDGES)
    result = audit(f"{statement}\n\n{table}" if is_above else f"{table}\n{statement}\n")
    assert len(result.statuses) == len(AT_THE_EDGES)
    for row, sr in enumerate(
        [0.539, 0.35, 0.25, 0.15, 0.15]
    ):  # the first is under every range: √(1/4 + 0.04)
        assert f"at Sr = {sr}." in result.messages(row)
    assert result.report["procedure"]["s"]["value"] == 0.45


@pytest.mark.parametrize(
    "statement",
    [
        '"Interlaboratory Sr: 5-20 fibers = 0.5, 21-50 fibers = 0.45, 51-100 fibers = 0.4"',
        "Round robin results\nRange,Sr\n5-20,0.5\n21-50,0.45",
        "The method's Sr is 0.12 for 80 to 100 fibers",
        '"Sr: 5-20, 21-50 and 51-100 fibers, 0.3 and 0.2"',
        "Intralaboratory Sr = 0.3\nRooms 1-4: 0.05 f/cc\nRooms 5-60: 0.08 f/cc",
    ],
)
def test_other_ranges_and_numbers_are_not_taken_for_it(audit, statement):
    result = audit(f"{sheet_of([(5, 100, 45, 100)])}\n{statement}\n")
    assert "at Sr = 0.283." in result.messages()  # √(1/25 + 0.04)


def test_the_labs_own_line_is_chosen_from_a_table_of_both_kinds(audit):
    statement = "Range,5-20,21-50\nInterlaboratory Sr,0.5,0.45\nIntralaboratory Sr,0.35,0.25"
    assert "at Sr = 0.25." in audit(f"{sheet_of([(5, 100, 45, 100)])}\n{statement}\n").messages()


def test_two_values_for_one_range_are_not_used_and_the_report_says_so(audit):
    result = audit(f"{sheet_of([(5, 100, 45, 100)])}\nSr,5-20,21-50\nAB,0.4,0.3\nCD,0.35,0.2\n")
    assert "at Sr = 0.283." in result.messages()
    assert "is not used" in assumed(result)


def test_samples_that_are_named_like_ranges_stay_samples(audit):
    rows = "1-2,400,41,100,0.050\nSr = 0.25\n3-4,400,82,100,0.100\n5-6,400,41,100,0.090\n"
    result = audit(f"Sample,Volume (L),Fibers,Fields,Fibers/cc\n{rows}")
    assert result.statuses == ["agrees", "agrees", "disagrees"]


def test_the_analyst_of_a_recount_is_not_taken_for_its_count(audit):
    result = audit("Sample,Fibers,Fields,Recount Analyst,Recount Fibers\nA,20,100,AB,80\nB,20,100,CD,22\n")
    assert warned(result) == [True, False]
