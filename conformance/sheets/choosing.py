"""Narrowing a file to the worksheet that the user names."""

from conformance.common.surface import worded
from conformance.common.text import printable
from conformance.errors import UserError
from conformance.sheets.cells import Sheet


def chosen_sheets(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    """All of them, or the one with this name in any case."""
    if wanted is None:
        return sheets
    if chosen := [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.strip().casefold()]:
        return chosen
    names = ", ".join(f'"{printable(sheet.name)}"' for sheet in sheets if sheet.name)
    there = worded(command="--sheet: there", page="There")
    raise UserError(f'{there} is no worksheet "{printable(wanted)}". The file has {names or "none"}.')
