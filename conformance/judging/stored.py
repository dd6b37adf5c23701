"""Reading a JSON report back. A cut-off or self-contradicting report is refused."""

import json
from pathlib import Path
from typing import Any

from conformance.contract import GRADES
from conformance.errors import UserError
from conformance.judging.judge import Verdict
from conformance.judging.record.basis import Equation, Term
from conformance.judging.record.samples import Row
from conformance.judging.report import REPORT_FORMAT, Json
from conformance.judging.tally import Status
from conformance.lab.working import Step

MAX_REPORT_BYTES = 20 * 2**20

_NONE = type(None)
_NUMBER, _TEXT = (int, float, _NONE), (str, _NONE)

# A shape is a type or a tuple of types, [shape] for a list, {str: shape} for a table, or a dict of keys.
_MISS = dict.fromkeys(("id", "call", "got", "expected", "allowed"), str) | {
    "error": _NUMBER,
    "question": _TEXT,
}
_FAILURE = {
    "group": str,
    "cases": int,
    "failed": int,
    "worst": [_MISS],
    "faults": [dict.fromkeys(("id", "title", "what", "fix", "effect"), str)],
    "notes": [str],
}
_FUNCTION = {
    "status": str,
    "cases": int,
    "failed": int,
    "min_digits": _NUMBER,
    "diagnosis": [str],
    "advisory": bool,
    "highest_grade": _TEXT,
    "stress_untried": bool,
    "failures": [_FAILURE],
}
_PROFILE = {
    "status": str,
    "advisory": bool,
    **dict.fromkeys(("functions", "offered", "passed"), int),
    "min_digits": _NUMBER,
    "highest_grade": _TEXT,
    "highest_grade_of_offered": _TEXT,
}
_SAMPLE = {"number": int, "kind": str, "inputs": [str], **dict.fromkeys(Row._fields, str)}
_TABLE = {
    "function": str,
    "headings": [str],
    "samples": [_SAMPLE],
    "worked_number": _NUMBER,
    "worked": [dict.fromkeys(Step._fields, str)],
}
_RECORD = {
    "grounds": [str],
    "method": _TEXT,
    "equations": [dict.fromkeys(Equation._fields, str)],
    "terms": [dict.fromkeys(Term._fields, str)],
    "criteria": [str],
    "tables": [_TABLE],
}
_REPORT = {
    "verdict": str,
    "grade": str,
    "functions": {str: _FUNCTION},
    "profiles": {str: _PROFILE},
    "reasons": [str],
    "required_profiles": [str],
    "short_sheet": bool,
    "created": _TEXT,
    "suite": {"version": _TEXT},
    "tables": {"version": _TEXT, "sha256": _TEXT},
    "candidate": {
        "name": _TEXT,
        "kind": _TEXT,
        "sha256": _TEXT,
        "versions": {str: str},
        "hashes": {str: str},
        "engine": _TEXT,
        "cells": [dict.fromkeys(("function", "address", "formula"), str)],
    },
    "platform": {str: str},
    "published": {str: {str: bool}},
    "hints": {str: str},
    "procedure": {str: {"value": object, "origin": str, "place": _TEXT}},
    "scope": [str],
    "departures": [dict.fromkeys(("key", "rule", "evidence", "effect"), str)],
    "suggested_procedure": _TEXT,
    "particulars": {str: str},
    "record": _RECORD,
}


def read_report(path: Path) -> Json:
    """The report, with what it leaves out filled in as empty."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_REPORT_BYTES + 1)
    except OSError as error:
        raise UserError(f"Can't read {path}: {error.strerror}.") from None
    try:
        if len(content) > MAX_REPORT_BYTES:
            raise ValueError(f"it is larger than {MAX_REPORT_BYTES >> 20} MB")
        return _checked(json.loads(content))
    except json.JSONDecodeError as error:
        problem = f"it is not whole JSON (line {error.lineno}: {error.msg})"
    except (UnicodeError, RecursionError):
        problem = "it is not JSON text in UTF-8 or UTF-16"
    except ValueError as error:
        problem = str(error)
    raise UserError(f"{path} is not a report from --impl-report: {problem}.")


def filled_in(content: Json) -> Json:
    """A report of any release, with the keys that it lacks as empty ones."""
    report: Json = _shaped(content, _REPORT, "the report")
    return report


def _checked(content: object) -> Json:
    if not isinstance(content, dict) or "functions" not in content:
        audit = isinstance(content, dict) and "rows" in content
        raise ValueError(
            "it is an audit; use `fibercheck audit --format=html`" if audit else "it has no functions"
        )
    if content.get("format") != REPORT_FORMAT:
        raise ValueError(f"its format is not {REPORT_FORMAT}; a newer fibercheck may read it")
    report = filled_in(content)
    functions = report["functions"].values()
    if report["verdict"] not in list(Verdict) or report["grade"] not in GRADES:
        raise ValueError("its verdict or grade is unknown")
    if any(entry["status"] not in list(Status) for entry in functions):
        raise ValueError("a function's status is unknown")
    judged = [entry for entry in functions if not entry["advisory"] and entry["status"] != Status.NOT_OFFERED]
    sound = judged and all(e["status"] == Status.PASS and e["cases"] > 0 and not e["failed"] for e in judged)
    if report["verdict"] == Verdict.PASS and not sound:
        raise ValueError("its verdict is pass, but its functions did not all pass")
    shown = {sample["outcome"] for table in report["record"]["tables"] for sample in table["samples"]}
    if report["verdict"] == Verdict.PASS and shown - {"right"}:
        raise ValueError("its verdict is pass, but its test samples are not all right")
    return report


def _shaped(value: Any, shape: Any, where: str) -> Any:
    kind: Any = type(shape) if isinstance(shape, list | dict) else shape
    if value is None and kind is not str and not isinstance(kind, tuple):
        value = kind()
    if not isinstance(value, kind) or (isinstance(value, int) and abs(value) > 10**12):
        raise ValueError(f"{where} is missing or has the wrong type")
    if isinstance(shape, list):
        return [_shaped(item, shape[0], f"an item of {where}") for item in value]
    if isinstance(shape, dict):
        keys = dict.fromkeys(value, shape[str]) if str in shape else shape
        return {key: _shaped(value.get(key), inner, repr(key[:60])) for key, inner in keys.items()}
    return value
