"""Which questions a sheet was written with. It is judged on those, however the tables have grown."""

import re
from collections.abc import Mapping, Sequence

from conformance.candidates.answer_sheet import layout
from conformance.candidates.answer_sheet.inputs import arguments_of
from conformance.candidates.answer_sheet.rows import QuestionRow
from conformance.candidates.answer_sheet.selection import (
    cases_to_key_in,
    least_cases,
)
from conformance.common.surface import USE_QUESTIONS, worded
from conformance.contract import Function, Returns, Tier
from conformance.errors import UserError
from conformance.golden.case import Case
from conformance.golden.plan import Plan, new_case
from conformance.golden.probes import ADDED_IN
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import parse_procedure


def is_short(rows: Sequence[QuestionRow]) -> bool:
    """Whether all the rows are of a short sheet; refuses a mixture."""
    short = _marker(rows[0]).is_short
    for row in rows:
        if _marker(row).is_short != short:
            raise row.fault(f"it and {rows[0].place} are not both of a short sheet, or both of a full one")
    return short


def procedure_of(rows: Sequence[QuestionRow]) -> Procedure | None:
    """The procedure that the sheet was written for, if any."""
    text = rows[0].cells.get(layout.PROCEDURE)
    for row in rows:
        if row.cells.get(layout.PROCEDURE) != text:
            raise row.fault(f"its procedure is not that of {rows[0].place}. To use another, give its file")
    try:
        return None if text is None else parse_procedure(text.replace("|", "\n"), "on the sheet")
    except UserError as error:
        raise rows[0].fault(str(error).removesuffix(".")) from None


def full_questions(function: Function, plan: Plan, rows: Mapping[str, QuestionRow]) -> list[Case]:
    """The cases that a full sheet was written with, or would have been at the `stress` grade."""
    version = max(_marker(row).edition for row in rows.values())
    cases = plan.cases(function)
    # Without hard cases the sheet can't reach `stress`, so they all stay, unanswered.
    has_hard = any(case.tier is Tier.HARD and case.id in rows for case in cases)
    return [
        case
        for case in cases
        if ADDED_IN.get(case.probe, 1) <= version
        or case.id in rows
        or (case.tier is Tier.HARD and not has_hard)
    ]


def short_questions(
    function: Function, plan: Plan, rows: Mapping[str, QuestionRow], mark: str | None
) -> list[Case]:
    """The cases that a short sheet was written with, deleted rows included."""
    markers, todays = {_marker(row) for row in rows.values()}, cases_to_key_in(function, plan)
    ids = {case.id for case in todays}
    if markers == {layout.short_marker(ids)} and ids >= set(rows):
        return todays
    # Another release may have chosen other questions; its marker vouches that these are all of them.
    if markers == {layout.short_marker(rows)} and len(rows) >= least_cases(function):
        routine = {case.id: case for case in plan.cases(function) if case.tier is Tier.ROUTINE}
        if function.returns is Returns.PRINTED:  # the reference answers any such question
            asked = filter(None, (arguments_of(row, function, mark) for row in rows.values()))
            routine = {case.id: case for case in (new_case(function, "everyday", each) for each in asked)}
        return [routine[each] for each in rows] if routine.keys() >= set(rows) else todays
    raise next(iter(rows.values())).fault(
        f"the rows of {function.name} are marked as a short sheet, but are not the ones that it was "
        "written with. "
        + worded(
            command="Write one with `fibercheck questions --short`", page=f"For a new one, {USE_QUESTIONS}"
        )
    )


def _marker(row: QuestionRow) -> layout.Marker:
    text = row.cells.get(layout.MARKER, "")
    marker = layout.Marker.parse(text)
    if marker and marker.format > layout.FORMAT:
        raise row.fault(
            f"the sheet has format {marker.format}, and this release reads up to {layout.FORMAT}. "
            "Upgrade fibercheck"
        )
    if (
        not marker
        or not marker.format
        or not re.fullmatch("full(?:-[0-9]{1,4})?|short-[0-9a-f]{8}", marker.kind)
    ):
        raise row.fault(
            f"the column {layout.MARKER} holds {repr(text[:60]) if text else 'nothing'} in place of the "
            "sheet's marker. It was edited, or the line was cut short, or a decimal comma split a cell in two"
        )
    return marker
