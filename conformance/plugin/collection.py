"""Collecting the suite's tests.

pytest's own search would run any conftest.py above the installed package, and would follow the project's
python_files, python_functions, import mode and doctest settings. So we hand it the test files ourselves.
"""

import importlib
import inspect
from collections.abc import Generator, Iterator, Sequence
from pathlib import Path

import pytest

from conformance.common.files import PACKAGE_DIR
from conformance.judging.judge import Judge
from conformance.judging.tally import Group
from conformance.plugin.narrowing import is_ignored

_SUITE = "conformance"


class Chapter(pytest.Module):
    """One of the suite's test files."""

    def funcnamefilter(self, name: str) -> bool:
        return name.startswith("test_")

    def classnamefilter(self, name: str) -> bool:
        return False


def is_ours(node: pytest.Item | pytest.Collector) -> bool:
    """Whether a test belongs to the suite, and not to the project around it."""
    return isinstance(node.parent, Chapter)


def check_of(test: pytest.Item | pytest.Collector) -> tuple[str, Group | None]:
    """The function and the group of cases that one of our tests shows. The paper's results are routine."""
    parameters = test.callspec.params if hasattr(test, "callspec") else {}
    return parameters.get("function", ""), parameters.get("group", Group.ROUTINE)


class Collection:
    """pytest's collection hooks for a judging run."""

    def __init__(self, config: pytest.Config, judge: Judge) -> None:
        """Take the paths that mean the suite out of pytest's hands, and leave it the project's own."""
        self._judge = judge
        self._wanted: list[str] = []
        """Such as `conformance` or `conformance/test_limits.py::test_table_1`."""
        self._collected: set[str] = set()
        # Paths from testpaths or addopts are for the project's own runs.
        typed = [word for word in config.args if word in map(str, config.invocation_params.args)]
        config.args[:] = []
        for argument in typed or [_SUITE]:
            path, separator, test = argument.partition("::")
            if (inside := _place_in_suite(Path(path))) is not None:
                self._wanted.append(f"{Path(_SUITE, inside).as_posix()}{separator}{test}")
                continue
            config.args.append(argument)
            if PACKAGE_DIR.is_relative_to(Path(path).resolve()):
                self._wanted.append(_SUITE)

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(
        self, collector: pytest.Collector
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        report = yield
        if isinstance(collector, pytest.Session):
            report.result = [*_chapters(collector), *report.result]
        elif isinstance(collector, Chapter):
            tests = [node for node in report.result if self._applies(node)]
            self._collected.update(test.nodeid for test in tests)
            report.result = [test for test in tests if self._is_wanted(test)]
        return report

    @pytest.hookimpl(tryfirst=True)
    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        if not is_ours(metafunc.definition):
            return
        # The project's autouse fixtures are not for these tests.
        metafunc.fixturenames[:] = inspect.signature(metafunc.function).parameters
        if "group" in metafunc.fixturenames and (checks := self._checks_in(metafunc.definition.path)):
            ids = [f"{name}-{group or 'offered'}" for name, group in checks]
            metafunc.parametrize(("function", "group"), checks, ids=ids)

    def count_left_out(self, selected: Sequence[pytest.Item]) -> int:
        """How many of the suite's tests are not among those that will run."""
        return len(self._collected - {item.nodeid for item in selected})

    def _checks_in(self, test_file: Path) -> list[tuple[str, Group | None]]:
        """A function of two profiles is checked under the first."""
        judge = self._judge
        checks: list[tuple[str, Group | None]] = []
        for name, result in judge.results.items():
            profile = next(p.name for p in judge.settings.profiles if name in p.functions)
            if test_file.name == _test_file_of(profile):
                if result.offered:
                    checks += [(name, group) for group in result.due]
                elif judge.is_missing(result):
                    checks.append((name, None))
        return checks

    def _applies(self, node: pytest.Item | pytest.Collector) -> bool:
        """Functions that are not offered get no tests: the closing table accounts for them."""
        name, group = check_of(node)
        return name in self._judge.results and (self._judge.results[name].offered or group is None)

    def _is_wanted(self, test: pytest.Item | pytest.Collector) -> bool:
        names = {_SUITE, test.nodeid, test.nodeid.partition("::")[0], test.nodeid.partition("[")[0]}
        return not names.isdisjoint(self._wanted) and not is_ignored(test.path, test.config)


def _chapters(session: pytest.Session) -> Iterator[Chapter]:
    for file in sorted(PACKAGE_DIR.glob("test_*.py")):
        chapter = Chapter.from_parent(session, path=file, nodeid=f"{_SUITE}/{file.name}")
        chapter.obj = importlib.import_module(f"conformance.{file.stem}")
        yield chapter


def _place_in_suite(path: Path) -> Path | None:
    """The word `conformance` means our suite wherever pytest was started, and so does its real path."""
    if path.is_relative_to(_SUITE):
        return path.relative_to(_SUITE)
    return path.resolve().relative_to(PACKAGE_DIR) if path.resolve().is_relative_to(PACKAGE_DIR) else None


def _test_file_of(profile: str) -> str:
    own = f"test_{profile}.py"
    return own if (PACKAGE_DIR / own).is_file() else "test_other_profiles.py"
