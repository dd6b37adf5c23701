"""The stored tables: their size, their ids, their guards, and that the generator still writes them."""

import hashlib
import json
import re
import shutil

import pytest

from conformance.contract import FUNCTIONS
from conformance.errors import TableError
from conformance.golden.admit import table_row
from conformance.golden.choose import questions
from conformance.golden.probes import ADDED_IN, PROBES
from conformance.golden.tables import GOLDEN_DIR, Tables
from tests.test_released import RELEASED

CASES = [case for name in FUNCTIONS for case in Tables().cases(name)]


def rows(name):
    return [line.split(",") for line in (GOLDEN_DIR / f"{name}.csv").read_text().splitlines()[1:]]


def test_the_tables_have_not_changed_unnoticed(data_regression):
    data_regression.check(json.loads((GOLDEN_DIR / "manifest.json").read_text()))


def test_there_are_over_10000_distinct_cases():
    assert len({case.id for case in CASES}) == len(CASES) > 10_000


def test_an_id_comes_from_the_question_alone():
    for case in CASES:
        digest = hashlib.sha256(case.call.replace(" ", "").encode()).hexdigest()
        assert case.id == f"{case.function}-{digest[:10]}"
        assert [repr(x).removesuffix(".0") for x in case.arguments] == list(case.inputs)


def test_every_probe_is_explained_and_used():
    assert {case.probe for case in CASES} | {"near-half"} == set(PROBES)  # those are made for each run


@pytest.mark.parametrize("name", FUNCTIONS)
def test_values_have_30_digits(name):
    for row in rows(name):
        for value in row[3 + len(FUNCTIONS[name].parameters) :]:
            assert re.fullmatch(r"[-<]?[1-9]\.\d{29}e[+-]\d+|\d+|inf|true|false|refuse", value)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_generator_still_writes_these_rows(name):
    """`make bench` regenerates every byte; here, every question and a share of the answers."""
    stored = {tuple(map(float, row[3 : 3 + len(FUNCTIONS[name].parameters)])): row for row in rows(name)}
    proposed = questions(FUNCTIONS[name])
    assert stored.keys() <= {arguments for _, arguments in proposed}
    for probe, arguments in proposed[::20]:
        assert table_row(name, probe, arguments) == stored.get(arguments)


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(GOLDEN_DIR, tmp_path / "golden")


@pytest.mark.parametrize(
    ("file", "change", "words"),
    [
        ("cdf.csv", None, "cdf.csv is missing"),
        ("manifest.json", None, "manifest.json is missing"),
        ("lod.csv", lambda text: text.replace(b"7.69", b"7.68"), "lod.csv was changed"),
        ("sf.csv", lambda text: text[: text.rindex(b"sf-")], "sf.csv was changed"),
        ("manifest.json", lambda text: text[:200], "is damaged"),
        ("manifest.json", lambda text: text.replace(b'"pmf.csv"', b'"other.csv"'), "is damaged"),
        ("manifest.json", lambda text: b"[]", "is damaged"),
    ],
)
def test_a_missing_or_edited_table_is_refused(copy, file, change, words):
    if change:
        (copy / file).write_bytes(change((copy / file).read_bytes()))
    else:
        (copy / file).unlink()
    with pytest.raises(TableError, match=words):
        Tables(copy)


def test_the_cases_of_version_1_are_still_there_and_any_others_say_when_they_were_added():
    """A stored answer sheet rests on this. The digest is that of the tables at version 1."""
    profiles = [
        "distribution",
        "approximation",
        "limits",
        "detection",
        "niosh7400",
        "astm_d7201",
        "osha_id160",
        "hsg248",
    ]
    released = {name for profile in profiles for name in RELEASED["profiles"][profile]}
    first = sorted(f"{c.id} {c.tier}" for c in CASES if c.function in released and c.probe not in ADDED_IN)
    assert hashlib.sha256(" ".join(first).encode()).hexdigest()[:16] == "64034eab7340b638"
