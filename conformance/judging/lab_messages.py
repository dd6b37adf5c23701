"""What `fibercheck judge` prints. It tells a lab what was judged, what is wrong, and what is left out."""

from collections.abc import Iterator

from conformance.common.surface import option
from conformance.common.text import counted, paragraphs, printable, wrapped
from conformance.judging import messages
from conformance.judging.record.grounds import title_of
from conformance.judging.report import Json

_MOST_CELLS = 8
_ALWAYS_SMALL = {"z-typed", "single-precision", "constant-factor", "tail-by-subtraction"}


def report_lines(report: Json) -> Iterator[str]:
    """The whole text, up to the verdict."""
    candidate = report["candidate"]
    engine = f", calculated by {candidate['engine']}" if candidate["engine"] else ""
    yield from wrapped(f"Judging {candidate['name']}{engine}", 0)
    for title, lines in (
        ("Judged", _judged(report)),
        ("Procedure", paragraphs(messages.procedure_lines(report))),
        ("What is wrong", (line for text, indent in failures(report) for line in wrapped(text, indent))),
        ("Departures from the method", paragraphs(messages.departure_lines(report))),
        ("Not covered", paragraphs([*report["scope"], *messages.advisory_lines(report)])),
    ):
        if section := list(lines):
            yield from ("", title, *section)


def has_record(report: Json) -> bool:
    """Whether it is a validation record. A report on a library is none, nor is one of an earlier release."""
    return bool(report["record"] and report["record"]["method"])


def verdict_lines(report: Json) -> list[str]:
    """The verdict and its grounds, in a lab's words unless the report is on a library."""
    if report["functions"] and not has_record(report):
        return messages.verdict_lines(report)
    grounds = report["record"]["grounds"] if has_record(report) else report["reasons"]
    notes = [messages.SHORT_SHEET_NOTE] if report["short_sheet"] and report["functions"] else []
    return [f"Verdict: {report['verdict'].upper()}", *grounds, *notes]


def failure_heading(report: Json, name: str, failure: Json) -> str:
    """How many of a group's cases a function got wrong."""
    kind = "" if failure["group"] == "routine" else f"{failure['group']} "
    if not has_record(report):
        return f"{name} failed {failure['failed']:,} of {counted(failure['cases'], f'{kind}case')}."
    asked = counted(failure["cases"], f"{kind}test sample")
    return f"{title_of(name)} is not right for {failure['failed']:,} of {asked}."


def example(miss: Json) -> str:
    """One wrong answer beside the right one."""
    gives = f"For {miss['question'] or miss['call']}, it gives {miss['got'].rstrip('.')}."
    return f"{gives} The right answer is {miss['expected']}."


def _judged(report: Json) -> Iterator[str]:
    for name, entry in report["profiles"].items():
        if entry["offered"]:
            line = f"{messages.profile_title(name)}: {messages.profile_verdict(entry)}"
            if entry["functions"] > 1:
                line += f", {entry['passed']} of {entry['functions']} functions pass"
            yield from wrapped(line)
    cells = report["candidate"]["cells"]
    for cell in cells[:_MOST_CELLS]:
        yield from wrapped(f"{cell['address']}  {printable(cell['formula'], 250)}", 4)
    if cells[_MOST_CELLS:]:
        yield f"    and {len(cells) - _MOST_CELLS:,} more, which the JSON and HTML reports list"


def _is_unfilled(entry: Json) -> bool:
    """Whether a function still raises as `fibercheck init` wrote it."""
    shown = [miss["got"] for failure in entry["failures"] for miss in failure["worst"]]
    return bool(shown) and all("NotImplementedError: fill in " in got for got in shown)


def failures(report: Json) -> Iterator[tuple[str, int]]:
    """What is wrong, in paragraphs. Each comes with its indent for a terminal."""
    if unfilled := [name for name, entry in report["functions"].items() if _is_unfilled(entry)]:
        yield (f"Fill in or delete these functions of the template: {', '.join(unfilled)}.", 2)
    for name, entry in report["functions"].items():
        if entry["advisory"] or name in unfilled:
            continue
        for failure in entry["failures"]:
            yield (failure_heading(report, name, failure), 2)
            for line in example(failure["worst"][0]).splitlines():
                yield (line, 4)
            for fault in failure["faults"]:
                yield (f"Cause: {fault['title']} [{fault['id']}]. {fault['what']} {fault['effect']}", 4)
                yield (f"Fix: {fault['fix']}", 4)
            for note in failure["notes"]:
                yield (note, 4)
        # A lower grade must not be offered as a way around a fault that can be larger elsewhere.
        is_small = entry["highest_grade"] == "reporting" and {*entry["diagnosis"]} <= _ALWAYS_SMALL
        if entry["failed"] and is_small:
            yield (
                "These errors are as small as a typed constant's. "
                f"It passes with {option('grade', 'reporting', '0.1%')}.",
                4,
            )
