"""Reading the TOML file that names a workbook, and each function's input and output cells."""

import difflib
import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from conformance.common.text import printable
from conformance.contract import FUNCTIONS, Function, Returns
from conformance.errors import CandidateError
from conformance.lab.procedure import DIAMETERS
from conformance.sheets import SheetError
from conformance.sheets.encodings import decode

FORMAT = 1
MAX_BYTES = 1_000_000
_LONGEST_TEXT = 100_000

RESULT, TWA = "reported_result", "reported_twa"
FLOWS, TIMES = ("flow_before", "flow_after"), ("time_on", "time_off")
WAYS_TO_A_VOLUME = (
    {"volume"},
    *({*flow, *time} for flow in (("flow",), FLOWS) for time in (("minutes",), TIMES)),
)

# A word processor swaps these in as one types.
_CURLY_QUOTES = re.compile("[“”„]")


@dataclass(frozen=True)
class Reference:
    """A cell, as the map spells it."""

    role: str
    """Where in the map it stands, for messages."""
    name: str
    """Its key, such as `fibers`."""
    sheet: str | None
    cell: str
    """An address such as B4, a name that the workbook defines, or ranges such as `B4:B9, B12`."""
    scale: float
    """The number in the cell over the contract's number: 100 where the cell holds 20 for an s of 0.2."""


@dataclass(frozen=True)
class Wiring:
    """Where one function's arguments go, and where its answer appears."""

    function: Function
    inputs: tuple[Reference, ...]
    outputs: tuple[Reference, ...]
    words: Mapping[str, bool]
    """What the workbook's own words, in lower case, mean in a true-or-false answer."""
    qualifier: Reference | None = None
    """The cell that shows a result's "<"."""


@dataclass(frozen=True)
class CellMap:
    """A whole map."""

    workbook: Path
    functions: Mapping[str, Wiring]
    """By the function's name, with a number added where the map has several tables for it."""


class _MapError(Exception):
    """A fault in the map; `read_cell_map` adds the file's name."""


def read_cell_map(path: Path) -> CellMap:
    """The checked map, or a CandidateError that names the key at fault."""
    try:
        return _cell_map(_document(path), path.parent)
    except (_MapError, SheetError) as error:
        raise CandidateError(f"Can't use {path}: {printable(str(error), 600)}.") from None


def parse_cell_map(text: str, folder: Path) -> CellMap:
    """A map that fibercheck wrote itself."""
    return _cell_map(tomllib.loads(text), folder)


def suggestion(name: str, known: Collection[str]) -> str:
    """The end of a sentence about a name that is not among the known ones."""
    close = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.75)
    return f"; perhaps {close[0]} is meant" if close else f"; the choices are {', '.join(known)}"


def _document(path: Path) -> dict[str, Any]:
    try:
        if not path.is_file():
            raise _MapError("it is not a plain file" if path.exists() else "there is no such file")
        if path.stat().st_size > MAX_BYTES:
            raise _MapError(f"it is larger than the {MAX_BYTES // 10**6} MB allowed for a cell map")
        text, _ = decode(path.read_bytes(), None)
    except OSError as error:
        raise _MapError(str(error.strerror)) from None
    text = re.sub("\r\n?", "\n", text.lstrip("\ufeff").rstrip("\x00\x1a"))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _MapError(f"it is not valid TOML: {error}{_syntax_hint(text, str(error))}") from None


def _syntax_hint(text: str, complaint: str) -> str:
    place = re.search(r"at line (\d+)", complaint)
    line = text.split("\n")[int(place[1]) - 1] if place else text.rpartition("\n")[2]
    if _CURLY_QUOTES.search(line):
        return '. Type straight quotes ("), not curly ones'
    if "\u00a0" in line:
        return ". That line has a no-break space; type an ordinary one"
    if "\\" in line:
        return ". Write a path with / in place of \\"
    return '. Text goes in quotes, as in output = "B9"' if "Invalid value" in complaint else ""


def _cell_map(document: dict[str, Any], folder: Path) -> CellMap:
    version = document.get("format", 1)  # a map that does not say is of the first format, in every release
    if type(version) is not int or version < 1:
        raise _MapError(f"format must be a whole number, as in format = {FORMAT}")
    if version > FORMAT:
        raise _MapError(f"it has format {version}, and this release reads up to {FORMAT}. Upgrade fibercheck")
    _table(document, "the map", required=("workbook", "functions"), optional=("format", "sheet"))
    entries = _table(document["functions"], "[functions]", optional=FUNCTIONS)
    if not entries:
        raise _MapError("it names no function. Add a table such as [functions.concentration]")
    sheet = _text(document["sheet"], "sheet") if "sheet" in document else None
    # Either slash, so that a map written on Windows works anywhere.
    workbook = folder / _text(document["workbook"], "workbook").strip().replace("\\", "/")
    return CellMap(workbook, dict(_wirings(entries, sheet)))


def _wirings(entries: dict[str, Any], sheet: str | None) -> Iterator[tuple[str, Wiring]]:
    for name, entry in entries.items():
        function = FUNCTIONS[name]
        if isinstance(entry, list) and entry and function.returns is Returns.PRINTED:
            tables = {f"{name}[{number}]": table for number, table in enumerate(entry, 1)}
        else:
            tables = {name: entry}
        for key, table in tables.items():
            yield key, _wiring(function, f"functions.{key}", table, sheet)


def _wiring(function: Function, role: str, entry: object, sheet: str | None) -> Wiring:
    own_keys = {Returns.BOOLEAN: ("words",), Returns.PRINTED: ("qualifier",)}.get(function.returns, ())
    required = ("output",) if function.name == TWA else ("inputs", "output")
    keys = _table(entry, role, required, optional=("sheet", *own_keys, *{"inputs"} - {*required}))
    if "sheet" in keys:
        sheet = _text(keys["sheet"], f"{role}.sheet")

    def references(key: str, names: tuple[str, ...]) -> tuple[Reference, ...]:
        cells = _table(keys[key], f"{role}.{key}", required=names)
        return tuple(_reference(cells[name], f"{role}.{key}.{name}", sheet) for name in names)

    if function.returns is Returns.PRINTED:
        read = _result_inputs if function.name == RESULT else _twa_inputs
        cells = read(keys["inputs"], f"{role}.inputs") if "inputs" in keys else {}
        inputs = tuple(
            _reference(each, f"{role}.inputs.{name}", sheet)
            for name, one_or_more in cells.items()
            for each in (one_or_more if isinstance(one_or_more, list) and one_or_more else [one_or_more])
        )
    else:
        inputs = references("inputs", function.parameter_names)
    if function.returns is Returns.PAIR:
        outputs = references("output", ("lower", "upper"))
    else:
        outputs = (_reference(keys["output"], f"{role}.output", sheet),)
    words = keys.get("words", {})
    if not isinstance(words, dict) or not all(isinstance(meaning, bool) for meaning in words.values()):
        raise _MapError(f"{role}.words must be a table such as {{ REJECT = true, OK = false }}")
    meanings = {word.strip().casefold(): meaning for word, meaning in words.items()}
    qualifier = _reference(keys["qualifier"], f"{role}.qualifier", sheet) if "qualifier" in keys else None
    return Wiring(function, inputs, outputs, meanings, qualifier)


def _result_inputs(entry: object, role: str) -> dict[str, Any]:
    of_volume = ("volume", "flow", *FLOWS, "minutes", *TIMES)
    known = dict.fromkeys(
        (*FUNCTIONS[RESULT].parameter_names, "blank_density", *DIAMETERS.values(), *of_volume)
    )
    cells = _table(entry, role, optional=known)
    if "fibers" not in cells:
        raise _MapError(f"{role} lacks fibers")
    if set(cells) & set(of_volume) not in WAYS_TO_A_VOLUME:
        raise _MapError(
            f"{role} must give the air volume in one way: as volume, or as flow (or flow_before and "
            "flow_after) with minutes (or time_on and time_off)"
        )
    return cells


def _twa_inputs(entry: object, role: str) -> dict[str, Any]:
    samples = max(1, (len(entry) + 1) // 2) if isinstance(entry, dict) else 1
    return _table(entry, role, required=[f"{key}{n + 1}" for n in range(samples) for key in ("c", "minutes")])


def _reference(entry: object, role: str, sheet: str | None) -> Reference:
    scale = 1
    if isinstance(entry, dict):
        keys = _table(entry, role, required=("cell",), optional=("scale",))
        entry, scale = keys["cell"], keys.get("scale", 1)
        if type(scale) not in (int, float) or not 1e-12 <= abs(scale) <= 1e12:
            raise _MapError(f"{role}.scale must be a number from 1e-12 to 1e12, of either sign")
    named_sheet, separator, cell = _text(entry, role).strip().removeprefix("=").rpartition("!")
    if separator:
        quoted = re.fullmatch("'(.*)'", named_sheet)
        sheet = quoted[1].replace("''", "'") if quoted else named_sheet
    return Reference(role, role.rpartition(".")[2], sheet, cell.strip(), scale)


def _table(
    entry: object, role: str, required: Collection[str] = (), optional: Collection[str] = ()
) -> dict[str, Any]:
    if not isinstance(entry, dict):
        keys = f" with the keys {', '.join(required)}" if required else ""
        raise _MapError(f"{role} must be a table{keys}")
    known = [*required, *optional]
    for key in entry:
        if key not in known:
            raise _MapError(f"{role} has the unknown key {printable(key, 60)!r}{suggestion(key, known)}")
    missing = [key for key in required if key not in entry]
    if missing:
        why = ". Every argument needs a cell of its own" if role.endswith(".inputs") else ""
        raise _MapError(f"{role} lacks {', '.join(missing)}{why}")
    return entry


def _text(entry: object, role: str) -> str:
    if not isinstance(entry, str) or not entry.strip() or "\x00" in entry or len(entry) > _LONGEST_TEXT:
        raise _MapError(f"{role} must be text in quotes, of 1 to {_LONGEST_TEXT:,} characters")
    return entry
