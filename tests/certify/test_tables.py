"""Every golden value is proved, and no spoiled one is."""

import json
import shutil
import sys
from dataclasses import replace

import pytest

from conformance.contract import FUNCTIONS
from tests.certify.balls import TooWide, Unproved
from tests.certify.tables import GOLDEN_DIR, certify_table, prove_row, read_rows, table_names
from tests.support import ROOT, run

MANIFEST = json.loads((GOLDEN_DIR / "manifest.json").read_text(encoding="utf-8"))

every_function = pytest.mark.parametrize("function", FUNCTIONS)


def test_the_certifier_knows_exactly_the_contracts_functions():
    assert table_names() == list(FUNCTIONS)


@every_function
def test_every_case_is_proved(function):
    certificate = certify_table(function)
    assert certificate.failures == ()
    assert certificate.proved == MANIFEST["tables"][f"{function}.csv"]["cases"]


def with_cell(row, index, text):
    return replace(row, cells=(*row.cells[:index], text, *row.cells[index + 1 :]))


def with_digit_moved(text, position, by):
    return f"{text[:position]}{(int(text[position]) + by) % 10}{text[position + 1 :]}"


def is_proved(row):
    try:
        prove_row(row)
    except Unproved:
        return False
    return True


def nearest_wrong_cells(text):
    if text in ("true", "false"):
        return {"true", "false"} - {text}
    if text in ("inf", "refuse"):
        return {"0", "1.00000000000000000000000000000e+0"}
    last = len(text.partition("e")[0]) - 1
    return {with_digit_moved(text, last, by) for by in (-1, 1)}


@every_function
def test_a_changed_last_digit_is_caught(function):
    spoiled = [
        with_cell(row, index, wrong)
        for row in read_rows(function)[::5]
        for index, text in enumerate(row.cells)
        for wrong in nearest_wrong_cells(text)
    ]
    assert len(spoiled) > 40
    assert [row for row in spoiled if is_proved(row)] == []


@pytest.mark.parametrize("function", [name for name in FUNCTIONS if name != "niosh7400_recount_rejected"])
def test_a_change_to_any_one_digit_is_caught(function):
    row = read_rows(function)[0]
    spoiled = [
        with_cell(row, index, with_digit_moved(text, position, 1))
        for index, text in enumerate(row.cells)
        for position, character in enumerate(text)
        if character.isdigit()
    ]
    assert spoiled and is_proved(row)
    assert [row for row in spoiled if is_proved(row)] == []


@every_function
def test_special_cells_are_proved_and_not_waved_through(function):
    rows = read_rows(function)
    special = [row for row in rows if {"0", "inf", "refuse"} & set(row.cells)]
    spoiled = [
        replace(row, cells=cells)
        for row in rows[:5] + special[:5] + special[-10:]
        for text in ("0", "inf", "refuse", "nan", "", "1.00000000000000000000000000000e-400")
        for cells in {(text,) * len(row.cells), (*row.cells[:-1], text), (text, *row.cells[1:])}
        if cells != row.cells
    ]
    assert [row for row in spoiled if is_proved(row)] == []


@pytest.mark.parametrize("function", ["cdf", "pivot_limit", "confidence_limits", "exact_limits", "osha_cv"])
def test_a_ball_too_wide_for_the_stored_digits_fails(function):
    row = read_rows(function)[0]
    assert is_proved(row)
    with pytest.raises(TooWide):
        prove_row(row, precisions=(53, 90))


def test_a_wide_ball_counts_as_a_failure_and_not_as_a_skip():
    certificate = certify_table("osha_cv", precisions=(64,))
    answered = [row for row in read_rows("osha_cv") if row.cells != ("refuse",)]
    assert len(certificate.failures) == len(answered)
    assert all("too wide" in failure for failure in certificate.failures)


@pytest.fixture
def short_tables(tmp_path):
    for path in GOLDEN_DIR.glob("*.csv"):
        (tmp_path / path.name).write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:2]))
    return tmp_path


def certify(directory):
    return run([sys.executable, "-m", "tests.certify", directory], ROOT)


def test_the_command_exits_0_when_all_is_proved(short_tables):
    result = certify(short_tables)
    assert result.status == 0
    assert result.output.endswith(f"Certified: {len(FUNCTIONS)} cases proved, 0 failed.\n")


def test_the_command_names_each_thing_that_it_can_not_prove(short_tables):
    def edit(name, change):
        path = short_tables / f"{name}.csv"
        path.write_text(change(path.read_text(encoding="utf-8")), encoding="utf-8")

    edit("pmf", lambda text: with_digit_moved(text, text.rindex("e") - 1, 1))
    edit("cdf", lambda text: text.splitlines()[0])
    edit("sf", lambda text: text.replace("n,mean", "mean,n"))
    edit("quantile", lambda text: text.rpartition(",")[0])
    (short_tables / "lod.csv").unlink()
    shutil.copy(short_tables / "osha_cv.csv", short_tables / "unknown.csv")
    result = certify(short_tables)
    assert result.status == 1
    for complaint in (
        f"FAILED {read_rows('pmf')[0]}: ",
        "cdf: the table is empty",
        "sf: the table does not have the function's columns",
        "quantile: a row is shorter or longer",
        "lod: the table can't be read",
        "unknown: the table has no definition",
        f"Not certified: {len(FUNCTIONS) - 5} cases proved, 6 failed.",
    ):
        assert complaint in result.output


def test_the_certifier_loads_nothing_that_made_the_tables():
    script = "import sys, tests.certify.__main__; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = set(run([sys.executable, "-c", script], ROOT).output.split())
    assert "flint" in loaded
    assert not loaded & {"reference_impl", "conformance", "mpmath", "scipy", "numpy"}
