"""`fibercheck report`: a JSON report as one printable page."""

import argparse
from pathlib import Path

from conformance.common.files import sha256_of, write_text
from conformance.judging import messages
from conformance.judging.outputs import html_text
from conformance.judging.stored import read_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "report", type=Path, help="a JSON report from the judge's --report option, or from --impl-report"
    )
    parser.add_argument(
        "--output", type=Path, help="the page to write (default: the report's name, as .html)"
    )


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.report
    report = read_report(source)
    page = html_text(report, sha256_of(source))
    output = arguments.output or source.with_suffix(".html")
    write_text(output, page, inputs=[source])
    print(f"Wrote {output}. {messages.verdict_lines(report)[0]}.")
    return 0
