"""The pytest entry point: it adds the `--impl` options, and does nothing more unless they are used.

Every pytest run in the environment loads this file, so the wheel ships it as a top-level module. That
way it neither imports our `conformance` package unasked, nor trips over another of the same name.

Other projects have an `--impl` too. So each option always exists as `--fibercheck...`, and gets its
`--impl...` spelling only in a run where that was given and nobody else has claimed it.
"""

import argparse
import importlib
import importlib.util
import os
import sys
import warnings
from collections.abc import Generator, Iterable
from pathlib import Path
from typing import Any

import pytest

OPTIONS = {
    "--impl": (
        "CANDIDATE",
        'a Python module, file or package, "cmd:PROGRAM", a question sheet, a workbook or its cell map',
    ),
    "--impl-grade": ("GRADE", "reporting, numerical (the default) or stress"),
    "--impl-profile": ("NAMES", "judge only these comma-separated profiles, and require all their functions"),
    "--impl-procedure": ("FILE", "the lab's procedure file: its areas, blank, LOD and rounding"),
    "--impl-engine": ("ENGINE", "what calculates a workbook: auto (the default) or libreoffice"),
    "--impl-report": ("PATH", "write the JSON report here"),
    "--impl-html": ("PATH", "write the printable HTML report here"),
    "--impl-timeout": (
        "SECONDS",
        "the time limit for each call (default 10); starting may take three times that, and at least 10",
    ),
}

_NO_CANDIDATE = """say what to judge, for example:

    pytest conformance --impl=my_module
    pytest conformance --impl=lab/limits.py
    pytest conformance --impl=conformance.examples.scipy_candidate

`fibercheck init` writes a template to wrap your own code in.
If this project has an --impl option of its own, write --fibercheck=my_module instead."""


def add_impl_spellings(parser: pytest.Parser, options: Iterable[str]) -> None:
    """Let these options be written as `--impl...`."""
    for option in options:
        _add_option(parser, option, spelling=option, text=argparse.SUPPRESS)


def pytest_addoption(parser: pytest.Parser) -> None:
    for option, (metavar, text) in OPTIONS.items():
        _add_option(parser, option, spelling=_safe_spelling(option), text=f"or {option}={metavar}: {text}")


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_load_initial_conftests(parser: pytest.Parser, args: list[str]) -> Generator[None]:
    yield  # now the project's plugins and conftest files have added their options
    if any(str(word).startswith(("--impl", "@")) for word in args):  # @ names a file of arguments
        known, unknown = parser.parse_known_and_unknown_args(args)
        # An unknown option is taken for a path if its value holds a space.
        unclaimed = {word.partition("=")[0] for word in (*unknown, *known.file_or_dir)}
        add_impl_spellings(parser, unclaimed & OPTIONS.keys())


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_cmdline_main(config: pytest.Config) -> Generator[None, int, int]:
    if not _is_asked(config):
        return (yield)
    if hasattr(config.option, "numprocesses"):  # one process must see every case, so xdist stays off
        config.option.numprocesses, config.option.dist, config.option.tx = 0, "no", []
        config.option.distload = config.option.looponfail = False
    status = yield
    run = config.pluginmanager.get_plugin("fibercheck-run")
    # The last word, whatever other plugins and modes such as --fixtures did to the status.
    return run.exit_status if run else status or pytest.ExitCode.INTERRUPTED


def pytest_configure(config: pytest.Config) -> None:
    if config.option.help or config.option.version:
        return
    if _option_values(config)["--impl"]:
        with warnings.catch_warnings(action="ignore"):  # the project may have made warnings into errors
            _import_our_package()
            importlib.import_module("conformance.plugin").attach(config, _option_values(config))
    elif _is_asked(config) or any(_means_our_suite(argument, config) for argument in config.args):
        raise pytest.UsageError(_NO_CANDIDATE)


def _safe_spelling(option: str) -> str:
    """The spelling that no other project uses: `--fibercheck-grade` for `--impl-grade`."""
    return option.replace("--impl", "--fibercheck")


def _option_values(config: pytest.Config) -> dict[str, Any]:
    """The value of each of `OPTIONS`, however it was spelled, or None."""
    return {option: config.getoption(_safe_spelling(option), None) for option in OPTIONS}


def _add_option(parser: pytest.Parser, option: str, spelling: str, text: str) -> None:
    parser.getgroup("fibercheck", "judging fiber-count statistics (write each option with =)").addoption(
        spelling,
        dest=_safe_spelling(option).removeprefix("--").replace("-", "_"),
        action="append" if option == "--impl-profile" else "store",
        metavar=OPTIONS[option][0],
        help=text,
    )


def _is_asked(config: pytest.Config) -> bool:
    informing = config.option.help or config.option.version
    return not informing and any(value is not None for value in _option_values(config).values())


def _is_ours(folder: Path) -> bool:
    return (folder / "candidates" / "worker.py").is_file() and (folder / "contract.py").is_file()


def _means_our_suite(argument: str, config: pytest.Config) -> bool:
    path = Path(argument.partition("::")[0])
    if os.path.normpath(argument) == "conformance" and not path.exists():
        return not config.option.pyargs
    return _is_ours(path) or _is_ours(path.parent)


def _import_our_package() -> None:
    """Make `conformance` mean our package, even where the user has a folder of that name."""
    loaded = getattr(sys.modules.get("conformance"), "__file__", None)
    if loaded and _is_ours(Path(loaded).parent):
        return
    places = [Path.cwd(), Path(__file__).parent, *map(Path, sys.path)]
    folder = next((place / "conformance" for place in places if _is_ours(place / "conformance")), None)
    spec = folder and importlib.util.spec_from_file_location("conformance", folder.resolve() / "__init__.py")
    if not spec or not spec.loader:
        raise pytest.UsageError("fibercheck's own files are missing. Reinstall it.")
    for name in [name for name in sys.modules if name.partition(".")[0] == "conformance"]:
        del sys.modules[name]
    sys.modules["conformance"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["conformance"])
