"""`fibercheck judge`: the judge without pytest."""

import argparse
from pathlib import Path

from conformance.commands.report import add_particulars
from conformance.common.files import check_output, write_text
from conformance.common.text import printable, wrapped
from conformance.contract import DEFAULT_GRADE, PROFILES
from conformance.errors import UserError
from conformance.judging import lab_messages, messages
from conformance.judging.judge import DEFAULT_TIME_LIMIT, Verdict
from conformance.judging.options import settings_from
from conformance.judging.outputs import Outputs
from conformance.judging.particulars import particulars_in
from conformance.one_verdict import AuditingJudge


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options. Those that pytest has can also be spelled as they are there."""
    parser.epilog = "Exit 0: pass. 1: fail. 2: incomplete, or a file or an option can't be used."
    parser.add_argument(
        "candidate",
        metavar="CANDIDATE",
        help='a workbook, a filled-in question sheet, a Python file or module, "cmd:PROGRAM" or a cell map',
    )
    for name, metavar, text in (
        ("procedure", "FILE", "the lab's procedure (default: NIOSH 7400 at the usual areas)"),
        ("html", "PATH", "write the printable report here"),
        ("report", "PATH", "write the JSON report here"),
        (
            "grade",
            "GRADE",
            "how strict to be: reporting allows an error of 0.1%%, numerical one of 1e-9, "
            f"and stress adds extreme cases (default: {DEFAULT_GRADE})",
        ),
        ("profile", "NAMES", f"judge only these, and require all their functions: {', '.join(PROFILES)}"),
        (
            "engine",
            "ENGINE",
            "what calculates a workbook: auto (the default), or libreoffice, with which the embedded engine "
            "is then compared",
        ),
        ("timeout", "SECONDS", f"the time limit for each call (default: {DEFAULT_TIME_LIMIT:g})"),
    ):
        action = "append" if name == "profile" else "store"
        parser.add_argument(f"--{name}", f"--impl-{name}", metavar=metavar, help=text, action=action)
    parser.add_argument(
        "--csv", metavar="PATH", help="write every case here, with its expected and its actual result"
    )
    add_particulars(parser)
    parser.add_argument(
        "--write-procedure",
        type=Path,
        metavar="PATH",
        help="save the procedure that is suggested, to a new file",
    )


def run(arguments: argparse.Namespace) -> int:
    """Judge the candidate, and say what was found."""
    settings = settings_from(
        arguments.candidate,
        arguments.grade,
        arguments.profile,
        arguments.timeout,
        arguments.procedure,
        arguments.engine,
    )
    particulars = particulars_in(vars(arguments))
    outputs = Outputs(arguments.report, arguments.html, csv=arguments.csv, particulars=particulars)
    if saved := arguments.write_procedure:
        check_output(saved)
        if saved.exists():
            raise UserError(f"{saved} already exists, and was left as it is. Name a new file.")
    report = outputs.run(AuditingJudge(settings))
    lines = [*lab_messages.report_lines(report), ""]
    if suggested := report["suggested_procedure"]:
        lines += [*messages.suggestion_lines(report, "--procedure"), ""]
        if saved:
            write_text(saved, suggested)
    if saved:
        lines.append(
            f"Wrote {saved}." if suggested else f"No procedure is suggested, so {saved} was not written."
        )
    if not outputs.error:
        lines += outputs.lines()
    for text in "\n".join(lab_messages.verdict_lines(report)).splitlines():
        # An indented line quotes the candidate's own traceback, which must not be wrapped.
        lines += [printable(text)] if text.startswith(" ") else wrapped(text, 0)
    print(*lines, sep="\n")
    if outputs.error:
        raise UserError(outputs.error)
    return Verdict(report["verdict"]).exit_status
