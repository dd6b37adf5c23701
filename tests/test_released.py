"""A program written against a release keeps working. `released.json` lists what the releases offered."""

import importlib
import inspect
import json
from pathlib import Path

import pytest

from conformance.contract import PROFILES
from conformance.released import MOVED

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))


def find(module, path):
    found = importlib.import_module(module)
    for name in path.split("."):
        found = getattr(found, name)
    return found


@pytest.mark.parametrize("module", RELEASED["modules"])
def test_every_released_name_is_there_and_takes_the_old_arguments(module):
    for path, old in RELEASED["modules"][module].items():
        found = find(module, path)
        if old is not None:
            parameters = inspect.signature(found).parameters
            required = [word for word in old.split() if not word.endswith("=")]
            assert list(parameters)[: len(old.split())] == old.replace("=", "").split(), path
            still_required = [name for name, each in parameters.items() if each.default is each.empty]
            assert set(still_required) <= set(required), path


@pytest.mark.parametrize("old", MOVED)
def test_a_moved_module_is_the_same_module(old):
    assert importlib.import_module(old) is importlib.import_module(MOVED[old])


def test_no_released_profile_has_changed():
    assert {name: list(PROFILES[name].functions) for name in RELEASED["profiles"]} == RELEASED["profiles"]
