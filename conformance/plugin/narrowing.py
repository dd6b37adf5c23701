"""Naming what makes a pytest run less than the whole judgement. Such a run is incomplete."""

from collections.abc import Mapping
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import pytest

from conformance.common.text import counted, printable

# Each of pytest's options, with the name that pytest stores it under.
_FILTERS = {
    "-k": "keyword",
    "-m": "markexpr",
    "--deselect": "deselect",
    "--last-failed": "lf",
    "--stepwise": "stepwise",
}
_MODES_THAT_RUN_NOTHING = {
    "--collect-only": "collectonly",
    "--setup-plan": "setupplan",
    "--setup-only": "setuponly",
    "--fixtures": "showfixtures",
    "--fixtures-per-test": "show_fixtures_per_test",
    "--cache-show": "cacheshow",
}


def narrowing_options(config: pytest.Config, values: Mapping[str, Any]) -> list[str]:
    """A sentence for each option that narrows the run whatever is collected."""
    typed = {option.replace("--fibercheck", "--impl") for option in typed_options(config)}
    easier = {
        "--impl-profile": values["--impl-profile"],
        "--impl-procedure": values["--impl-procedure"],
        "--impl-grade": values["--impl-grade"] == "reporting",
    }
    reasons = [
        f"{option} from an ini file or PYTEST_ADDOPTS narrows the run. Give it on the command line."
        for option, used in easier.items()
        if used and option not in typed
    ]
    modes = [option for option, name in _MODES_THAT_RUN_NOTHING.items() if config.getoption(name, None)]
    return reasons + [f"With {option}, pytest runs no tests." for option in modes[:1]]


def is_ignored(test_file: Path, config: pytest.Config) -> bool:
    """Only a typed --ignore leaves out a file of ours. One in an ini file is about the project's files."""
    typed = typed_options(config)
    paths = config.option.ignore if "--ignore" in typed else []
    patterns = config.option.ignore_glob if "--ignore-glob" in typed else []
    return any(test_file.is_relative_to(Path(path).resolve()) for path in paths) or any(
        fnmatch(str(test_file), str(Path(pattern).absolute())) for pattern in patterns
    )


def describe_filters(config: pytest.Config, left_out: int) -> str:
    """What left tests out, and how to run them all."""
    filters = [
        f'{option} "{printable(value, 60)}"' if isinstance(value, str) else option
        for option, name in _FILTERS.items()
        if (value := config.getoption(name, None))
    ]
    tests = counted(left_out, "test")
    if not filters:
        return (
            f"The paths given, --ignore, a plugin or a conftest.py left out {tests}. "
            "To judge without pytest, run `fibercheck judge`."
        )
    return (
        f"The filter {' and '.join(filters)} left out {tests}. "
        "If it comes from an ini file, add `-o addopts=` to run without it."
    )


def typed_options(config: pytest.Config) -> set[str]:
    """The options on the command line itself, without their values."""
    return {str(argument).partition("=")[0] for argument in config.invocation_params.args}
