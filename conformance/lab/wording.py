"""A procedure and a sample in words."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from conformance.common.text import counted
from conformance.lab.methods import METHODS
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure
from conformance.lab.procedure_file import procedure_document
from conformance.lab.rounding import Rounding
from reference_impl.standards.rules import Lod

ARITHMETIC_KEYS = (*DIAMETERS, *DIAMETERS.values(), "blank", "rounding")
REPORTING_KEYS = (*ARITHMETIC_KEYS, "lod", "loq", "reporting_limit")

_WITH_NUMBER = {
    "field_area": "a field of {:.10g} mm²",
    "graticule_diameter": "a graticule {:g} µm across",
    "filter_area": "a filter of {:.10g} mm²",
    "filter_diameter": "a filter {:g} mm across",
    "reporting_limit": "a reporting limit of {:g} fibers/cc",
    "limit": "an exposure limit of {:g} fibers/cc",
}
_WITH_WORD = {
    ("field_area", INPUT): "the field area that is entered",
    ("filter_area", INPUT): "the filter area that is entered",
    ("blank", "subtract"): "the blank subtracted",
    ("blank", "none"): "no blank",
    ("lod", "none"): "no LOD",
    ("rounding", "none"): "no rounding",
    ("counts", "whole"): "whole counts only",
    ("counts", "halves"): "half counts",
}


def values_in_force(procedure: Procedure) -> dict[str, Any]:
    """Every key that the procedure or else its method gives a value, as a report holds it."""
    method, rules = procedure.method_in_force, procedure.rules
    of_method = Procedure(
        method.standard.id,
        field_area=method.standard.practice.field_area,
        filter_area=method.standard.practice.filter_area,
        blank="subtract" if method.subtracts_blanks else "none",
        lod=rules.lods[0] if rules.lods else "none",
        reporting_limit=rules.reporting_limit,
        rounding=procedure.rounding_in_force,
    )
    return procedure_document(procedure.over(of_method))


def term_in_words(key: str, value: object) -> str:
    """One key of a procedure, with its value as a report holds it. A stored report may hold anything."""
    match key, value:
        case "method", str(name) if name in METHODS:
            return METHODS[name].standard.title
        case _, str(word) if (key, word) in _WITH_WORD:
            return _WITH_WORD[key, word]
        case _, int(number) | float(number) if key in _WITH_NUMBER:
            return _WITH_NUMBER[key].format(number)
        case "rounding", {"decimals": int(digits)}:
            return counted(digits, "decimal")
        case "rounding", {"figures": int(digits)}:
            return counted(digits, "significant figure")
        case "rounding", {"decimals": [*decimals], "up_to": [*sizes]} if len(decimals) == len(
            sizes
        ) + 1 and all(type(number) in (int, float) for number in (*decimals, *sizes)):
            return str(Rounding(bands=tuple(zip([*sizes, math.inf], decimals, strict=True))))
        case "rounding", str(scale):
            return scale
        case "lod" | "loq", dict(lod) if (
            lod.keys() <= {*Lod._fields}
            and all(type(n) in (int, float) for n in lod.values())
            and (lod.get("density") or lod.get("fibers"))
        ):
            return f"an {key.upper()} of {Lod(**lod)}"
        case "fixed", dict(fixed):
            return listed([f"{name} fixed at {number}".removesuffix(".0") for name, number in fixed.items()])
    return f"{key} = {value}"


def in_brief(procedure: Procedure, keys: Collection[str] = REPORTING_KEYS) -> str:
    """Such as "a field of 0.00754 mm², a filter of 385 mm², no blank, no LOD and 3 decimals"."""
    values = values_in_force(procedure)
    return listed([term_in_words(key, value) for key, value in values.items() if key in keys])


def listed(items: list[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def sample_in_words(given: Mapping[str, float]) -> str:
    """The arguments of `reported_result` or `reported_twa`, as an analyst would say them."""
    if "fibers" not in given:
        used = [n for n in "123" if given[f"minutes{n}"]]
        return listed([f"{given[f'c{n}']:g} fibers/cc for {given[f'minutes{n}']:g} min" for n in used])
    return (
        "{fibers:g} fibers in {fields:g} fields, a blank of {blank_fibers:g} in {blank_fields:g}, "
        "{volume:g} L, and areas of {field_area:.5g} and {filter_area:.5g} mm²"
    ).format(**given)
