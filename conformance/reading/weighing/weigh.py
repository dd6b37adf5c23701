"""Weighing the possible readings of a table's columns.

The arithmetic chooses between readings, and never excuses a number. So it does not overrule a clear heading,
nor prefer a working column to the one that the client sees.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from conformance.common.text import printable
from conformance.lab.procedure import DIAMETERS
from conformance.lab.settings import Blank
from conformance.lab.units import CONCENTRATION_UNITS, VOLUME_UNITS, Unit
from conformance.lab.vocabulary import wording
from conformance.reading.tables.layout import letter
from conformance.reading.tables.table import Table
from conformance.reading.tables.wanted import Wanted
from conformance.reading.weighing import others
from conformance.reading.weighing.core import ENOUGH_DIGITS, Core, candidates, cores, is_borne_out
from conformance.reading.weighing.evidence import Column, columns_of
from conformance.reading.weighing.working import Working, is_in_m3
from conformance.reading.words.headings import role_of
from conformance.reading.words.roles import RESULT_ROLES, ROLES

_IN_THE_CORE = ("fibers", "fields", "volume")
_KNOWN_INPUTS = (
    *("flow", "flow_before", "flow_after", "minutes", "time_on", "time_off", "blank_fibers", "blank_density"),
    *DIAMETERS,
    *DIAMETERS.values(),
)
_MOST_SPARE = 40


@dataclass
class Reading:
    """What the numbers add to the headings."""

    roles: dict[int, str] = field(default_factory=dict)
    """By column."""
    units: dict[str, Unit] = field(default_factory=dict)
    doubt: str = ""
    """A sentence on another reading, under which the results would be right."""


def bear_out(table: Table, wanted: Wanted, areas: Mapping[str, Sequence[float]], blank: Blank | None) -> None:
    """Give a table the reading that its numbers bear out."""
    reading = _weigh(table, wanted.named, areas, blank)
    if reading.roles:
        headings = [*table.layout.headings, *[""] * (max(reading.roles) + 1 - len(table.layout.headings))]
        before = dict(enumerate(map(role_of, headings))) | table.by_content
        table.by_content |= {index: None for index, role in before.items() if role in reading.roles.values()}
        table.by_content |= reading.roles
        table.by_numbers |= set(reading.roles.values())
        table.lay_out(headings, wanted)
    table.units = reading.units | table.units
    table.doubt = reading.doubt


def _weigh(
    table: Table, named: Collection[str], areas: Mapping[str, Sequence[float]], blank: Blank | None
) -> Reading:
    """The `named` roles are the user's, and stay as they are."""
    columns, reading = columns_of(table), Reading()
    rivals = {role for role, _ in table.layout.rivals} - set(named)
    if "field_count" in table.layout.columns or (all(column.role for column in columns) and not rivals):
        return reading
    for column in columns:
        if column.role in rivals or (
            column.role in (*_IN_THE_CORE, "concentration") and not _is_clear(column, named)
        ):
            column.role = None
    known = Working(
        {column.role: column for column in columns if column.role in _KNOWN_INPUTS},
        areas,
        blank.fibers / blank.fields if blank else 0,
    )
    has_fields = "fields" in table.layout.columns or not table.layout.columns.keys() >= {"fibers"}
    ranked = cores(columns, known, has_fields or bool(candidates(columns, "fields")))
    core = _chosen(ranked, table, reading)
    if core:
        _read_the_rest(core, columns, table, reading)
    taken = table.layout.roles()
    reading.roles = {
        index: role
        for index, role in reading.roles.items()
        if role not in named
        and taken.get(index) not in named
        and (role != taken.get(index) or role in rivals)
    }
    return reading


def _is_clear(column: Column, named: Collection[str]) -> bool:
    """A unit alone does not say "result", and an unknown word may change what any heading means."""
    said = wording(column.label)
    if column.role in named or column.half:
        return True
    if column.role == "concentration":
        return said.has("concentration result reported")
    return said.is_known and column.has_sizes_of(column.role or "")


def _chosen(ranked: list[Core], table: Table, reading: Reading) -> Core | None:
    """The best core that keeps to the clear headings. Failing proof, the one that keeps to them all."""
    columns = table.layout.columns
    clear = {role: column for core in ranked for role, column in core.working.inputs.items() if column.role}
    allowed = [
        core
        for core in ranked
        if all(core.working.inputs.get(role) is clear[role] for role in _IN_THE_CORE if role in clear)
    ]
    as_headed = [
        core
        for core in allowed
        if all(
            column.role or columns.get(role) == column.index for role, column in core.working.inputs.items()
        )
        and all(role in core.working.inputs for role in _IN_THE_CORE if role in columns)
        and core.working.inputs.keys().isdisjoint(dict(table.layout.rivals))
    ]
    core = allowed[0] if allowed and is_borne_out(allowed) else next(iter(as_headed), None)
    if core and not core.concentration.is_exact:
        for other in ranked:
            if other.concentration.is_exact and other.concentration.hits > core.concentration.hits:
                reading.doubt = _doubt(other.working, core.working)
                break
    return core


def _doubt(other: Working, chosen: Working) -> str:
    ifs = [
        f"{_called(column)} were the {ROLES[role].meaning}"
        for role, column in other.inputs.items()
        if chosen.inputs.get(role) is not column
    ]
    return f"The results would be right if {' and '.join(ifs)}." if ifs else ""


def _called(column: Column) -> str:
    return f'the column "{printable(column.label, 40)}"' if column.label else f"column {letter(column.index)}"


def _read_the_rest(core: Core, columns: list[Column], table: Table, reading: Reading) -> None:
    working = core.working

    def spare() -> list[Column]:
        taken = {*reading.roles, *(column.index for column in working.inputs.values())}
        return [column for column in columns if not column.role and column.index not in taken][:_MOST_SPARE]

    working = working.with_inputs(others.pump_columns(working, spare()))
    results = _place_results(
        working,
        columns,
        spare(),
        {"concentration", *dict(table.layout.rivals)} - {each.role or "" for each in columns},
    )
    reading.roles |= {column.index: role for role, column in results.items() if not column.role}
    if result := results.get("concentration"):
        completed = others.with_terms(working, spare(), result)
        found = completed.as_concentration(result)
        if found.digits >= ENOUGH_DIGITS:
            working = completed
        elif completed is not working:
            reading.doubt = _doubt(completed, working)
        if not found.is_exact:
            for column in spare():
                if others.explains_as_a_factor(working, column, result):
                    reading.doubt = f"The results would be right if {_called(column)} were a factor in them."
        if "/" in result.label and not result.scale("concentration") and found.digits and not result.role:
            units = CONCENTRATION_UNITS.values()
            reading.units["concentration"] = min(units, key=lambda u: abs(math.log(u.scale * found.factor)))
    for role, column in working.inputs.items():
        if not column.role:
            reading.roles[column.index] = "fibers_per_fields" if column.half else role
            reading.units |= {role: VOLUME_UNITS["m3"]} if role == "volume" and is_in_m3(column) else {}


def _place_results(
    working: Working, columns: list[Column], spare: list[Column], rivals: set[str]
) -> dict[str, Column]:
    """The results and the limits, by role: those that the headings give, and then those that follow."""
    held = {
        role: each
        for each in columns
        if (role := each.role) and role in (*RESULT_ROLES, "calculated", "lod", "loq")
    }
    derived = {column: role for column in spare if (role := others.derived_role(working, column))}
    if "concentration" in derived.values() and "concentration" not in held:
        # Results that are all "less than" match nothing, and are what the client sees all the same.
        bounds = [each for each in candidates(spare, "concentration") if _is_all_less_than(each)]
        derived |= dict.fromkeys(bounds[-1:], "concentration")
    elif "concentration" not in held:  # with no other in sight, the heading decides
        derived = {each: role for each, role in derived.items() if role_of(each.label) != "concentration"}
    # Of two columns under one heading, the client's is the result, whether or not it is right.
    derived = {
        each: role for each in spare if (role := role_of(each.label) or "") in rivals & RESULT_ROLES
    } | derived
    for column in sorted(derived, key=_as_the_client_sees, reverse=True):
        role = derived[column]
        if role in held:
            role = others.working_role(working, column, held[role])
        if role:
            held.setdefault(role, column)
    return held


def _is_all_less_than(column: Column) -> bool:
    return (
        not any(column.numbers)
        and not wording(column.label).has("limit")
        and max(column.sizes, default=1) < 1
    )


def _as_the_client_sees(column: Column) -> tuple[bool, float, int]:
    """A reported result has its "<" and its rounding, and comes after the working."""
    return column.has_less_than, min(each.step for each in column.printed if each), column.index
