"""The words that a run prints: a failure, and the closing table."""

import os
import shlex
import subprocess
import textwrap
from collections.abc import Iterator

from conformance.common.text import counted, printable
from conformance.contract import DEFAULT_GRADE, PROFILES, Function
from conformance.judging.judge import DEFAULT_TIME_LIMIT, JudgeSettings
from conformance.judging.report import Json
from conformance.lab.wording import listed, term_in_words

SHORT_SHEET_NOTE = "Judged on the short sheet only: a spot check, not the full set of cases."

_WIDTH = 100
_ORIGINS = {"method": "By default", "answers": "Inferred from the answers"}


def failure_message(function: Function, failure: Json, settings: JudgeSettings) -> str:
    """A failed group in a few lines."""
    first, unanswered = failure["worst"][0], failure["unanswered"]
    kind = "cases of invalid input" if failure["group"] == "invalid" else f"{failure['group']} cases"
    heading = f"{function.name} failed {failure['failed']:,} of {failure['cases']:,} {kind}"
    off_by = f"; this error is {first['error']:.2g}" if first["error"] else ""
    lines = [
        heading + (f" ({unanswered:,} of them unanswered)" if unanswered else ""),
        _field("call", first["call"]),
        _field("got", first["got"]),
        _field("expected", first["expected"]),
        _field("allowed", first["allowed"] + off_by),
        _field("formula", f"{function.signature}: {function.meaning.partition(';')[0]} ({function.source})"),
    ]
    for fault in failure["faults"]:
        lines.append(_field("cause", f"{fault['title']} [{fault['id']}]. {fault['what']}"))
        lines.append(_field("fix", fault["fix"]))
    lines += [_field("note", note) for note in failure["notes"]]
    selection = f'"[{function.name}-{failure["group"]}]"'
    return "\n".join([*lines, f"  {'rerun':<10}{rerun_command(settings)} -k {selection}"])


def rerun_command(settings: JudgeSettings) -> str:
    """The pytest command line for these settings."""
    return " ".join([f"pytest conformance --impl={_quoted(settings.impl)}", *_options(settings, "--impl-")])


def judge_command(settings: JudgeSettings) -> str:
    """The `fibercheck judge` command line for these settings."""
    name = f"./{settings.impl}" if settings.impl.startswith("-") else settings.impl
    return " ".join([f"fibercheck judge {_quoted(name)}", *_options(settings, "--")])


def _options(settings: JudgeSettings, prefix: str) -> Iterator[str]:
    if settings.procedure_path:
        yield f"{prefix}procedure={_quoted(str(settings.procedure_path))}"
    if settings.grade.name != DEFAULT_GRADE:
        yield f"{prefix}grade={settings.grade.name}"
    if settings.time_limit != DEFAULT_TIME_LIMIT:
        yield f"{prefix}timeout={settings.time_limit:g}"
    if settings.use_libreoffice:
        yield f"{prefix}engine=libreoffice"


def _quoted(text: str) -> str:
    """For pasting into this system's shell."""
    if os.name != "nt":
        return shlex.quote(printable(text))
    word = subprocess.list2cmdline([printable(text)])
    # That quoting leaves alone the signs that Windows' shells obey.
    return f'"{word}"' if '"' not in word and any(sign in word for sign in "&()^;,'") else word


def hint_message(name: str, lookalike: str) -> str:
    """Advice on a near-miss name."""
    return f"{lookalike} is not a name in the contract. Did you mean {name}?"


def profile_title(name: str) -> str:
    """Such as 'The reported result'."""
    return PROFILES[name].title if name in PROFILES else name


def profile_verdict(entry: Json) -> str:
    """Such as 'conforms' or 'not offered'."""
    words: str = entry["status"].replace("_", " ")
    return f"{words} (advisory)" if entry["advisory"] and entry["offered"] else words


def profile_grade(entry: Json) -> str:
    """The highest grade that a profile reaches, or that its offered functions do."""
    if not entry["offered"] or entry["status"] == "incomplete":
        return "-"
    if entry["highest_grade_of_offered"] and not entry["highest_grade"]:
        return f"{entry['highest_grade_of_offered']} (in part)"
    return str(entry["highest_grade"] or "none")


def summary_lines(report: Json) -> list[str]:
    """The table by profile and what qualifies it, up to the verdict."""
    lines = []
    if any(entry["offered"] for entry in report["profiles"].values()):
        lines += [_row("profile", "verdict", "passed", "worst digits", "highest grade")]
        for name, entry in report["profiles"].items():
            digits = "-" if entry["min_digits"] is None else f"{entry['min_digits']:.1f}"
            passed = f"{entry['passed']} of {entry['functions']}"
            lines.append(_row(name, profile_verdict(entry), passed, digits, profile_grade(entry)))
        lines.append("")
    lines += published_lines(report) + qualifications(report)
    for label, texts in (
        ("Procedure", procedure_lines(report)),
        ("Departure", departure_lines(report)),
        ("Scope", report["scope"]),
    ):
        lines += [line for text in texts for line in _field(label, printable(text)).splitlines()]
    if report["suggested_procedure"]:
        lines += ["", *suggestion_lines(report, "--impl-procedure")]
    return lines


def procedure_lines(report: Json) -> list[str]:
    """The values in force, a sentence for each origin. Empty where no judged function depends on them."""
    origins = {entry["origin"] for entry in report["procedure"].values()}
    if origins <= {"method", "answers"} and not report["functions"].get("reported_result", {}).get("cases"):
        return []
    by_origin: dict[str, list[str]] = {}
    for key, entry in report["procedure"].items():
        opening = f"From {entry['place']}" if entry["place"] else _ORIGINS.get(entry["origin"], "As given")
        by_origin.setdefault(opening, []).append(term_in_words(key, entry["value"]))
    return [f"{opening}: {listed(terms)}." for opening, terms in by_origin.items()]


def departure_lines(report: Json) -> list[str]:
    """Each departure's effect, with its rule and the evidence for that."""
    return [
        f"{each['effect']} [{each['rule']} Evidence: {each['evidence']}.]" for each in report["departures"]
    ]


def suggestion_lines(report: Json, option: str) -> list[str]:
    """The procedure that explains every answer, to be saved."""
    return [
        "The procedure below explains every answer. If it really is the lab's own, save these lines as",
        f"lab.toml, and judge again with {option}=lab.toml.",
        "",
        *(f"    {line}".rstrip() for line in report["suggested_procedure"].splitlines()),
    ]


def published_lines(report: Json) -> list[str]:
    """Whether the paper's named results were reproduced, and by which functions."""
    return [
        f"{title}: {'passed' if all(functions.values()) else 'FAILED'} ({', '.join(functions)})"
        for title, functions in report["published"].items()
    ]


def advisory_lines(report: Json) -> list[str]:
    """The failures of advisory functions."""
    lines = []
    for name, entry in report["functions"].items():
        if entry["advisory"] and entry["failed"]:
            causes = f" [{', '.join(entry['diagnosis'])}]" if entry["diagnosis"] else ""
            shown = [miss for failure in entry["failures"] for miss in failure["worst"]][:1]
            lines.append(
                f"Advisory, so it does not decide: {name} failed {counted(entry['failed'], 'case')}{causes}."
                + "".join(f" {m['call']} gave {m['got']}; expected {m['expected']}." for m in shown)
            )
    return lines


def qualifications(report: Json) -> list[str]:
    """What a reader must know beside the table."""
    lines = advisory_lines(report)
    untried = [name for name, entry in report["functions"].items() if entry["stress_untried"]]
    if untried and report["verdict"] != "incomplete" and not report["short_sheet"]:
        which = ", ".join(untried) if len(untried) <= 4 else counted(len(untried), "function")
        lines.append(
            f"The hard cases of {which} went unanswered or took too long, so `stress` is not settled."
        )
    # A report's scope names the near misses, unless it is of a release that had no scope.
    hints = {} if report["scope"] else report["hints"]
    return lines + [f"Hint: {hint_message(name, lookalike)}" for name, lookalike in hints.items()]


def verdict_lines(report: Json) -> list[str]:
    """The verdict and its grounds."""
    scope = " on the short sheet" if report["short_sheet"] and report["functions"] else ""
    heading = f"Verdict: {report['verdict'].upper()} at the {report['grade']} grade{scope}"
    return [heading, *report["reasons"], *([SHORT_SHEET_NOTE] if scope else [])]


def _row(profile: str, verdict: str, passed: str, digits: str, grade: str) -> str:
    return f"{profile:<{max(map(len, PROFILES)) + 2}}{verdict:<23}{passed:<9}{digits:>12}   {grade}"


def _field(label: str, text: str) -> str:
    lines = [
        piece
        for line in text.splitlines()
        for piece in textwrap.wrap(line, _WIDTH - 12, break_long_words=False, break_on_hyphens=False)
    ]
    return f"  {label:<10}" + f"\n{' ' * 12}".join(lines)
