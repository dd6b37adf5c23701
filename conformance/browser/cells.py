"""Choosing a workbook's cells on the page: a cell map, as a box for each of its entries."""

import json
import tomllib
from typing import Any

from conformance.browser.request import Reply, Request
from conformance.candidates.workbook import cell_map_text
from conformance.candidates.workbook.cell_map import FLOWS, FORMAT, RESULT, WAYS_TO_A_VOLUME
from conformance.common.surface import CELL_LABELS, UNDER_CELLS, cell_label
from conformance.errors import UserError
from conformance.judging.record.grounds import title_of
from conformance.lab.units import CONCENTRATION_UNITS, FLOW_UNITS, VOLUME_UNITS

_OWN_KEYS = ("sheet", "output", "qualifier")
_UNITS = {
    "output": ("concentration-unit", CONCENTRATION_UNITS),
    "volume": ("volume-unit", VOLUME_UNITS),
    **dict.fromkeys(("flow", *FLOWS), ("flow-unit", FLOW_UNITS)),
}
"""For an entry of the map, the form's field that may give its unit."""
_UNKNOWN = "?"

_Table = dict[str, Any]
"""A table of the map with its inputs among its own keys, and its `function`."""


class Cells:
    """The map that fibercheck would use, with the user's choices over it."""

    def __init__(self, request: Request) -> None:
        self._workbook = workbook = request.path
        self.path = workbook.with_name(f"{workbook.stem[:100]}-cells.toml")
        functions = tomllib.loads(cell_map_text(workbook, self.path))["functions"]
        self._tables: list[_Table] = [
            {"function": name, **table.pop("inputs", {}), **table}
            for name, own in functions.items()
            for table in (own if isinstance(own, list) else [own])
        ]
        for number, table in enumerate(self._tables):
            for key in _keys(table):
                text = (request.cells or {}).get(f"{number}.{key}", _text(table.get(key)))
                field, units = _UNITS.get(key, ("", {}))
                unit = units.get(request.entries.get(field, {}).get("kind", ""))
                scale = 1 / unit.scale if unit else _scale(table.get(key))
                table[key] = text.strip() if key == "sheet" else _entry(text, scale)

    def boxes(self) -> list[Reply]:
        """For each table, its title and its boxes."""
        return [
            {
                "title": title_of(table["function"]),
                "boxes": [
                    {"key": f"{number}.{key}", "label": cell_label(key), "text": _text(table.get(key))}
                    for key in _keys(table)
                ],
            }
            for number, table in enumerate(self._tables)
        ]

    def write(self) -> str:
        """Write the map at `path`, and return it. A table whose result is emptied is left out."""
        lines = [f"format = {FORMAT}", f"workbook = {_toml(self._workbook.name)}"]
        for table in [table for table in self._tables if table["output"]] or self._tables:
            filled = [key for key in _keys(table) if table[key]]
            _refuse_gaps(table["function"], {*filled})
            lines += ["", f"[[functions.{table['function']}]]"]
            lines += [f"{'' if key in _OWN_KEYS else 'inputs.'}{key} = {_toml(table[key])}" for key in filled]
        self.path.write_text(text := "\n".join(lines) + "\n", encoding="utf-8", errors="replace")
        return text


def _keys(table: _Table) -> list[str]:
    usual = CELL_LABELS if table["function"] == RESULT else _OWN_KEYS[:2]
    return [key for key in dict.fromkeys((*usual, *table)) if key != "function"]


def _refuse_gaps(function: str, filled: set[str]) -> None:
    for key in ("output", "fibers") if function == RESULT else ("output",):
        if key not in filled:
            raise UserError(f"Fill in “{cell_label(key)}” {UNDER_CELLS}.")
    if function == RESULT and filled & set().union(*WAYS_TO_A_VOLUME) not in WAYS_TO_A_VOLUME:
        raise UserError(f"Give the air volume in one way {UNDER_CELLS}: by itself, or as a flow and a time.")


def _text(entry: Any) -> str:
    """What a box shows. Where the map gives one number to several cells, they have ; between them."""
    if isinstance(entry, list):
        return "; ".join(map(_text, entry))
    return _text(entry["cell"]) if isinstance(entry, dict) else "" if entry in (None, _UNKNOWN) else entry


def _scale(entry: Any) -> float:
    first = entry[0] if isinstance(entry, list) and entry else entry
    return first["scale"] if isinstance(first, dict) else 1


def _entry(text: str, scale: float) -> Any:
    """A box's text as the map holds it. It is an empty list for an empty box."""
    cells = filter(None, map(str.strip, text.split(";")))
    entries = [cell if scale == 1 else {"cell": cell, "scale": scale} for cell in cells]
    return entries[0] if len(entries) == 1 else entries


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
