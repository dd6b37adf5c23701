"""`fibercheck init`, `examples` and `faults`."""

import inspect
import runpy
import sys

import pytest

from conformance.contract import FUNCTIONS
from tests.support import run, run_cli, run_suite


def test_the_template_has_the_contracts_signatures(tmp_path):
    assert run_cli("init", cwd=tmp_path).status == 0
    module = runpy.run_path(str(tmp_path / "my_candidate.py"))
    signatures = {name: f"{name}{inspect.signature(code)}" for name, code in module.items() if callable(code)}
    assert signatures == {name: function.signature for name, function in FUNCTIONS.items()}
    assert "cdf(10, 10, 0.2) is 0.584222857081" in module["cdf"].__doc__


def test_the_template_fails_until_it_is_filled_in(tmp_path):
    made = run_cli("init", "osha.py", "--profile=osha_id160", cwd=tmp_path)
    assert "pytest conformance --impl=osha.py" in made.output
    unfinished = run_suite("osha.py", cwd=tmp_path)
    assert (unfinished.status, "fill in osha_cv, or delete it" in unfinished.output) == (1, True)

    text = (tmp_path / "osha.py").read_text(encoding="utf-8")
    for name, body in {
        "osha_cv": "10 ** (0.182205 * log10(density) ** 2 - 0.973343 * log10(density) + 0.327499)",
        "osha_concentration": "(fibers / fields - blank_fibers / blank_fields) * filter_area"
        " / (1000 * flow * minutes * field_area)",
    }.items():
        text = text.replace(f'raise NotImplementedError("fill in {name}, or delete it")', f"return {body}")
    (tmp_path / "osha.py").write_text(text + "from math import log10\n", encoding="utf-8")
    assert run_suite("osha.py", "--impl-profile=osha_id160", cwd=tmp_path).status == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["init", "mine.py"], "already exists"),
        (["init", "limits"], "use --profile=limits"),
        (["init", "--profile=nothing"], "no profile 'nothing'"),
        (["init", "absent/new.py"], "does not exist"),
        (["examples", "."], "already exists"),
        (["faults", "p-swaped"], "Did you mean p-swapped?"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_lost(tmp_path, words, message):
    (tmp_path / "mine.py").write_text("mine")
    done = run_cli(*words, cwd=tmp_path)
    assert (done.status, message in done.output, "Traceback" in done.output) == (2, True, False), done.output
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("mine.py", "mine")]


def test_faults_are_listed_and_explained(tmp_path):
    assert "rounded-pivots" in run_cli("faults", cwd=tmp_path).output
    assert "at the stress grade" in run_cli("faults", "singular-lower-limit", cwd=tmp_path).output


def test_help_loads_no_heavy_library(tmp_path):
    done = run([sys.executable, "-X", "importtime", "-m", "conformance.cli", "--help"], tmp_path)
    assert "audit" in done.output
    assert not [name for name in ("scipy", "numpy", "matplotlib", "mpmath") if name in done.output]
