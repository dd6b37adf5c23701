"""The JSON report. The terminal summary, the HTML page and the site all read this one structure."""

import difflib
import platform
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any, TypeAlias

from conformance import __version__
from conformance.candidates.base import Outcome
from conformance.common.text import counted, printable
from conformance.contract import FUNCTIONS, GRADES, Function, Profile, Returns
from conformance.faults import catalogue
from conformance.judging import scope
from conformance.judging.compare import Comparison, shown_answer, shown_expected
from conformance.judging.judge import Judge, Verdict
from conformance.judging.record import build_record, grounds, is_of_a_lab
from conformance.judging.suggestion import suggested_procedure
from conformance.judging.tally import FunctionResult, Group, GroupResult, Status
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import plain_value, procedure_text
from conformance.lab.rounding import UNROUNDED
from conformance.lab.wording import sample_in_words, values_in_force

REPORT_FORMAT = 1
WORST_CASES_KEPT = 10

PUBLISHED_PROBES = {"table-1": "Table 1", "lod-7.7": "LOD = 7.7 mm⁻²", "eq-19": "Eq. 19 limits"}

Json: TypeAlias = dict[str, Any]


def build_report(judge: Judge, particulars: Mapping[str, str] | None = None) -> Json:
    """The report of a run, as it stands."""
    settings, identity, tables = judge.settings, judge.identity, judge.tables
    functions = {name: _function(result, settings.grade.tolerance) for name, result in judge.results.items()}
    hints, suggested = name_hints(judge), suggested_procedure(judge)
    near_misses = [
        f"{lookalike} is not a name in the contract. Did you mean {name}? It was not judged."
        for name, lookalike in hints.items()
    ]
    profiles = {
        p.name: _profile(p, functions, scope.standing(judge, p)) for p in settings.profiles if functions
    }
    procedure = _procedure(judge)
    return {
        "format": REPORT_FORMAT,
        "verdict": judge.verdict.value,
        "reasons": _reasons(judge, _on_functions(judge)),
        "grade": settings.grade.name,
        "tolerance": settings.grade.tolerance,
        "required_profiles": [profile.name for profile in settings.required],
        "short_sheet": identity.short_sheet,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "suite": {"name": "fibercheck", "version": __version__},
        "tables": {"version": tables.version, "sha256": tables.sha256} if tables else None,
        "candidate": {
            "name": identity.name,
            "kind": identity.kind,
            "sha256": identity.sha256,
            "versions": identity.versions,
            "hashes": identity.hashes,
            "engine": identity.engine or None,
            "cells": [cell._asdict() for cell in identity.cells],
        },
        "platform": {
            "system": f"{platform.system()} {platform.machine()}",
            "python": f"{platform.python_implementation()} {platform.python_version()}",
        },
        "profiles": profiles,
        "published": _published(judge),
        "functions": functions,
        "hints": hints,
        "procedure": procedure,
        "scope": scope.scope(judge) + near_misses,
        "saved_rows": judge.saved_rows and asdict(judge.saved_rows),
        "departures": [departure._asdict() for departure in scope.departures(judge)],
        "suggested_procedure": suggested and procedure_text(suggested),
        "particulars": dict(particulars or {}),
        "record": build_record(judge, procedure, _reasons(judge, grounds.on_samples(judge)))
        if is_of_a_lab(judge)
        else None,
    }


def _procedure(judge: Judge) -> Json:
    """Every value in force, and where it comes from. The origins are those of an audit's report."""
    given, path = judge.settings.procedure or Procedure(), judge.settings.procedure_path
    own = "the question sheet" if judge.identity.kind == "answers" else "the workbook"
    origins = dict.fromkeys(judge.procedure.declared(), ("sheet", own))
    origins |= dict.fromkeys(given.declared(), ("file", path.name) if path else ("option", ""))
    values = values_in_force(judge.procedure)
    printed = (r.roundings for r in judge.results.values() if r.function.returns is Returns.PRINTED)
    if "rounding" not in values and (shown := next(filter(None, printed), None)):
        values["rounding"], origins["rounding"] = plain_value(shown[0]), ("answers", "")
    entries = {}
    for key, value in values.items():
        origin, place = origins.get(key, ("method", ""))
        entries[key] = {"value": value, "origin": origin, "place": place}
    return entries


def describe_group(function: Function, group: Group, found: GroupResult, tolerance: float) -> Json:
    """A group's failures: how many, the worst of them, and what explains them."""
    return {
        "group": group.value,
        "cases": len(found.comparisons),
        "failed": len(found.misses),
        "unanswered": found.unanswered,
        "worst": [_miss(function, miss, tolerance) for miss in _telling(found.examples)],
        "faults": [asdict(catalogue()[fault]) for fault in found.diagnosis.faults],
        "notes": list(found.diagnosis.notes),
    }


def name_hints(judge: Judge) -> dict[str, str]:
    """For each function not offered, the candidate's name that looks like a slip for it."""
    absent = {name.replace("_", ""): name for name, result in judge.results.items() if not result.offered}
    hints: dict[str, str] = {}
    for name in judge.names:
        if name not in FUNCTIONS:
            plain = name.lower().replace("_", "").replace("fibre", "fiber")
            words = name.lower().split("_")
            matches = difflib.get_close_matches(plain, absent, 1, 0.84) or [
                w for w in words[-1:] if w in absent
            ]
            if matches:
                hints.setdefault(absent[matches[0]], printable(name, 80))
    return hints


def _telling(misses: list[Comparison]) -> list[Comparison]:
    """First a miss that is easy to check by hand, then the largest."""

    def size(miss: Comparison) -> tuple[bool, bool, float]:
        outcome = miss.answer.outcome
        return outcome is Outcome.BROKEN, outcome is not Outcome.UNANSWERED, miss.error

    ranked = sorted(misses, key=size, reverse=True)
    homely = ("check-value", *PUBLISHED_PROBES, "everyday")
    lead = next(
        (m for p in homely for m in misses if m.case.probe == p and size(m)[:2] == size(ranked[0])[:2]), None
    )
    ordered = [lead, *(miss for miss in ranked if miss is not lead)] if lead else ranked
    answered = [miss for miss in ordered if miss.answer.outcome is not Outcome.UNANSWERED]
    return answered[:WORST_CASES_KEPT] or ordered[:1]


def _miss(function: Function, miss: Comparison, tolerance: float) -> Json:
    if not miss.right:
        allowed = "any refusal"
    elif function.returns in (Returns.INTEGER, Returns.BOOLEAN):
        allowed = "no error: the answer must be exact"
    else:
        allowed = f"{tolerance:.0e} relative".replace("e-0", "e-")
        allowed += "" if miss.rounding == UNROUNDED else f", before rounding to {miss.rounding}"
        allowed += ", and from 0 to 1" if miss.excess else ""
        allowed += " (absolute where the value is 0)" if 0 in miss.right else ""
    return {
        "id": miss.case.id,
        "probe": miss.case.probe,
        "call": miss.case.call,
        "question": sample_in_words(dict(zip(function.parameter_names, miss.case.arguments, strict=True)))
        if function.returns is Returns.PRINTED
        else None,
        "arguments": list(miss.case.arguments),
        "got": shown_answer(miss, function.returns),
        "expected": shown_expected(miss, function.returns),
        "error": miss.error if miss.error < float("inf") else None,
        "allowed": allowed,
    }


def _function(result: FunctionResult, tolerance: float) -> Json:
    failed = {group: found for group, found in result.groups.items() if found.misses}
    highest = result.highest_grade
    return {
        "status": result.status.value,
        "advisory": result.function.advisory,
        "cases": len(result.comparisons),
        "failed": len(result.misses),
        "unanswered": result.unanswered,
        "min_digits": result.min_digits,
        "highest_grade": highest,
        "stress_untried": highest == "numerical"
        and Group.HARD not in result.groups
        and result.stress_trial is None,
        "diagnosis": list(
            dict.fromkeys(fault for found in failed.values() for fault in found.diagnosis.faults)
        ),
        "failures": [
            describe_group(result.function, group, found, tolerance) for group, found in failed.items()
        ],
    }


def _profile(profile: Profile, functions: dict[str, Json], standing: str) -> Json:
    """Advisory functions count only in a profile that has no others."""
    members = {name: functions[name] for name in profile.functions}
    deciding = {name: entry for name, entry in members.items() if not entry["advisory"]} or members
    statuses = {entry["status"] for entry in deciding.values()}
    if any(entry["failed"] > entry["unanswered"] for entry in deciding.values()):
        status = "failed"
    elif statuses - {Status.PASS, Status.NOT_OFFERED}:
        status = "incomplete"
    elif Status.PASS not in statuses:
        status = "not_offered"
    else:
        status = "partial" if Status.NOT_OFFERED in statuses else standing
    offered = [entry for entry in deciding.values() if entry["status"] != Status.NOT_OFFERED]
    offered_grade = _lowest(entry["highest_grade"] for entry in offered)
    return {
        "status": status,
        "advisory": all(entry["advisory"] for entry in members.values()),
        "functions": len(deciding),
        "offered": len(offered),
        "passed": sum(entry["status"] == Status.PASS for entry in offered),
        "min_digits": min((e["min_digits"] for e in offered if e["min_digits"] is not None), default=None),
        "highest_grade": offered_grade if len(offered) == len(deciding) else None,
        "highest_grade_of_offered": offered_grade,
    }


def _lowest(grades: Iterable[str | None]) -> str | None:
    order = [None, *GRADES]
    return min(grades, key=order.index, default=None)


def _published(judge: Judge) -> Json:
    """For each of the paper's named results, the functions that were asked it and whether they gave it."""
    published: Json = {}
    for name, result in judge.results.items():
        for comparison in result.groups[Group.ROUTINE].comparisons if Group.ROUTINE in result.groups else ():
            if comparison.case.probe in PUBLISHED_PROBES:
                entry = published.setdefault(PUBLISHED_PROBES[comparison.case.probe], {})
                entry[name] = entry.get(name, True) and comparison.meets(judge.settings.grade)
    return published


def _on_functions(judge: Judge) -> Iterator[str]:
    """Which functions passed, or else what is amiss with which."""
    results = list(judge.results.values())
    deciding = [result for result in results if not result.function.advisory]
    if judge.verdict is Verdict.PASS:
        passed = [result for result in deciding if result.status is Status.PASS]
        cases = counted(sum(len(result.comparisons) for result in passed), "case")
        yield f"All {cases} of {counted(len(passed), 'function')} passed."
    for label, chosen in (
        ("Failed", [result for result in deciding if result.is_faulted]),
        ("Some cases are unanswered", [r for r in deciding if r.unanswered and not r.is_faulted]),
        (
            "An unconfirmed rule can't decide, so declare the lab's own procedure",
            [r for r in deciding if r.misses and not (r.unanswered or r.is_faulted)],
        ),
        ("The procedure leaves too few cases for a verdict", [r for r in deciding if r.has_too_few_cases]),
        ("Required by --impl-profile, but not offered", [r for r in deciding if judge.is_missing(r)]),
        ("Not judged in full", [result for result in results if not result.is_complete]),
    ):
        if chosen:
            names = [result.function.name for result in chosen]
            more = f" and {len(names) - 6} more" if len(names) > 8 else ""
            yield f"{label}: {', '.join(names[:6] if more else names)}{more}."


def _reasons(judge: Judge, on_answers: Iterable[str]) -> list[str]:
    """The verdict's grounds, a sentence each. Those on the answers are in a library's or a lab's words."""
    if judge.start_error:
        return [judge.start_error]
    results = list(judge.results.values())
    deciding = [result for result in results if not result.function.advisory]
    reasons = [*judge.narrowed_by, *filter(None, [judge.closing_error]), *on_answers]
    reasons += [*grounds.request_to_key_again(judge), *grounds.on_saved_rows(judge), *judge.identity.gaps]
    if suggested_procedure(judge):
        reasons.append("Every answer would be right under another procedure, which is suggested.")
    if results and not any(result.offered for result in results):
        reasons.append("None of the contract's functions is offered. `fibercheck init` writes a template.")
    elif results and not any(result.offered for result in deciding):
        reasons.append(
            "Only advisory functions were judged. Their formulas are unconfirmed, so they decide nothing."
        )
    return reasons or ["The run did not reach its end."]
