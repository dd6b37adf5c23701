"""Which part may import which, and that nothing outside a standard's module asks which standard it has."""

import ast
import graphlib
import re
import sys

import pytest

from conformance.released import MOVED
from tests.support import ROOT, run

PACKAGE = ROOT / "conformance"
MAY_IMPORT = {
    "reference_impl": "",
    "released": "",
    "pytest_entry": "",
    "conftest": "",
    "__init__": "released",
    "errors": "__init__",
    "common": "errors",
    "contract": "errors reference_impl",
    "sheets": "common errors",
    "published": "common errors reference_impl",
    "lab": "common contract errors reference_impl sheets",
    "reading": "common errors lab reference_impl sheets",
    "calc": "common lab reference_impl",
    "precision": "__init__ common errors lab reading reference_impl",
    "golden": "common contract errors lab reference_impl",
    "candidates": "common contract errors golden lab reading sheets",
    "examples": "candidates",
    "faults": "contract examples golden lab",
    "judging": "__init__ candidates common contract errors faults golden lab reference_impl",
    "audit": "__init__ common errors faults lab reading reference_impl sheets",
    "one_verdict": "audit common errors judging lab reading",
    "api": "audit errors judging lab one_verdict",
    "plugin": "common errors judging one_verdict",
    "test_*": "judging plugin",
    "commands": "audit calc candidates common contract errors faults golden judging lab precision reading "
    "one_verdict reference_impl sheets",
    "cli": "__init__ common errors",
    "results": "candidates commands common contract errors golden judging lab reference_impl sheets",
    "browser": "audit candidates commands common contract errors golden judging lab one_verdict precision "
    "reading sheets",
}
"""Each package or top-level module, with the others that it may import. Each comes after those."""

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in (PACKAGE, ROOT / "reference_impl")
    for path in folder.rglob("*.py")
}


def imports_in(source):
    """Our modules that the source imports anywhere: at its top, in a function, or only for types."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "Write imports in full, so that they can be followed."
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES or name in MOVED else node.module for name in names}
    return {name for name in found if name.partition(".")[0] in ("conformance", "reference_impl")}


IMPORTS = {name: imports_in(path.read_text(encoding="utf-8")) - {name} for name, path in MODULES.items()}


def part_of(module):
    top, part, *_ = *module.split("."), "__init__"
    return top if top == "reference_impl" else "test_*" if part.startswith("test_") else part


def test_late_imports_and_those_for_types_count():
    source = "if TYPE_CHECKING:\n import conformance.cli\ndef f():\n from conformance.lab import twa, x"
    assert imports_in(source) == {"conformance.cli", "conformance.lab.twa", "conformance.lab"}


def test_every_part_is_listed_after_those_that_it_may_import():
    assert set(map(part_of, MODULES)) == set(MAY_IMPORT)
    for place, (part, allowed) in enumerate(MAY_IMPORT.items()):
        assert set(allowed.split()) <= set(list(MAY_IMPORT)[:place]), part


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_what_is_listed(part):
    allowed = {part, *MAY_IMPORT[part].split()}
    own = [module for module in MODULES if part_of(module) == part]
    assert [
        (module, used) for module in own for used in IMPORTS[module] if part_of(used) not in allowed
    ] == []


def test_the_reading_layer_is_entered_by_its_front_door_only():
    outside = [module for module in MODULES if part_of(module) != "reading"]
    inner = "conformance.reading."
    assert [(module, used) for module in outside for used in IMPORTS[module] if used.startswith(inner)] == []


def test_each_stage_of_the_reading_knows_nothing_of_the_next():
    stages = [
        f"conformance.reading.{stage}." for stage in ("words", "tables", "weighing", "samples", "prose")
    ]
    for place, stage in enumerate(stages):
        used = set().union(*(IMPORTS[module] for module in MODULES if module.startswith(stage)))
        own = {name for name in used if name.startswith("conformance.reading.")}
        assert (
            own and [name for name in own if not f"{name}.".startswith(tuple(stages[: place + 1]))] == []
        ), stage


def test_no_modules_import_one_another_in_a_circle():
    try:
        graphlib.TopologicalSorter(IMPORTS).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_the_lab_layer_loads_without_numpy_and_scipy():
    modules = ", ".join(f"conformance.lab.{path.stem}" for path in (PACKAGE / "lab").glob("[a-z]*.py"))
    result = run([sys.executable, "-c", f"import sys, {modules}; print('numpy' in sys.modules)"], ROOT)
    assert result.output.strip() == "False"


def test_our_own_code_uses_no_old_name():
    assert not set().union(*IMPORTS.values()) & {*MOVED, "conformance.audit.methods"}


def test_nothing_asks_which_standard_it_has():
    asks = re.compile(r"is (?:not )?(?:OSHA|ASTM|NIOSH|HSG)\b(?!'| \d)|standard\.id (?:==|!=|in) ")
    assert [
        path.name for path in PACKAGE.rglob("*.py") if asks.search(path.read_text(encoding="utf-8"))
    ] == []
