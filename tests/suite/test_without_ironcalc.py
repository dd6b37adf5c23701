"""IronCalc is asked for only where it has a wheel, and the rest works without it."""

import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT, run

EXAMPLES = ROOT / "conformance" / "examples"
WORKBOOK = EXAMPLES / "workbook" / "count_sheet.xlsx"


@pytest.mark.parametrize(
    ("platform", "machine", "last_with_wheel"),  # as published for IronCalc 0.9.1
    [
        ("win32", "AMD64", 14),
        ("win32", "ARM64", 0),
        ("win32", "x86", 0),
        ("darwin", "arm64", 15),
        ("darwin", "x86_64", 15),
        ("linux", "x86_64", 15),
        ("linux", "aarch64", 14),
        ("linux", "riscv64", 0),
        ("freebsd14", "amd64", 0),
    ],
)
def test_it_is_required_where_it_has_a_wheel_and_nowhere_else(platform, machine, last_with_wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    markers = [each.marker for each in map(Requirement, project["dependencies"]) if each.name == "ironcalc"]
    for minor in range(11, 18):
        system = {"sys_platform": platform, "platform_machine": machine, "python_version": f"3.{minor}"}
        assert any(marker.evaluate(system) for marker in markers) == (minor <= last_with_wheel), minor


def run_without_it(*words, cwd, first=""):
    program = (
        f"import sys; sys.modules['ironcalc'] = None; {first}from conformance.cli import main; exit(main())"
    )
    return run([sys.executable, "-c", program, *words], cwd)


def test_a_workbook_is_still_audited(tmp_path):
    done = run_without_it("audit", WORKBOOK, cwd=tmp_path)
    assert done.status == 0, done.output


@pytest.mark.needs("soffice")
def test_libreoffice_judges_a_workbook_in_its_place(tmp_path):
    done = run_without_it("judge", WORKBOOK, cwd=tmp_path)
    assert done.status == 0, done.output
    assert "LibreOffice" in done.output


def test_without_libreoffice_too_the_message_names_both(tmp_path):
    finds_no_program = "import shutil; shutil.which = lambda *_, **__: None; "
    done = run_without_it("judge", WORKBOOK, cwd=tmp_path, first=finds_no_program)
    said = " ".join(done.output.split())
    assert done.status == 2 and "Traceback" not in said
    assert "ironcalc, is not installed" in said and "libreoffice.org" in said
