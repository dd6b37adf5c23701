"""Once the inputs are known: which columns are the results and the limits."""

from dataclasses import replace

from conformance.lab.vocabulary import wording
from conformance.reading.weighing.core import ENOUGH_DIGITS, candidates
from conformance.reading.weighing.evidence import Column
from conformance.reading.weighing.fitting import Fit
from conformance.reading.weighing.working import Working
from conformance.reading.words.headings import role_of
from conformance.reading.words.roles import RESULT_ROLES

_MOST_FOR_DETECTION = 12
"""In fibers. A higher limit is one of quantification."""


def result_columns(
    working: Working, columns: list[Column], spare: list[Column], rivals: set[str]
) -> dict[str, Column]:
    """The results and the limits, by role: those that the headings give, and then those that follow.

    `rivals` are the roles that several headings name, or that only an unclear one does.
    """
    held = {
        role: each
        for each in columns
        if (role := each.role) and role in (*RESULT_ROLES, "calculated", "lod", "loq")
    }
    derived = {column: role for column in spare if (role := _derived_role(working, column))}
    if "concentration" in derived.values() and "concentration" not in held:
        # Results that are all "less than" match nothing, and are what the client sees all the same.
        bounds = [each for each in candidates(spare, "concentration") if _is_all_less_than(each)]
        derived |= dict.fromkeys(bounds[-1:], "concentration")
    elif "concentration" not in held:  # with no other in sight, the heading decides
        derived = {each: role for each, role in derived.items() if role_of(each.label) != "concentration"}
    # Of two columns under one heading, the client's is the result, whether or not it is right.
    derived = {
        each: role
        for each in spare
        if (role := role_of(each.label) or "") in rivals & RESULT_ROLES - held.keys()
    } | derived
    for column in sorted(derived, key=_as_the_client_sees, reverse=True):
        role = derived[column]
        if role in held:
            role = _working_role(working, column, held[role])
        if role:
            held.setdefault(role, column)
    return held


def _is_all_less_than(column: Column) -> bool:
    return (
        not any(column.numbers)
        and not wording(column.label).has("limit")
        and max(column.sizes, default=1) < 1
    )


def _as_the_client_sees(column: Column) -> tuple[bool, bool, float, int]:
    """A reported result has its "<", its heading and its rounding, and comes after the working."""
    return (
        column.has_less_than,
        role_of(column.label) is not None,
        min(each.step for each in column.printed if each),
        column.index,
    )


def _derived_role(working: Working, column: Column) -> str | None:
    """What a column is, if it follows from the inputs: a result, a density or a limit."""
    said, scores = wording(column.label), {}
    if (merit := column.merit_as("density")) is not None and not said.has("limit"):
        if _is_net_count(working, column):
            return None
        gross = replace(working, blank=0)
        scores["density"] = _score(working.as_density(column), merit)
        scores["gross_density"] = _score(gross.as_density(column), merit) - 0.01
    if (merit := column.merit_as("concentration")) is not None:
        if not said.has("limit") or said.has("level"):
            scores["concentration"] = _score(working.as_concentration(column), merit)
        limit = working.as_limit(column)
        role = "lod" if limit.factor <= _MOST_FOR_DETECTION else "loq"
        if said.has("limit") or not column.has_less_than:
            scores[role] = _score(limit, merit + said.has("limit"))
    role, score = max(scores.items(), key=lambda each: each[1], default=("", 0.0))
    return role if score >= ENOUGH_DIGITS + 1 else None


def _is_net_count(working: Working, column: Column) -> bool:
    """Whether it is the count less one amount on every row. That is close to a density, and is not one."""
    pairs = zip(working.values("fibers"), column.numbers, strict=True)
    taken = [round(fibers - net, 1) for fibers, net in pairs if fibers and net]
    return len(taken) > 2 and len(set(taken)) == 1 and taken[0] >= 0


def _working_role(working: Working, column: Column, reported: Column) -> str:
    """The role of a column that gives a reported figure once more, if it does so on every row."""
    if replace(working, blank=0).as_density(column).is_exact:
        return "gross_density"
    found = working.as_concentration(column)
    is_gross = wording(column.label).has("gross") or wording(reported.label).has("corrected")
    return "calculated" if not is_gross and found.hits and not found.misses else ""


def _score(found: Fit, merit: float) -> float:
    return found.digits + merit if found.digits else 0
