"""The audit, with the form's entries in place of the command's options."""

import argparse
import io
from collections.abc import Iterator
from functools import partial

from conformance.audit.model import Audit, AuditRow
from conformance.audit.output import summary, verdict, write
from conformance.audit.run import audit_file
from conformance.browser import column_choices
from conformance.browser.form import AUDIT_OPTIONS, FieldError, corrections_in, entries_for, is_empty
from conformance.browser.request import Progress, Reply, Request, download, refusal
from conformance.commands import audit as command
from conformance.common.garbage import without_garbage_collection
from conformance.common.text import printable
from conformance.errors import OurError, UserError
from conformance.lab.findings import Severity
from conformance.lab.procedure_file import procedure_text
from conformance.lab.settings import OPTION, Origin
from conformance.lab.wording import in_brief
from conformance.reading import Kind, likeliest_columns

_MOST_LISTED = 8
_ROWS_A_STEP = 500
_TITLES = {0: "The arithmetic agrees", 1: "The arithmetic disagrees", 2: "Nothing could be checked"}


@without_garbage_collection()
def audit(request: Request) -> Reply:
    """The verdicts, the terms and columns that they rest on, and the reports."""
    arguments = arguments_of(request)
    options = command.reading_options(arguments)
    settings = command.settings_from(arguments).filled_from(corrections_in(request.entries), OPTION)
    settings = settings.filled_from(request.loaded(), Origin("file", printable(request.procedure_name)))
    try:
        result = audit_file(request.path, settings, options, partial(_telling, request.progress))
    except OurError as error:
        return refusal(error)
    except UserError as error:
        return refusal(error) | {"columns": column_choices.listed(likeliest_columns(request.path, options))}
    arithmetic, compliance = verdict.arithmetic(result), verdict.compliance(result)
    status = result.exit_status()
    title = _TITLES[status] if status or result.is_complete else "Not everything was checked"
    suggested = result.suggested_procedure
    return {
        "verdicts": [
            {"title": name, "tone": each.tone, "sentences": list(each.sentences)}
            for name, each in ((title, arithmetic), ("Against the exposure limit", compliance))
        ],
        "lists": {
            "What is wrong": _first_few(summary.disagreements(result)),
            "Not checked": _first_few(summary.not_checked(result)),
            "No result": _first_few(summary.without_result(result)),
            "To look at": _first_few(list(_warnings(result))),
            "Departures from the method": [each.effect for each in result.departures],
            "What this does not cover": verdict.scope(result),
        },
        "suggested": suggested and {"text": procedure_text(suggested), "words": in_brief(suggested)},
        "has_only_counts": status == 2
        and not any(row.record.concentration or row.record.density for row in result.rows),
        "has_recounts": any(
            row.record.recount_fibers or row.record.kind is Kind.RECOUNT for row in result.rows
        ),
        "entries": _entries(result),
        "stated": [
            f"{term.phrase} ({term.origin.place})" for term in result.terms if term.origin.kind == "sheet"
        ],
        "columns": column_choices.listed(result.contents.columns),
        "procedure": procedure_text(result.settings.declared),
        "reports": {form: _report(result, form) for form in ("html", "csv", "json")},
    }


def arguments_of(request: Request) -> argparse.Namespace:
    """The command's own parser reads the entries that are not terms of a procedure."""
    words = [f"--column={role}={column}" for role, column in request.columns.items()]
    for key, entry in request.entries.items():
        if (key in AUDIT_OPTIONS or (key, entry["kind"]) == ("blank", "count")) and not is_empty(key, entry):
            value = entry["text"].strip() or entry["kind"]
            values = [name.strip() for name in value.split(";")] if key == "field-blank" else [value]
            words += [f"--{key}={each}" for each in values if each]
    parser = argparse.ArgumentParser(exit_on_error=False)
    command.add_arguments(parser)
    try:
        return parser.parse_args([*words, f"./{request.path}"])
    except argparse.ArgumentError as error:
        key = str(error.argument_name).removeprefix("--")
        problem = error.message.replace("pooled, none, or ", "").replace("must be", "it must be")
        raise FieldError(key, problem) from None


def _telling(progress: Progress, rows: list[AuditRow]) -> Iterator[AuditRow]:
    for done, row in enumerate(rows, 1):
        if done % _ROWS_A_STEP == 0:
            progress(done, len(rows))
        yield row
    progress(len(rows), len(rows))


def _entries(result: Audit) -> dict[str, dict[str, str]]:
    terms = {term.key: (term.value, _note(term.origin)) for term in result.terms}
    # A clearance, or a column of limits, takes the place of the usual limit.
    for commonest in result.comparisons[:1]:
        limit = commonest.limit
        others = ". Some samples have another" if len(result.comparisons) > 1 else ""
        if limit and (others or limit.value != result.settings.limit):
            terms["limit"] = limit.value, _note(commonest.origin) + others
    return entries_for(terms)


def _note(origin: Origin) -> str:
    if origin.kind == "sheet":
        quotation = f": “{printable(origin.text, 60)}”" if origin.text else ""
        return f"From the sheet, {origin.place}{quotation}"
    return {"option": "Your entry", "file": f"From {origin.place}", "method": "Assumed"}[origin.kind]


def _warnings(result: Audit) -> Iterator[str]:
    return (each.message for each in summary.on_the_sheet(result) if each.severity is Severity.WARNING)


def _first_few(texts: list[str]) -> list[str]:
    more = [f"The full report has {len(texts) - _MOST_LISTED:,} more."] if texts[_MOST_LISTED:] else []
    return [*map(printable, texts[:_MOST_LISTED]), *more]


def _report(result: Audit, form: str) -> bytes:
    text = io.StringIO(newline="")
    # Excel takes a CSV file for UTF-8 only if it has a byte-order mark.
    text.write("\ufeff" if form == "csv" else "")
    write(result, form, text)
    return download(text.getvalue())
