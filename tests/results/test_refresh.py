"""Judging the outside libraries, and blaming them only for what a direct call shows."""

from dataclasses import replace

import pytest

from conformance.candidates.base import Answer, Outcome
from conformance.contract import Returns
from conformance.judging.compare import compare
from conformance.results import __main__ as command
from conformance.results import load_results
from conformance.results.confirm import Unconfirmed, confirm
from conformance.results.subjects import SUBJECTS
from tests.candidates.spreadsheets import case
from tests.support import ROOT

BY_SLUG = {subject.slug: subject for subject in SUBJECTS}


def refreshed(slug, folder):
    assert command.main([f"--only={slug}", f"--output={folder}"]) == 0
    (result,) = load_results(folder)
    return result


def routine_causes(result, function):
    return {cause["cause"] for cause in result.about["confirmations"].get(function, ()) if cause["routine"]}


@pytest.mark.parametrize(
    "slug",
    [
        "scipy-stats",
        pytest.param("r-stats", marks=pytest.mark.needs("Rscript")),
        pytest.param("libreoffice-beta", marks=pytest.mark.needs("soffice")),
    ],
)
def test_a_library_that_takes_any_r_passes_the_routine_cases(tmp_path, slug):
    result = refreshed(slug, tmp_path)
    judged = {name for name, entry in result.report["functions"].items() if entry["status"] == "pass"}
    assert (result.report["verdict"], judged) == ("pass", set(BY_SLUG[slug].calls))


@pytest.mark.parametrize(
    "slug", ["scipy-nbdtr", pytest.param("libreoffice-negbinom", marks=pytest.mark.needs("soffice"))]
)
def test_a_library_that_truncates_r_is_found_to(tmp_path, slug):
    result = refreshed(slug, tmp_path)
    assert result.report["verdict"] == "fail"
    assert "whole-r" in routine_causes(result, "cdf")


@pytest.mark.needs("node", "npm")
def test_jstat_overflows(tmp_path):
    assert routine_causes(refreshed("jstat", tmp_path), "cdf") == {"no-number"}


def test_an_adapters_own_mistake_is_never_published(tmp_path, monkeypatch, capsys):
    source = (ROOT / "conformance/examples/third_party/scipy_stats.py").read_text(encoding="utf-8")
    adapter = tmp_path / "mistaken.py"
    adapter.write_text(source.replace("r = 1 / (s * s)", "r = 1 + 1 / (s * s)"), encoding="utf-8")
    monkeypatch.setattr(command, "SUBJECTS", [replace(BY_SLUG["scipy-stats"], impl=str(adapter))])
    assert command.main([f"--output={tmp_path / 'results'}"]) == 2
    assert "Check the adapter" in capsys.readouterr().err
    assert not (tmp_path / "results").exists()


def miss(answer, *arguments, expected):
    return compare(case("cdf", *arguments, expected=expected), answer, Returns.REAL)


def test_a_hang_is_never_published():
    hang = miss(Answer(Outcome.BROKEN, message="no answer"), 10, 10, 0.2, expected=0.584222857081)
    with pytest.raises(Unconfirmed):
        confirm(BY_SLUG["scipy-stats"], [hang])


def test_digits_lost_before_the_call_are_not_blamed_on_the_library():
    # At s = 1e-9, p = r/(r + 10) rounds to 1, which asks for a mean of 0. The Poisson value is 0.79156.
    lost = miss(Answer(Outcome.VALUE, 1.0), 12, 10, 1e-9, expected=0.79156)
    ((cause,),) = confirm(BY_SLUG["scipy-stats"], [lost]).values()
    assert (cause["cause"], cause["fault_of_library"]) == ("rounded-arguments", False)
    assert cause["direct_call"] == "scipy.stats.nbinom.cdf(12, 9.999999999999999e+17, 1)"
