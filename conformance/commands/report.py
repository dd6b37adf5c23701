"""`fibercheck report`: a JSON report as one printable page."""

import argparse
from pathlib import Path

from conformance.contract import FUNCTIONS, GRADES
from conformance.files import sha256_of, write_text
from conformance.judging import messages
from conformance.judging.stored import read_report
from conformance.pages import template


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("report", type=Path, help="a report written by --impl-report")
    parser.add_argument(
        "--output", type=Path, help="the page to write (default: the report's name, as .html)"
    )


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.report
    report = read_report(source)
    page = template("judging/report.html").render(
        report=report,
        grade=GRADES[report["grade"]],
        contract=FUNCTIONS,
        messages=messages,
        source_sha256=sha256_of(source),
    )
    output = arguments.output or source.with_suffix(".html")
    write_text(output, page, inputs=[source])
    print(f"Wrote {output}. {messages.verdict_lines(report)[0]}.")
    return 0
