"""`fibercheck report`: a JSON report as one printable page."""

import argparse
from pathlib import Path

from conformance.common.files import sha256_of, write_text
from conformance.judging import lab_messages
from conformance.judging.outputs import html_text
from conformance.judging.particulars import PARTICULARS, particulars_in
from conformance.judging.stored import read_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "report", type=Path, help="a JSON report from the judge's --report option, or from --impl-report"
    )
    parser.add_argument(
        "--output", type=Path, help="the page to write (default: the report's name, as .html)"
    )
    add_particulars(parser)


def add_particulars(parser: argparse.ArgumentParser) -> None:
    """The options that fill in a report's lines on the lab, its software and its staff."""
    group = parser.add_argument_group("for the printed record, which leaves a line to fill in for the rest")
    for key, label in PARTICULARS.items():
        group.add_argument(f"--{key.replace('_', '-')}", metavar="TEXT", help=f"the line “{label}”")


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.report
    report = read_report(source)
    report["particulars"] |= particulars_in(vars(arguments))
    page = html_text(report, sha256_of(source))
    output = arguments.output or source.with_suffix(".html")
    write_text(output, page, inputs=[source])
    print(f"Wrote {output}. {lab_messages.verdict_lines(report)[0]}.")
    return 0
