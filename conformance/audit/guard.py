"""An error that nobody foresaw costs only the worksheet that it happens on."""

from collections.abc import Callable, Collection
from dataclasses import replace

from conformance.audit.checks.blanks import BLANK_KINDS
from conformance.audit.model import Audit
from conformance.common.text import printable
from conformance.errors import OurError, as_our_error
from conformance.lab.findings import Finding, Severity
from conformance.reading import Contents, Record


def around_failures(check: Callable[[Contents], Audit], contents: Contents) -> Audit:
    """Check the whole file or, if that fails, the worksheets on which `check` does not fail.

    A worksheet of blanks is never left out, since right results would look wrong without it.
    """
    try:
        with as_our_error("checking the file"):
            return check(contents)
    except OurError:
        sheets = dict.fromkeys(each.source.sheet for each in contents.records if each.kind not in BLANK_KINDS)
        failures = {sheet: said for sheet in sheets if (said := _failure(check, contents, sheet, sheets))}
        if len(failures) in (0, len(sheets)):
            raise
    rest = _without(contents, failures)
    rest.findings += [Finding(Severity.WARNING, "our-error", said) for said in failures.values()]
    return check(rest)


def _failure(
    check: Callable[[Contents], Audit], contents: Contents, sheet: str, sheets: Collection[str]
) -> str:
    try:
        with as_our_error(f'checking worksheet "{printable(sheet, 40)}"'):
            check(_without(contents, set(sheets) - {sheet}))
    except OurError as error:
        return str(error)
    return ""


def _without(contents: Contents, sheets: Collection[str]) -> Contents:
    def are_kept(*records: Record) -> bool:
        return all(record.source.sheet not in sheets for record in records)

    return replace(
        contents,
        records=list(filter(are_kept, contents.records)),
        stated={sheet: each for sheet, each in contents.stated.items() if sheet not in sheets},
        findings=list(contents.findings),
        twa_lines=[line for line in contents.twa_lines if are_kept(*line.records)],
        verdict_lines=[line for line in contents.verdict_lines if are_kept(*line.records)],
    )
