"""Weighing the possible readings of a table's columns.

The arithmetic chooses between readings, and never excuses a number. So it does not overrule a clear heading,
nor prefer a working column to the one that the client sees.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from conformance.lab.settings import Blank
from conformance.lab.units import CONCENTRATION_UNITS, VOLUME_UNITS, Unit
from conformance.lab.vocabulary import wording
from conformance.reading.tables.table import Table
from conformance.reading.tables.wanted import Wanted
from conformance.reading.weighing.core import ENOUGH_DIGITS, Core, cores, is_borne_out
from conformance.reading.weighing.evidence import Column, columns_of
from conformance.reading.weighing.pump import pump_columns
from conformance.reading.weighing.results import result_columns
from conformance.reading.weighing.unused_columns import doubt_from, doubt_from_factor, with_terms
from conformance.reading.weighing.working import Working, is_in_m3
from conformance.reading.words.headings import role_of
from conformance.reading.words.roles import AREA_ROLES

_IN_THE_CORE = ("fibers", "fields", "volume")
_KNOWN_INPUTS = (
    *("flow", "flow_before", "flow_after", "minutes", "time_on", "time_off", "blank_fibers", "blank_density"),
    *AREA_ROLES,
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
    ranked = cores(columns, known)
    core = _chosen(ranked, table, reading)
    if core:
        _read_the_rest(core.working, columns, rivals | {"concentration"}, reading)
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
                reading.doubt = doubt_from(other.working, core.working)
                break
    return core


def _read_the_rest(working: Working, columns: list[Column], rivals: set[str], reading: Reading) -> None:
    def spare() -> list[Column]:
        taken = {*reading.roles, *(column.index for column in working.inputs.values())}
        return [column for column in columns if not column.role and column.index not in taken][:_MOST_SPARE]

    working = working.with_inputs(pump_columns(working, spare()))
    results = result_columns(working, columns, spare(), rivals)
    reading.roles |= {column.index: role for role, column in results.items() if not column.role}
    if result := results.get("concentration"):
        completed = with_terms(working, spare(), result)
        found = completed.as_concentration(result)
        if found.digits >= ENOUGH_DIGITS:
            working = completed
        reading.doubt = (
            reading.doubt or doubt_from(completed, working) or doubt_from_factor(working, spare(), result)
        )
        if "/" in result.label and not result.scale("concentration") and found.digits and not result.role:
            units = CONCENTRATION_UNITS.values()
            reading.units["concentration"] = min(units, key=lambda u: abs(math.log(u.scale * found.factor)))
    for role, column in working.inputs.items():
        if not column.role:
            reading.roles[column.index] = "fibers_per_fields" if column.half else role
            reading.units |= {role: VOLUME_UNITS["m3"]} if role == "volume" and is_in_m3(column) else {}
