"""One screen: what is wrong, what was assumed, and the verdict."""

import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, islice
from typing import NamedTuple

from conformance.audit.model import Audit, AuditRow, Status
from conformance.audit.output import summary, verdict
from conformance.common.text import counted, printable, wrapped
from conformance.lab.findings import Severity
from conformance.lab.procedure import DIAMETERS

WIDTH = 100
_HEIGHT = 30
_LEAST_FOR_WRONG, _MOST_FOR_OTHERS = 6, 4
"""In lines."""
_MOST_NAMED, _MOST_IN_A_GROUP = 8, 3
_SOURCES = {
    "option": "As given",
    "file": "From the procedure",
    "sheet": "From the sheet",
    "method": "By default",
}
_SAID_WITH_LIMITS = ("limit", "clearance_limit", "excursion_limit", "purpose")
_WORTH_A_LINE = (
    "hidden",
    "less-than-exceeded",
    "other-limits",
    "verdict",
    "twa-incomplete",
    "blank-subtracted",
)
"""Codes of findings on rows that do not disagree, and that a reader should still see."""


def lines(audit: Audit) -> list[str]:
    """The whole report. What is wrong gets the lines that the other parts leave."""
    head, rest = paragraph(f"Audit of {audit.file} ({audit.contents.read_as})", 0), []
    for title, body in (
        ("Not checked", _first_few(summary.not_checked(audit, _MOST_IN_A_GROUP))),
        ("No result", _first_few(summary.without_result(audit, _MOST_IN_A_GROUP))),
        ("Notes", _first_few(_notes(audit))),
        (f"Departures from {audit.settings.method.standard.title}", _first_few(_departures(audit))),
        ("What was assumed", list(chain.from_iterable(map(paragraph, _terms(audit))))),
    ):
        rest += ["", title, *body] if body else []
    warnings = [each for each in audit.kinds_of_finding if each.severity is Severity.WARNING]
    kinds = f", the warnings ({counted(len(warnings), 'kind')})," if warnings else ""
    rest += ["", *verdict_lines(audit)]
    rest += paragraph(f"--verbose shows every sample{kinds} and how the sheet was read.", 0)
    wrong = _what_is_wrong(audit, max(_HEIGHT - len(head) - len(rest) - 2, _LEAST_FOR_WRONG))
    return [*head, *(["", "What is wrong", *wrong] if wrong else []), *rest]


def verdict_lines(audit: Audit) -> Iterator[str]:
    """The two verdicts."""
    for text in (*verdict.arithmetic(audit).sentences, *verdict.compliance(audit).sentences):
        yield from paragraph(text, 0)


def paragraph(text: str, indent: int = 2) -> list[str]:
    """Text that fits one screen's width."""
    return wrapped(text, indent, widest=WIDTH)


def _fitting(texts: list[str], room: int) -> list[list[str]]:
    """The paragraphs that fit, and at least the first. If any are left out, a line is left spare."""
    paragraphs = list(map(paragraph, texts[: room + 1]))
    ends = list(accumulate(map(len, paragraphs)))
    if not ends or ends[-1] <= room:
        return paragraphs
    return paragraphs[: max(1, bisect.bisect(ends, room - 1))]


def _first_few(items: Iterable[str]) -> list[str]:
    texts = list(items)
    shown = _fitting(texts, _MOST_FOR_OTHERS)
    more = [f"  and {len(texts) - len(shown):,} more"] if len(shown) < len(texts) else []
    return [*chain.from_iterable(shown), *more]


def _what_is_wrong(audit: Audit, room: int) -> list[str]:
    first = list(islice(problems(audit), room + _MOST_NAMED))
    shown = _fitting([each.text for each in first], room)
    body, names = list(chain.from_iterable(shown)), [each.name for each in first[len(shown) :] if each.name]
    total = audit.count()[Status.DISAGREES] + sum(each.status is Status.DISAGREES for each in audit.claims)
    if more := total - sum(bool(each.name) for each in first[: len(shown)]):
        listed = ", ".join(names[:_MOST_NAMED]) + (", ..." if more > _MOST_NAMED else "")
        body += paragraph(printable(f"and {more:,} more: {listed}", WIDTH - 4))
    return body


class Problem(NamedTuple):
    """A disagreement, or a cause that several share, which has no name."""

    name: str
    text: str


def problems(audit: Audit) -> Iterator[Problem]:
    """Each disagreement. Among rows, those that change a decision come first."""
    yield from (Problem("", finding.message) for finding in audit.findings if finding.code == "common-cause")
    for claim in audit.claims:
        if claim.status is Status.DISAGREES:
            yield Problem(claim.place, f"{claim.place}: {claim.message}")
    for matters in (True, False):
        for row in audit.rows:
            if row.status is Status.DISAGREES and matters == (
                "error-changes-decision" in [finding.code for finding in row.findings]
            ):
                text = f"{summary.name_of(row, audit, with_place=True)}: {_gist(row)}"
                yield Problem(summary.name_of(row, audit), text)


def _gist(row: AuditRow) -> str:
    """The errors in what the client reads, their likeliest cause, and what they change."""
    details = list(filter(summary.is_detail, row.findings))
    errors = [each for each in details if each.severity is Severity.ERROR]
    errors = [each for each in errors if each.role not in ("density", "gross_density")] or errors
    causes = [each for each in details if each.code in ("cause", "blank-unknown", "twa-from-wrong-results")]
    matters = [_first_sentence(each.message) for each in details if each.severity is Severity.DECISION]
    likeliest = [each.message.replace("The printed result matches", "It matches") for each in causes[:1]]
    return " ".join([*(each.message for each in errors), *likeliest, *matters])


def _first_sentence(text: str) -> str:
    return "".join(text.partition(". ")[:2]).rstrip()


def _notes(audit: Audit) -> Iterator[str]:
    """What the other parts have not said."""
    yield from (each.message for each in summary.on_the_sheet(audit) if not each.code.endswith("-cause"))
    mild = (Severity.WARNING, Severity.NOTE)
    found = audit.row_findings(lambda each: each.code in _WORTH_A_LINE and each.severity in mild)
    yield from map(str, summary.grouped(audit, found, _MOST_IN_A_GROUP))


def _departures(audit: Audit) -> Iterator[str]:
    return (f"{each.effect} Evidence for the rule: {each.evidence}." for each in audit.departures)


def _terms(audit: Audit) -> Iterator[str]:
    phrases: dict[str, list[str]] = defaultdict(list)
    keys = {term.key for term in audit.terms}
    terms = [
        (term.phrase, term.origin)
        for term in audit.terms
        if DIAMETERS.get(term.key) not in keys and term.key not in _SAID_WITH_LIMITS
    ]
    for phrase, origin in dict.fromkeys(terms + [(str(each), each.origin) for each in audit.comparisons[:4]]):
        phrases[origin.kind].append(f"{phrase} ({origin.place})" if origin.kind == "sheet" else phrase)
    for kind, source in _SOURCES.items():
        if phrases[kind]:
            yield f"{source}: {'; '.join(phrases[kind])}."
    blanks = {row.blanks.origin for row in audit.rows if row.blanks}
    if len(blanks) == 1 and audit.settings.subtracts_blanks and "blank_value" not in keys:
        yield f"Blank: {blanks.pop()}."
    if assumed := [use for use in audit.contents.columns if use.unit.endswith("assumed")]:
        units = (
            f'"{printable(use.heading, 20)}" in {use.unit.removesuffix(", assumed")}' for use in assumed[:4]
        )
        yield f"Units: {'; '.join(units)}."
    if any(each.declared != audit.settings.declared for each in audit.settings_by_sheet.values()):
        yield "Those are the terms of the first worksheet. Another states its own."
