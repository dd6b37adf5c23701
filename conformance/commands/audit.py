"""`fibercheck audit`: check a lab's results sheets. What few runs need is imported where it is used."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TextIO, TypeVar

from conformance.audit import batch
from conformance.audit.output import FORMATS, brief_report, write
from conformance.audit.run import audit_file
from conformance.commands import options as shared
from conformance.commands import sheet_options
from conformance.common.files import replacing
from conformance.common.garbage import without_garbage_collection
from conformance.lab.procedure import Procedure
from conformance.lab.settings import Blank, Settings
from conformance.lab.units import CONCENTRATION_UNITS, FLOW_UNITS, VOLUME_UNITS
from conformance.reading import ROLES, ReadingOptions

LONG_FILE_ROWS = 5000
MANY_FILES = 20
_Item = TypeVar("_Item")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    parser.epilog = (
        "Exit 0: all that was checked agrees. 1: a result, an average or a verdict disagrees. "
        "2: a file or the options can't be used, or nothing in a file could be checked, "
        "or with --strict, a printed result was not checked."
    )
    parser.add_argument(
        "file",
        type=Path,
        nargs="+",
        metavar="FILE",
        help="results sheets or reports (CSV, xlsx, xls, ods, HTML, PDF), or folders of them",
    )
    sheet_options.add_output(parser, FORMATS)
    parser.add_argument(
        "--verbose",
        "-v",
        action="store_true",
        help="show every sample, every warning, and how the sheet was read",
    )
    parser.add_argument(
        "--strict",
        action="store_true",
        help="exit 2 if nothing disagrees but a printed result was not checked",
    )
    parser.add_argument(
        "--write-procedure",
        type=Path,
        metavar="LAB.TOML",
        help="save the procedure under which every row agrees; an existing file keeps its other settings",
    )
    add = shared.add_settings(parser).add_argument
    add(
        "--blank",
        type=_blank,
        metavar="HOW",
        help="pooled, none, or fibers/fields such as 1/100 (default: as the sheet or the method says)",
    )
    add(
        "--recount-s",
        type=shared.RELATIVE_SD,
        metavar="SR",
        help="the Sr of the recount test at every count (default: the sheet's, or else one for each count)",
    )
    reading = parser.add_argument_group("reading the sheet")
    sheet_options.add_column(reading, _column, ROLES)
    add = reading.add_argument
    add("--sheet", metavar="NAME", help="audit this worksheet only")
    add(
        "--fields",
        type=shared.FIELDS,
        metavar="N",
        help="the number of fields, if the sheet has no such column",
    )
    add("--field-blank", action="append", default=[], metavar="SAMPLE", help="a sample that is a field blank")
    add("--volume-unit", type=str.lower, choices=VOLUME_UNITS, help="if the heading does not say")
    add("--flow-unit", type=str.lower, choices=FLOW_UNITS, help="if the heading does not say")
    add(
        "--concentration-unit",
        type=str.lower,
        choices=CONCENTRATION_UNITS,
        help="if the heading does not say",
    )
    sheet_options.add_decoding(reading)


def run(arguments: argparse.Namespace) -> int:
    """Audit the files and write the report."""
    paths, output = arguments.file, arguments.output
    selection = batch.select(paths)
    sheet_options.check_destinations(arguments, selection.files, FORMATS)
    form = sheet_options.form_of(arguments)
    is_one = len(paths) == 1 and selection.files == paths
    status, verdict, suggestions = (_audit_one if is_one else _audit_several)(arguments, selection, form)
    if output:
        print(*verdict, f"Wrote {output}.", sep="\n")
    if arguments.write_procedure:
        said = _save_procedure(arguments, suggestions)
        print(*brief_report.paragraph(said, 0), sep="\n", file=sheet_options.for_remarks(arguments))
    return status


def settings_from(arguments: argparse.Namespace) -> Settings:
    """The settings that the options and the procedure file give."""
    return replace(shared.settings_from(arguments), recount_s=arguments.recount_s)


_Outcome = tuple[int, list[str], list[Procedure | None]]
"""The exit status, the verdict's lines, and for each file that fails, the procedure that would mend it."""


@without_garbage_collection()
def _audit_one(arguments: argparse.Namespace, selection: batch.Selection, form: str) -> _Outcome:
    audit = audit_file(
        selection.files[0],
        settings_from(arguments),
        reading_options(arguments),
        lambda rows: _with_progress(rows, LONG_FILE_ROWS, " rows"),
    )
    with _opened(arguments.output, form) as file:
        write(audit, form, file, arguments.verbose)
    verdict = list(brief_report.verdict_lines(audit)) if arguments.output else []
    suggestions = [audit.suggested_procedure] if audit.exit_status() else []
    return audit.exit_status(arguments.strict), verdict, suggestions


def _audit_several(arguments: argparse.Namespace, selection: batch.Selection, form: str) -> _Outcome:
    from conformance.audit.output import batch_report, batch_summary

    files = _with_progress(selection.files, MANY_FILES, " files")
    results = batch.audit_each(files, settings_from(arguments), reading_options(arguments))
    summary = batch_summary.Summary([str(path) for path in selection.passed_over])
    with _opened(arguments.output, form) as file:
        batch_report.write(results, form, file, summary, arguments.verbose)
    suggestions = [each.suggested_procedure for each in summary.files if each.exit_status]
    return summary.exit_status(arguments.strict), list(summary.verdict_lines()), suggestions


@contextmanager
def _opened(output: Path | None, form: str) -> Iterator[TextIO]:
    if output is None:
        yield sheet_options.standard_output(form)
        return
    # Excel takes a CSV file for UTF-8 only if it has a byte-order mark.
    with (
        replacing(output) as scratch,
        scratch.open("w", encoding="utf-8", errors="replace", newline="") as file,
    ):
        file.write("\ufeff" if form == "csv" else "")
        yield file


def _save_procedure(arguments: argparse.Namespace, suggestions: list[Procedure | None]) -> str:
    """Save the one procedure under which nothing would disagree, if there is one, and say what was done."""
    from conformance.lab.procedure_update import update_procedure

    target, procedure = (
        arguments.write_procedure,
        suggestions[0] if suggestions else settings_from(arguments).declared,
    )
    if procedure is None or any(each != procedure for each in suggestions):
        return f"{target} was not written, because no single procedure would make every row agree."
    if not procedure.declared():
        return f"{target} was not written: the sheet needs no procedure, so there is nothing to save."
    update_procedure(target, procedure)
    return f"Wrote {target}. Once the lab confirms it, give --procedure={target}."


def reading_options(arguments: argparse.Namespace) -> ReadingOptions:
    """The options that bear on reading a file."""
    return ReadingOptions(
        columns=dict(arguments.column),
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        decimal_mark=sheet_options.DECIMAL_MARKS.get(arguments.decimal),
        volume_unit=arguments.volume_unit,
        flow_unit=arguments.flow_unit,
        fields=arguments.fields,
        field_blanks=frozenset(arguments.field_blank),
        concentration_unit=arguments.concentration_unit,
    )


def _blank(text: str) -> Blank | str:
    if text.lower() in ("pooled", "none"):
        return text.lower()
    try:
        return shared.blank_count(text)
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(f"give pooled, none, or a count such as 1/100 ({error})") from None


def _column(text: str) -> tuple[str, str]:
    role, column = sheet_options.role_and_column(text)
    if role not in ROLES:
        raise argparse.ArgumentTypeError(
            f'write ROLE=COLUMN, as in fibers="Raw count". Roles: {", ".join(ROLES)}'
        )
    return role, column


def _with_progress(items: list[_Item], many: int, unit: str) -> Iterable[_Item]:
    if len(items) < many or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, desc="Checking", unit=unit, leave=False)
