"""The report for a spreadsheet: a line for each row of the sheet, with the assumptions that it used."""

import csv
import functools
import re
from pathlib import Path
from typing import TextIO

from conformance.audit.findings import Finding, Severity
from conformance.audit.model import Audit, Average, Row
from conformance.text import printable

HEADINGS = (
    *("source", "line", "sample", "status", "kind", "batch", "worker"),
    *("printed_density", "printed_concentration", "density", "concentration", "lod", "decision_limit"),
    *(
        "method_lower",
        "method_upper",
        "paper_lower",
        "paper_upper",
        "method_decision",
        "paper_decision",
        "decision",
    ),
    *("twa", "twa_decision", "fibers", "fields", "blank_fibers", "blank_fields", "field_area", "filter_area"),
    *("volume", "method", "s", "limit", "codes", "messages"),
)
# A spreadsheet may split on semicolons too, so a formula could also start after one.
_FORMULA_START = re.compile(r"(?:^|(?<=;))(?=[\s\"]*[=+\-@＝＋－＠])")
_PLAIN_NUMBER = re.compile(r"-?[0-9]*\.?[0-9]+")


def as_text(cell: str) -> str:
    """A cell that no spreadsheet will run as a formula."""
    cell = printable(cell)
    return cell if _PLAIN_NUMBER.fullmatch(cell) else _FORMULA_START.sub("'", cell)


def write(audit: Audit, file: TextIO) -> None:
    """Write the whole report."""
    settings, name = audit.settings, Path(audit.file).name
    fixed = (settings.method.standard.id, f"{settings.paper_s:g}", f"{settings.limit:g}")
    text, number = functools.cache(as_text), functools.cache(_number)
    describe = functools.lru_cache(maxsize=1024)(_describe)
    averages = {(each.sheet, line): each for each in audit.averages for line in each.lines}

    def cells(row: Row) -> tuple[object, ...]:
        record, basis, sheet = row.record, row.basis, row.record.source.sheet
        inputs = (
            (basis.fibers, basis.fields, *basis.blank, basis.field_area, basis.filter_area) if basis else None
        )
        results = (row.density, row.concentration, row.lod, row.decision_limit)
        limits = (*(row.method_limits or (None, None)), *(row.paper_limits or (None, None)))
        return (
            text(f"{name}: {sheet}" if sheet else name),
            record.line,
            as_text(record.sample),
            row.status,
            record.kind,
            text(record.batch),
            text(record.worker),
            record.density and text(record.density.text),
            record.concentration and text(record.concentration.text),
            *[None if value is None else f"{value:.6g}" for value in results + limits],
            row.method_decision,
            row.paper_decision,
            row.decision,
            *_average(averages.get((sheet, record.line))),
            *map(number, inputs or (None,) * 6),
            row.volume and number(row.volume.litres),
            *fixed,
            *describe(tuple(row.findings)),
        )

    writer = csv.writer(file)
    writer.writerow(HEADINGS)
    writer.writerows(map(cells, audit.rows))


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:.6g}"


def _average(average: Average | None) -> tuple[str, str]:
    return (_number(average.twa), average.decision or "") if average else ("", "")


def _describe(findings: tuple[Finding, ...]) -> tuple[str, str]:
    messages = [
        f"{each.message} [{each.rule.standard}, {each.rule.id}: {each.rule.evidence}]"
        if each.rule and each.severity is Severity.WARNING
        else each.message
        for each in findings
    ]
    codes = dict.fromkeys(
        each.fault if each.code == "cause" and each.fault else each.code for each in findings
    )
    return " ".join(codes), as_text(" ".join(messages))
