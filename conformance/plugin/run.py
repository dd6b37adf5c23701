"""A judging run: from the options to the exit code."""

import gc
import sys
import warnings
from collections.abc import Generator, Mapping
from contextlib import ExitStack, suppress
from typing import Any

import pytest

from conformance.common.signals import stopping_as_for_ctrl_c
from conformance.common.streams import keep_symbols
from conformance.common.text import counted, printable
from conformance.errors import UserError
from conformance.judging import messages
from conformance.judging.judge import Judge, Verdict
from conformance.judging.options import settings_from
from conformance.judging.outputs import Outputs
from conformance.judging.report import PUBLISHED_PROBES, Json, describe_group, name_hints
from conformance.judging.tally import Group, GroupResult
from conformance.one_verdict import AuditingJudge
from conformance.plugin import junit
from conformance.plugin.collection import Collection, check_of, is_ours
from conformance.plugin.narrowing import describe_filters, narrowing_options, typed_options

_COLOUR = {Verdict.PASS: "green", Verdict.FAIL: "red", Verdict.INCOMPLETE: "yellow"}


def attach(config: pytest.Config, values: Mapping[str, Any]) -> None:
    """Turn this pytest run into a judging run. `values` has each `--impl...` option's value, or None."""
    keep_symbols(sys.stdout)
    keep_symbols(sys.stderr)
    try:
        settings = settings_from(
            values["--impl"],
            values["--impl-grade"],
            values["--impl-profile"],
            values["--impl-timeout"],
            values["--impl-procedure"],
            values.get("--impl-engine"),  # an editable install may hold an older copy of the entry point
        )
        outputs = Outputs(values["--impl-report"], values["--impl-html"], config.invocation_params.dir)
    except UserError as error:
        raise pytest.UsageError(str(error)) from None
    run = Run(config, AuditingJudge(settings), outputs)
    run.judge.narrowed_by += narrowing_options(config, values)
    config.pluginmanager.register(run, "fibercheck-run")
    config.option.forked = False  # a forked test has lost its pipes to the candidate
    if not config.args:
        # None of the project's tests will run, so its coverage target does not apply.
        config.known_args_namespace.cov_fail_under = 0
    cleanup = ExitStack()
    cleanup.callback(gc.unfreeze)
    cleanup.enter_context(stopping_as_for_ctrl_c())
    config.add_cleanup(cleanup.close)


class Run:
    """A judging run: pytest's hooks, and the checks that the test files call."""

    def __init__(self, config: pytest.Config, judge: Judge, outputs: Outputs) -> None:
        self.judge = judge
        self.exit_status = Verdict.INCOMPLETE.exit_status
        self._config = config
        self._outputs = outputs
        self._collection = Collection(config, judge)
        config.pluginmanager.register(self._collection, "fibercheck-collection")

    def check(self, name: str, group: Group | None) -> None:
        """One group of a function's cases passes. Without a group, the function is required but absent."""
        if group is None:
            hint = name_hints(self.judge).get(name)
            advice = messages.hint_message(name, hint) if hint else "`fibercheck init` writes a template."
            signature = self.judge.results[name].function.signature
            pytest.fail(
                f"{signature} is not offered, and --impl-profile requires it. {advice}", pytrace=False
            )
        found = self._judged(name, group)
        result, settings = self.judge.results[name], self.judge.settings
        if not found.misses:
            if result.has_too_few_cases:
                pytest.skip(f"too few cases of {name} are left for a pass")
            return
        if result.function.advisory or found.diagnosis.is_advisory:
            pytest.xfail(f"{name} goes against an unconfirmed rule only")
        if result.broke_down and not found.broke_down:
            pytest.skip(f"{name} had already broken down")
        failure = describe_group(result.function, group, found, settings.grade.tolerance)
        message = messages.failure_message(result.function, failure, settings)
        if "--fibercheck" in typed_options(self._config):  # the rerun line must work in this project
            message = message.replace(" --impl", " --fibercheck")
        pytest.fail(message, pytrace=False)

    def check_published(self, name: str, probe: str) -> None:
        """A function gives one of the paper's named results."""
        found = self._judged(name, Group.ROUTINE)
        if not any(comparison.case.probe == probe for comparison in found.comparisons):
            pytest.skip("not among the cases asked")
        calls = [miss.case.call for miss in found.misses if miss.case.probe == probe]
        if calls:
            more = f" and {counted(len(calls) - 1, 'other call')}" if calls[1:] else ""
            pytest.fail(f"{PUBLISHED_PROBES[probe]} is not reproduced by {calls[0]}{more}.", pytrace=False)

    @pytest.fixture
    def fibercheck(self) -> "Run":
        """The judging run."""
        return self

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> bool | None:
        junit.remove_earlier_file(self._config)
        with _without_warnings():
            self.judge.start()
            self._outputs.write(self.judge)  # an earlier run's pass must not outlive a run that is killed
        reporter = session.config.pluginmanager.get_plugin("terminalreporter")
        if reporter and not any(word.startswith("-r") for word in typed_options(self._config)):
            reporter.reportchars = "fE" if self._config.args else "E"  # the closing table lists our failures
        return True if self.judge.start_error else None

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        if left_out := self._collection.count_left_out(session.items):
            self.judge.narrowed_by.append(describe_filters(self._config, left_out))

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, object, object]:
        """Judge before the test begins, out of reach of the project's time limits and other plugins."""
        name, group = check_of(item) if is_ours(item) else (None, None)
        if name and group and not self._config.option.setuponly:
            with _without_warnings(), suppress(UserError):  # the test will show the error
                due = self.judge.results[name].due
                for each in due[: due.index(group) + 1]:  # in order, however the tests were shuffled
                    self.judge.judge(name, each)
            if not self._config.args:  # none of the project's tests will run
                gc.freeze()  # the answers live until the end, so scanning them again and again is waste
        return (yield)

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> Generator[None]:
        was_cut_short = session.exitstatus in (pytest.ExitCode.INTERRUPTED, pytest.ExitCode.USAGE_ERROR)
        with _without_warnings():
            self._conclude(was_cut_short)
            report = self._outputs.write(self.judge)
        verdict = Verdict.INCOMPLETE if self._outputs.error else self.judge.verdict
        grounds = [*messages.verdict_lines(report), *filter(None, [self._outputs.error])]
        junit.record_verdict(self._config, verdict, "\n".join(grounds))
        self.exit_status = pytest.ExitCode.USAGE_ERROR if self._outputs.error else verdict.exit_status
        pytests_own = session.exitstatus
        session.exitstatus = self.exit_status or pytests_own
        yield
        other_trouble = None if self.exit_status else self._other_trouble(pytests_own or session.exitstatus)
        if other_trouble:
            self.exit_status = int(pytests_own or session.exitstatus)
        session.exitstatus = self.exit_status
        if reporter := self._config.pluginmanager.get_plugin("terminalreporter"):
            self._show(reporter, report, other_trouble)

    def pytest_unconfigure(self) -> None:
        self.judge.finish()

    def _judged(self, name: str, group: Group) -> GroupResult:
        try:
            return self.judge.judge(name, group)
        except UserError as error:
            problem = str(error)
        pytest.fail(problem, pytrace=False)

    def _conclude(self, was_cut_short: bool) -> None:
        judge = self.judge
        try:
            if not (was_cut_short or judge.narrowed_by):
                judge.judge_all()  # -x, or an error in a project's hook, may have ended the tests early
                judge.try_higher_grade()
        except (KeyboardInterrupt, UserError):
            pass  # the verdict rests on what was judged
        finally:
            judge.finish()

    def _other_trouble(self, status: int) -> str | None:
        """Why the exit code can't be 0 although the candidate passed."""
        if status == pytest.ExitCode.INTERRUPTED:
            return "pytest was interrupted"
        if status == pytest.ExitCode.INTERNAL_ERROR:
            return "a pytest plugin or a conftest.py broke down, as shown above"
        if status and self._config.args:
            paths = printable(", ".join(self._config.args), 200)
            return f"the run of the project's own tests ({paths}) failed, or missed a target such as coverage"
        return None

    def _show(self, reporter: "pytest.TerminalReporter", report: Json, other_trouble: str | None) -> None:
        reporter.write_line("")
        reporter.write_sep("=", f"fibercheck: {printable(self.judge.settings.impl, 60)}", bold=True)
        for line in [*messages.summary_lines(report), *self._outputs.lines()]:
            reporter.write_line(line)
        heading, *grounds = messages.verdict_lines(report)
        reporter.write_line("")
        reporter.write_line(heading, bold=True, **{_COLOUR[self.judge.verdict]: True})
        for line in grounds:
            reporter.write_line(line)
        if other_trouble:
            reporter.write_line(f"The exit code is {self.exit_status} all the same, because {other_trouble}.")


def _without_warnings() -> "warnings.catch_warnings[None]":
    """A project's filterwarnings may turn a library's warning into an error, and so fail the candidate."""
    return warnings.catch_warnings(action="ignore")
