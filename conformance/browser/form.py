"""The page's form: its fields, and the way between them and a procedure.

A field has a list of kinds to choose from, a box for text, or both. Its entry is `{"kind": …, "text": …}`.
"""

import argparse
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from conformance.commands.options import number
from conformance.common.surface import LABELS
from conformance.errors import UserError
from conformance.lab.exposure_limits import exposure_limit, limit_names
from conformance.lab.methods import METHODS
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure
from conformance.lab.procedure_file import procedure_from
from conformance.lab.units import CONCENTRATION_UNITS, FLOW_UNITS, VOLUME_UNITS, Unit

Entries = Mapping[str, Mapping[str, str]]
"""By the field's key."""


class Kind(NamedTuple):
    """One choice in a field's list."""

    name: str
    label: str
    example: str = ""
    """Only a kind that needs a number has one."""


class Field(NamedTuple):
    """One thing that the user can correct. With no kinds, it is only a box."""

    kinds: tuple[Kind, ...] = ()
    when_empty: str = ""
    """What an empty box means."""


class FieldError(UserError):
    """One field's entry can't be used."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(f"{LABELS[key]}: {problem.removesuffix('.')}.")
        self.key = key


def _units(units: Mapping[str, Unit]) -> tuple[Kind, ...]:
    keys = {unit.name: key for key, unit in units.items()}  # a unit may have two keys
    return _AS_READ, *(Kind(key, name) for name, key in keys.items())


_AS_READ = Kind("", "As the sheet shows")
_ENTERED = Kind(INPUT, "Entered for each sample")

# A key is the name of the command's option, where it has one.
TERMS = {
    "method": Field(tuple(Kind(name, each.standard.title) for name, each in METHODS.items())),
    "field-area": Field(
        (
            Kind("field_area", "Area, mm²", "0.00785"),
            Kind("graticule_diameter", "Diameter, µm", "100"),
            _ENTERED,
        ),
    ),
    "filter-area": Field(
        (Kind("filter_area", "Area, mm²", "385"), Kind("filter_diameter", "Diameter, mm", "22.1"), _ENTERED),
    ),
    "blank": Field(
        (
            Kind("subtract", "Subtracted"),
            Kind("none", "Not subtracted"),
            Kind("count", "Fibers/fields", "1/100"),
        ),
    ),
    "lod": Field(
        (
            Kind("density", "Fibers/mm²", "7"),
            Kind("fibers", "Fibers counted", "20"),
            Kind("fibers_in_fields", "Fibers/fields", "10/100"),
            Kind("none", "None"),
        ),
    ),
    "reporting-limit": Field(when_empty="None"),
    "rounding": Field(
        (
            Kind("", "Not stated"),
            Kind("decimals", "Decimals", "3"),
            Kind("figures", "Significant figures", "2"),
            Kind("none", "Not rounded"),
        ),
    ),
    "limit": Field(
        (
            Kind("value", "Fibers/cc", "0.1"),
            *(Kind(name, f"{name} ({exposure_limit(name).value:g} fibers/cc)") for name in limit_names()),
        ),
    ),
    "s": Field(when_empty="Not stated"),
    "counts": Field((Kind("halves", "Half fibers can be entered"), Kind("whole", "Whole fibers only"))),
    "fixed-fields": Field(when_empty="Entered for each sample"),
}
AUDIT_OPTIONS = {
    "sheet": Field((Kind("", "Every visible one"),)),
    "fields": Field(when_empty="As the sheet shows"),
    "field-blank": Field(when_empty="Names, with ; between"),
    "volume-unit": Field(_units(VOLUME_UNITS)),
    "flow-unit": Field(_units(FLOW_UNITS)),
    "concentration-unit": Field(_units(CONCENTRATION_UNITS)),
    "decimal": Field((_AS_READ, Kind("point", "Point: 1.5"), Kind("comma", "Comma: 1,5"))),
    "encoding": Field(when_empty="Such as cp1250"),
    "recount-s": Field(when_empty="By the count"),
    "background": Field(when_empty="The paper's"),
}
JUDGE_OPTIONS = {"grade": Field((Kind("", "The usual"), Kind("reporting", "0.1%")))}
FIELDS = TERMS | AUDIT_OPTIONS | JUDGE_OPTIONS

_NUMBER = number(float("-inf"), float("inf"))  # a procedure's own rules give the range


def is_empty(key: str, entry: Mapping[str, str]) -> bool:
    """Whether an entry leaves its field to the sheet or the method."""
    kind = next((each for each in FIELDS[key].kinds if each.name == entry["kind"]), None)
    needs_text = not FIELDS[key].kinds or (kind and kind.example)
    return not (entry["text"].strip() if needs_text else entry["kind"])


def corrections_in(entries: Entries) -> Procedure:
    """The terms that the entries set. Raises a FieldError."""
    procedure = Procedure()
    for key, entry in entries.items():
        if key in TERMS and not is_empty(key, entry):
            try:
                procedure = procedure_from(_document(key, entry["kind"], entry["text"].strip())).over(
                    procedure
                )
            except (ValueError, argparse.ArgumentTypeError) as error:
                # The message may begin with the key as a procedure file spells it.
                _, must, rule = str(error).partition("must be ")
                problem = f"it must be {rule}".replace(f', or "{INPUT}"', "") if must else str(error)
                raise FieldError(key, problem) from None
    return procedure


def left_open(procedure: Procedure, entries: Entries) -> Procedure:
    """The procedure without the terms whose fields were emptied."""
    emptied = {
        key.replace("-", "_") for key, entry in entries.items() if key in TERMS and is_empty(key, entry)
    }
    emptied |= {DIAMETERS[key] for key in emptied if key in DIAMETERS}
    cleared: dict[str, Any] = dict.fromkeys(emptied - {"fixed_fields"})
    fixed = {name: value for name, value in procedure.fixed.items() if f"fixed_{name}" not in emptied}
    return replace(procedure, **cleared, fixed=fixed)


def _document(key: str, kind: str, text: str) -> dict[str, Any]:
    """One entry, as a procedure file would hold it."""
    name = key.replace("-", "_")
    match key, kind:
        case "field-area" | "filter-area", _ if kind != INPUT:
            return {kind: _NUMBER(text)}
        case "blank", "count":  # a procedure has no key for the count, which only the audit takes
            return {name: "subtract"}
        case "lod", "fibers_in_fields":
            fibers, slash, fields = text.partition("/")
            if not slash:
                raise ValueError("write the fibers and the fields, as in 10/100")
            return {name: {"fibers": _NUMBER(fibers.strip()), "fields": _NUMBER(fields.strip())}}
        case "lod", "density" | "fibers":
            return {name: {kind: _NUMBER(text)}}
        case "rounding", "decimals" | "figures":
            digits = _NUMBER(text)
            return {name: {kind: int(digits) if digits.is_integer() else digits}}
        case "fixed-fields", _:
            return {"fixed": {"fields": _NUMBER(text)}}
        case ("reporting-limit" | "s", _) | ("limit", "value"):
            return {name: _NUMBER(text)}
    return {name: kind}


def entries_for(terms: Mapping[str, tuple[Any, str]]) -> dict[str, dict[str, str]]:
    """What the form shows. `terms` has each key of a procedure, with its value and a note on its origin."""
    entries = {}
    for name, (value, note) in terms.items():
        if DIAMETERS.get(name) not in terms and (found := _entry(name, value)):
            key, kind, *numbers = found
            entries[key] = {"kind": kind, "text": "/".join(f"{each:.10g}" for each in numbers), "note": note}
    return entries


def _entry(name: str, value: Any) -> tuple[Any, ...] | None:
    """The field's key, the kind, and the numbers in its box."""
    key = next((area for area, diameter in DIAMETERS.items() if name == diameter), name).replace("_", "-")
    match key, value:
        case "field-area" | "filter-area", float() | int():
            return key, name, value
        case "rounding", {"up_to": _}:  # bands have no field, and stay as the procedure has them
            return key, ""
        case "lod" | "rounding", dict():
            kind = "fibers_in_fields" if "fields" in value else next(iter(value))
            return key, kind, *value.values()
        case "fixed", {"fields": fields}:
            return "fixed-fields", "", fields
        case "limit", str() if value not in limit_names():  # a name with its day
            return key, "value", exposure_limit(value).value
        case _, float() | int() if key in TERMS:
            return key, "value" if key == "limit" else "", value
    return (key, value) if key in TERMS else None
