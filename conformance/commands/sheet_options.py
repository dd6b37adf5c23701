"""What `audit` and `precision` share: each reads a sheet, writes a report, and may save a procedure."""

import argparse
import io
import sys
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import TextIO

from conformance.common.files import check_output
from conformance.errors import UserError
from conformance.lab.procedure_file import read_procedure

DECIMAL_MARKS = {"point": ".", "comma": ","}
_FORMS = {".json": "json", ".csv": "csv", ".html": "html", ".htm": "html"}
_NEVER_WRITTEN = (".xlsx", ".xls", ".ods", ".pdf", ".docx")


def add_output(parser: argparse.ArgumentParser, forms: Collection[str]) -> None:
    """Add --format and --output."""
    parser.add_argument("--format", choices=forms, help="default: from the name of --output, or else text")
    parser.add_argument("--output", "-o", type=Path, metavar="PATH", help="write the report to this file")


def add_column(group: argparse._ArgumentGroup, read: Callable[[str], object], roles: Iterable[str]) -> None:
    """Add --column, whose value `read` checks."""
    group.add_argument(
        "--column",
        type=read,
        action="append",
        default=[],
        metavar="ROLE=COLUMN",
        help="name a column by its heading, letter or number, once for each column; "
        f"ROLE= with no column leaves that role unread. Roles: {', '.join(roles)}",
    )


def add_decoding(group: argparse._ArgumentGroup) -> None:
    """Add --decimal and --encoding."""
    group.add_argument(
        "--decimal", choices=DECIMAL_MARKS, help='the decimal mark, if "1,200" could be either'
    )
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1250 or shift_jis")


def role_and_column(text: str) -> tuple[str, str]:
    """The two halves of ROLE=COLUMN. The role is empty if there is no "="."""
    role, equals, column = text.partition("=")
    return role.strip().lower().replace("-", "_").replace("fibre", "fiber") if equals else "", column.strip()


def check_destinations(arguments: argparse.Namespace, sheets: list[Path], forms: Collection[str]) -> None:
    """Refuse a bad --output or --write-procedure before the work, not after it."""
    output, target = arguments.output, arguments.write_procedure
    if target:
        check_output(target, sheets)
        if target.exists():
            read_procedure(target)
    if output:
        check_output(output, [*sheets, *filter(None, [arguments.procedure])])
        suffix = output.suffix.lower()
        if suffix in _NEVER_WRITTEN or _FORMS.get(suffix, "text") not in forms:
            *others, last = (".txt" if form == "text" else f".{form}" for form in forms)
            raise UserError(f"Can't write {output}: a report is {', '.join(others)} or {last}.")
        if target and target.resolve() == output.resolve():
            raise UserError(f"Won't write {output}: --output and --write-procedure need a name each.")


def form_of(arguments: argparse.Namespace) -> str:
    """The report's form: the one asked for, or else the one that the file's name implies."""
    return arguments.format or _FORMS.get(arguments.output.suffix.lower() if arguments.output else "", "text")


def standard_output(form: str) -> TextIO:
    """Standard output, in UTF-8 unless a person is to read it."""
    if form != "text" and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="")
    return sys.stdout


def for_remarks(arguments: argparse.Namespace) -> TextIO:
    """Where a remark can go without spoiling a report that a program reads."""
    return sys.stdout if arguments.output or form_of(arguments) == "text" else sys.stderr
