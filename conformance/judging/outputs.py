"""The files that a run writes: its JSON report, and that report as a printable page."""

import hashlib
import json
import os
from pathlib import Path

from conformance.common.files import check_output, write_text
from conformance.contract import FUNCTIONS, GRADES
from conformance.errors import UserError
from conformance.judging import messages
from conformance.judging.judge import Judge
from conformance.judging.report import Json, build_report
from conformance.judging.stored import filled_in

_PAGE_SUFFIXES = (".html", ".htm")


def json_text(report: Json) -> str:
    """The report as its file holds it."""
    return json.dumps(report, indent=2, allow_nan=False) + "\n"


def html_text(report: Json, json_sha256: str | None = None) -> str:
    """The report as one printable page. `json_sha256` is that of the JSON file, if there is one."""
    from conformance.common.html_pages import template  # loads Jinja, which most runs never need

    return template("judging/report.html").render(
        report=filled_in(report),
        grade=GRADES[report["grade"]],
        contract=FUNCTIONS,
        messages=messages,
        source_sha256=json_sha256,
    )


class Outputs:
    """Where a run's reports go. Only an empty file, or an earlier report, is ever replaced."""

    def __init__(self, report: str | None, html: str | None, folder: Path = Path()) -> None:
        if report and not html and report.lower().endswith(_PAGE_SUFFIXES):
            report, html = None, report
        self.json_path = _destination(report, folder, (".json",))
        self.html_path = _destination(html, folder, _PAGE_SUFFIXES)
        if self.json_path and self.html_path and self.json_path.resolve() == self.html_path.resolve():
            raise UserError("The JSON report and the HTML report need two names.")
        self.error: str | None = None
        """Why the last `write` failed."""

    def run(self, judge: Judge) -> Json:
        """Make the whole run, and return its report. An earlier pass does not outlive a killed run."""
        try:
            judge.start()
            self.write(judge)
            judge.judge_all()
            judge.try_higher_grade()
        finally:
            judge.finish()
            report = self.write(judge)
        return report

    def write(self, judge: Judge) -> Json:
        """Write the report of the run as it stands, and return it."""
        report = build_report(judge)
        inputs = [*judge.identity.files, *filter(None, [judge.settings.procedure_path])]
        text, self.error = json_text(report) if self.json_path else "", None
        try:
            if self.json_path:
                write_text(self.json_path, text, inputs)
            if self.html_path:
                sha256 = hashlib.sha256(text.encode()).hexdigest() if text else None
                write_text(self.html_path, html_text(report, sha256), inputs)
        except UserError as error:
            self.error = str(error)
        return report

    def lines(self) -> list[str]:
        """Where the reports are, or why they are not."""
        paths = filter(None, (self.json_path, self.html_path))
        return [self.error] if self.error else [f"Report: {path}" for path in paths]


def _destination(text: str | None, folder: Path, suffixes: tuple[str, ...]) -> Path | None:
    if text is None:
        return None
    path = folder / os.path.expanduser(text)  # noqa: PTH111 - never raises
    check_output(path)
    if path.suffix.lower() not in suffixes and path.exists() and path.stat().st_size:
        raise UserError(f"Won't write the report over {text}. Choose a name that ends in {suffixes[0]}.")
    return path
