"""Reading and writing a procedure as TOML. Labs keep these files, so the format may only be added to."""

import codecs
import json
import math
import re
import tomllib
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from conformance.common.text import printable
from conformance.errors import UserError
from conformance.lab.exposure_limits import exposure_limit
from conformance.lab.methods import METHODS
from conformance.lab.procedure import DIAMETERS, INPUT, Procedure
from conformance.lab.rounding import MOST_DIGITS, UNROUNDED, Rounding
from conformance.lab.sample import AREA_RANGES, DIAMETER_RANGES, MAX_COUNT, MAX_FIELDS
from reference_impl.standards.rules import Lod

FORMAT = 1
MAX_BYTES = 64 * 1024

_FIELDS, _PROBABILITY = (1, MAX_FIELDS), (1e-9, 1 - 1e-9)
_FIXED_RANGES = {
    **dict.fromkeys(("fields", "blank_fields"), _FIELDS),
    **dict.fromkeys(("s", "sr"), (0, 1)),
    **dict.fromkeys(("level", "confidence", "power"), _PROBABILITY),
    **dict.fromkeys(("volume", "flow", "minutes", "area", "target", "pivot_high"), (1e-6, MAX_COUNT)),
    "pivot_low": (-100, -1e-6),
}


def read_procedure(path: Path) -> Procedure:
    """The procedure in a file. Raises a UserError that names what is wrong with it."""
    try:
        with path.expanduser().open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, RuntimeError) as error:
        raise UserError(f"Can't read the procedure {path}: {getattr(error, 'strerror', error)}.") from None
    if len(content) > MAX_BYTES:
        raise UserError(f"Can't use the procedure {path}: it is larger than {MAX_BYTES // 1024} KB.")
    # Notepad and PowerShell may write UTF-16, or a code page. Only a comment can hold anything but ASCII.
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return parse_procedure(content.decode("utf-16" if is_utf16 else "utf-8-sig", "replace"), str(path))


def parse_procedure(text: str, name: str = "text") -> Procedure:
    """The procedure in TOML text. `name` is what an error calls it."""
    try:
        return procedure_from(tomllib.loads(re.sub("\r\n?", "\n", text).replace("\xa0", " ")))
    except tomllib.TOMLDecodeError as error:
        problem = (
            f"it is not TOML ({error}). Write each line as key = value, with a decimal point in a number "
            'and "straight quotes" around a word'
        )
    except RecursionError:
        problem = "its brackets are nested too deeply"
    except ValueError as error:
        problem = str(error)
    raise UserError(printable(f"Can't use the procedure {name}: {problem}."))


def procedure_from(document: dict[str, Any]) -> Procedure:
    """The procedure with these keys and values. Raises a ValueError that names a wrong one."""
    given = dict(document)
    version = given.pop("format", FORMAT)
    if type(version) is not int or version != FORMAT:
        raise _wrong("format", f"{FORMAT} (a newer fibercheck may read another)", version)
    _refuse_unknown(given, _READERS, "")
    for area, diameter in DIAMETERS.items():
        if area in given and diameter in given:
            raise ValueError(f"it has both {area} and {diameter}. Keep one of them")
        if given.get(diameter) == INPUT:
            given[area] = given.pop(diameter)
    procedure = Procedure(**{key: _READERS[key](key, value) for key, value in given.items()})
    if procedure.loq and procedure.rules.lods:
        limits = procedure.loq, procedure.rules.lods[0]
        loq, lod = (each.density_in(100.0, procedure.area("field_area")) for each in limits)
        if loq <= lod:
            raise ValueError("its loq of {} must be above the LOD of {}".format(*limits))
    return procedure


def procedure_document(procedure: Procedure) -> dict[str, Any]:
    """The declared keys, with their values as the file and the JSON reports spell them."""
    declared = procedure.declared()
    return {key: plain_value(declared[key]) for key in _READERS if key in declared}


def plain_value(value: object) -> Any:
    """One value of a procedure as a number, a word or a table."""
    if isinstance(value, Lod):
        return {key: number for key, number in value._asdict().items() if number is not None}
    if isinstance(value, Rounding):
        if value.bands:
            sizes, decimals = zip(*value.bands, strict=True)
            return {"decimals": list(decimals), "up_to": list(sizes[:-1])}
        return {key: n for key, n in vars(value).items() if isinstance(n, int)} or "none"
    return value


def procedure_text(procedure: Procedure) -> str:
    """The procedure as a file."""
    document: dict[str, Any] = {"format": FORMAT} | procedure_document(procedure)
    fixed = document.pop("fixed", {})
    lines = [*_assignments(document), *(["", "[fixed]", *_assignments(fixed)] if fixed else [])]
    return "".join(f"{line}\n" for line in lines)


def _assignments(table: dict[str, Any]) -> list[str]:
    return [f"{key} = {_spelled(value)}" for key, value in table.items()]


def _spelled(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_assignments(value))} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_spelled, value))}]"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return json.dumps(value, default=str, ensure_ascii=False)


def _wrong(key: str, expected: str, value: object) -> ValueError:
    return ValueError(f"{key} must be {expected}, but it is {printable(_spelled(value), 60)}")


def _refuse_unknown(table: dict[str, Any], known: Collection[str], prefix: str) -> None:
    import difflib  # most runs read no procedure

    for key in table:
        if key not in known:
            near = difflib.get_close_matches(key.lower().replace("fibre", "fiber"), known, 1)
            advice = f"The nearest is {near[0]}" if near else f"The keys are {', '.join(known)}"
            raise ValueError(f"there is no key {prefix}{printable(key, 60)}. {advice}")


def _number(least: float, most: float, unit: str = "", *words: str) -> Callable[[str, Any], Any]:
    def read(key: str, value: Any) -> Any:
        if value in words:
            return value
        if type(value) not in (int, float) or not least <= value <= most:
            others = "".join(f', or "{word}"' for word in words)
            raise _wrong(key, f"a number from {least:g} to {most:g}{unit}{others}", value)
        return float(value)

    return read


def _word(words: Collection[str]) -> Callable[[str, Any], Any]:
    def read(key: str, value: Any) -> Any:
        if not isinstance(value, str) or value not in words:
            raise _wrong(key, " or ".join(f'"{word}"' for word in words), value)
        return value

    return read


def _limit_on_filter(*words: str) -> Callable[[str, Any], Any]:
    def read(key: str, value: Any) -> Any:
        if value in words:
            return value
        if isinstance(value, dict):
            _refuse_unknown(value, Lod._fields, f"{key}.")
            if set(value) in ({"density"}, {"fibers"}, {"fibers", "fields"}):
                ranges = {"density": (0.1, 1000), "fibers": (0.5, 1000), "fields": _FIELDS}
                return Lod(**{name: _number(*ranges[name])(f"{key}.{name}", n) for name, n in value.items()})
        forms = ["{ density = 7 }", "{ fibers = 20 }", "{ fibers = 10, fields = 100 }", *map(_spelled, words)]
        raise _wrong(key, f"{', '.join(forms[:-1])} or {forms[-1]}", value)

    return read


def _rounding(key: str, value: Any) -> Rounding:
    if value == "none":
        return UNROUNDED
    if isinstance(value, dict):
        _refuse_unknown(value, ("decimals", "figures", "up_to"), "rounding.")
        if "up_to" in value:
            return _bands(key, value)
    if not isinstance(value, dict) or len(value) != 1:
        raise _wrong(key, '{ decimals = 3 }, { figures = 2 } or "none"', value)
    ((kind, digits),) = value.items()
    least = 1 if kind == "figures" else 0
    if type(digits) is not int or not least <= digits <= MOST_DIGITS:
        raise _wrong(f"rounding.{kind}", f"a whole number from {least} to {MOST_DIGITS}", digits)
    return Rounding(figures=digits) if kind == "figures" else Rounding(decimals=digits)


def _bands(key: str, value: dict[str, Any]) -> Rounding:
    sizes, decimals = value["up_to"], value.get("decimals")
    if not (
        len(value) == 2
        and isinstance(sizes, list)
        and isinstance(decimals, list)
        and len(decimals) == len(sizes) + 1 > 1
    ):
        raise _wrong(key, "like { decimals = [3, 2, 1], up_to = [0.1, 1] }, with one size fewer", value)
    sizes = [_number(1e-6, 1000, " fibers/cc")("rounding.up_to", size) for size in sizes]
    if sizes != sorted(set(sizes)):
        raise _wrong("rounding.up_to", "in rising order", sizes)
    for each in decimals:
        _rounding(key, {"decimals": each})
    return Rounding(bands=tuple(zip([*sizes, math.inf], decimals, strict=True)))


def _fixed(key: str, value: Any) -> dict[str, float]:
    from conformance.contract import PARAMETERS  # most runs read no procedure

    if not isinstance(value, dict):
        raise _wrong(key, "a section, with [fixed] on a line above its keys", value)
    for name in value:
        if name in (*_READERS, "format") and name != "s":
            raise ValueError(f"{name} stands below [fixed]. Move it above that line")
    _refuse_unknown(value, PARAMETERS, "fixed.")
    return {
        name: _number(*_FIXED_RANGES.get(name, (0, MAX_COUNT)))(f"fixed.{name}", number)
        for name, number in value.items()
    }


def _exposure_limit(key: str, value: Any) -> float | str:
    try:
        limit = exposure_limit(value)
    except UserError as error:
        raise ValueError(f"its {key} can't be used. {str(error).removesuffix('.')}") from None
    return limit.name or limit.value


_READERS: dict[str, Callable[[str, Any], Any]] = {
    "method": _word(METHODS),
    "field_area": _number(*AREA_RANGES["field_area"], " mm²", INPUT),
    "graticule_diameter": _number(*DIAMETER_RANGES["graticule_diameter"], " µm"),
    "filter_area": _number(*AREA_RANGES["filter_area"], " mm²", INPUT),
    "filter_diameter": _number(*DIAMETER_RANGES["filter_diameter"], " mm"),
    "blank": _word(("subtract", "none")),
    "lod": _limit_on_filter("none"),
    "loq": _limit_on_filter(),
    "reporting_limit": _number(1e-6, 1000, " fibers/cc"),
    "rounding": _rounding,
    "s": _number(0, 1, " (20% is 0.2)"),
    "limit": _exposure_limit,
    "counts": _word(("halves", "whole")),
    "fixed": _fixed,
}
