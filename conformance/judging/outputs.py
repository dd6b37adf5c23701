"""The files that a run writes: its JSON report, that report as a printable page, and its cases as CSV."""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from conformance.common.files import check_output, write_text
from conformance.contract import FUNCTIONS, GRADES
from conformance.errors import UserError
from conformance.judging import lab_messages, messages
from conformance.judging.case_table import csv_text, is_replaceable
from conformance.judging.judge import Judge
from conformance.judging.particulars import PARTICULARS
from conformance.judging.record.grounds import title_of
from conformance.judging.report import Json, build_report
from conformance.judging.stored import filled_in

_PAGE_SUFFIXES = (".html", ".htm")


def json_text(report: Json) -> str:
    """The report as its file holds it."""
    return json.dumps(report, indent=2, allow_nan=False) + "\n"


def html_text(report: Json, json_sha256: str | None = None) -> str:
    """The report as one printable page. `json_sha256` is that of the JSON file, if there is one."""
    from conformance.common.html_pages import template  # loads Jinja, which most runs never need

    report = filled_in(report)
    page = "judging/record/record.html" if lab_messages.has_record(report) else "judging/report.html"
    return template(page).render(
        report=report,
        # It is on every printed page, so that loose pages can be put with their record.
        record_id=hashlib.sha256(json.dumps(report).encode()).hexdigest()[:10],
        grade=GRADES[report["grade"]],
        contract=FUNCTIONS,
        labels=PARTICULARS,
        messages=messages,
        lab_messages=lab_messages,
        title_of=title_of,
        source_sha256=json_sha256,
    )


class Outputs:
    """Where a run's reports go. Only an empty file, or an earlier report, is ever replaced."""

    def __init__(
        self,
        report: str | None,
        html: str | None,
        folder: Path = Path(),
        csv: str | None = None,
        particulars: Mapping[str, str] | None = None,
    ) -> None:
        if report and not html and report.lower().endswith(_PAGE_SUFFIXES):
            report, html = None, report
        self.json_path = _destination(report, folder, (".json",))
        self.html_path = _destination(html, folder, _PAGE_SUFFIXES)
        self.csv_path = _destination(csv, folder, (".csv",))
        self._paths = list(filter(None, (self.json_path, self.html_path, self.csv_path)))
        if len({path.resolve() for path in self._paths}) < len(self._paths):
            raise UserError("Two reports need two names.")
        if self.csv_path and not is_replaceable(self.csv_path):
            raise UserError(
                f"Won't write the cases over {csv}, which holds something else. Choose another name."
            )
        self._particulars = particulars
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
        report = build_report(judge, self._particulars)
        inputs = [*judge.identity.files, *filter(None, [judge.settings.procedure_path])]
        text, self.error = json_text(report) if self.json_path else "", None
        try:
            if self.json_path:
                write_text(self.json_path, text, inputs)
            if self.html_path:
                sha256 = hashlib.sha256(text.encode()).hexdigest() if text else None
                write_text(self.html_path, html_text(report, sha256), inputs)
            if self.csv_path:
                write_text(self.csv_path, csv_text(judge), inputs)
        except UserError as error:
            self.error = str(error)
        return report

    def lines(self) -> list[str]:
        """Where the reports are, or why they are not."""
        return [self.error] if self.error else [f"Report: {path}" for path in self._paths]


def _destination(text: str | None, folder: Path, suffixes: tuple[str, ...]) -> Path | None:
    if text is None:
        return None
    path = folder / os.path.expanduser(text)  # noqa: PTH111 - never raises
    check_output(path)
    if path.suffix.lower() not in suffixes and path.exists() and path.stat().st_size:
        raise UserError(f"Won't write the report over {text}. Choose a name that ends in {suffixes[0]}.")
    return path
