"""Whether a column that nothing uses would explain results that do not follow from the counts."""

from dataclasses import replace
from itertools import product

from conformance.common.text import printable
from conformance.lab.procedure import DIAMETERS
from conformance.reading.tables.layout import letter
from conformance.reading.weighing.core import candidates
from conformance.reading.weighing.evidence import Column
from conformance.reading.weighing.fitting import fit
from conformance.reading.weighing.working import Working
from conformance.reading.words.roles import ROLES


def with_terms(working: Working, spare: list[Column], result: Column) -> Working:
    """The working with any columns of areas or blanks that make every result exact, where it is not yet."""
    if working.as_concentration(result).is_exact:
        return working
    choices: list[list[dict[str, Column]]] = [
        [{}]
        if working.inputs.keys() & roles
        else [{}, *({role: column} for role in roles for column in list(candidates(spare, role))[:2])]
        for roles in (*DIAMETERS.items(), ("blank_fibers", "blank_density"))
    ]
    for field, whole, blank in sorted(product(*choices), key=lambda parts: sum(map(len, parts))):
        other = replace(working, blank=0 if blank else working.blank).with_inputs(field | whole | blank)
        if other.as_concentration(result).is_exact:
            return other
    return working


def doubt_from_factor(working: Working, spare: list[Column], result: Column) -> str:
    """A sentence on a column, such as a dilution, that makes every result right as a factor or a divisor."""
    for column, power in () if working.as_concentration(result).is_exact else product(spare, (1, -1)):
        rows = zip(working.concentrations, column.numbers, strict=True)
        if fit([each and each * (by or 1) ** power for each, by in rows], result, [1]).is_exact:
            return f"The results would be right if {_called(column)} were a factor in them."
    return ""


def doubt_from(other: Working, chosen: Working) -> str:
    """A sentence on the columns that another reading takes, under which the results are right."""
    ifs = [
        f"{_called(column)} were the {ROLES[role].meaning}"
        for role, column in other.inputs.items()
        if chosen.inputs.get(role) is not column
    ]
    return f"The results would be right if {' and '.join(ifs)}." if ifs else ""


def _called(column: Column) -> str:
    return f'the column "{printable(column.label, 40)}"' if column.label else f"column {letter(column.index)}"
