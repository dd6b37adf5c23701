"""A form's field has a value, and may also have a stored look. The two need not agree."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

from conformance.sheets.pdf.fonts import standard_width
from conformance.sheets.pdf.geometry import Box
from conformance.sheets.pdf.marks import Run
from conformance.sheets.pdf.streams import entry

_SEVERAL_LINES, _PASSWORD, _COMB = 1 << 12, 1 << 13, 1 << 24
_FONT_SIZE = re.compile(r"([0-9]*\.?[0-9]+)\s+Tf")
_DEEPEST = 20
_INSET = 2  # points


def field_runs(field: Any, box: Box, look: list[Run], form: Any) -> list[Run]:
    """What a field shows. `look` is the text of its stored look, and `form` the whole form's settings."""
    value = _value(field)
    if value is None:
        return look
    shown = "".join(text for run in look for text, _, _ in run.glyphs)
    if "".join(shown.split()) == "".join(value.split()):
        is_spread = (_inherited(field, "/Ff") or 0) & _COMB  # one character to a box
        return list(_typeset(value, field, box, "")) if is_spread else look
    if _inherited(field, "/AA") and entry(_inherited(field, "/AA"), "/F"):  # a script rounds or rewords it
        return look or list(_typeset(value, field, box, "a script in the form decides how it is shown"))
    is_redrawn = entry(form, "/NeedAppearances") == True  # noqa: E712 - pypdf's booleans are not Python's
    if is_redrawn or not shown.strip():
        return list(_typeset(value, field, box, ""))
    return [
        run._replace(doubt=f'its form field shows one thing and holds another, "{value[:40]}"')
        for run in look
    ]


def _value(field: Any) -> str | None:
    value = _inherited(field, "/V")
    if _inherited(field, "/FT") not in ("/Tx", "/Ch") or (_inherited(field, "/Ff") or 0) & _PASSWORD:
        return None
    for option in _inherited(field, "/Opt") or ():  # a choice may be stored as a code
        if isinstance(pair := option.get_object(), list) and pair[0].get_object() == value:
            return str(pair[1].get_object())
    return str(value) if isinstance(value, str | int | float) else None


def _inherited(field: Any, key: str) -> Any:
    for _ in range(_DEEPEST):
        if not isinstance(field, dict) or key in field:
            break
        field = entry(field, "/Parent")
    return entry(field, key)


def _typeset(value: str, field: Any, box: Box, doubt: str) -> Iterator[Run]:
    """The value's lines, placed in the field much as a viewer places them."""
    turn = -int(entry(field, "/MK", "/R") or 0) // 90 % 4
    box = box.turned(turn)
    room = max(box.right - box.left - 2 * _INSET, 1)
    stated = _FONT_SIZE.search(str(_inherited(field, "/DA")))
    size = (stated and float(stated[1])) or max(min(0.7 * (box.bottom - box.top), 10), 1)
    lines, baseline = [" ".join(value.split())], (box.top + box.bottom) / 2 + 0.35 * size
    if (_inherited(field, "/Ff") or 0) & _SEVERAL_LINES:
        length = max(int(2 * room / size), 1)
        lines = [
            line
            for text in value.splitlines()
            for line in textwrap.wrap(text, length, break_long_words=False)
        ]
        baseline = min(baseline, box.top + _INSET + size)
    for number, line in enumerate(filter(None, lines)):
        widths = [standard_width(char) / 1000 * size for char in line]
        squeeze = min(1, room / (sum(widths) or 1))
        left = box.left + _INSET + (room - squeeze * sum(widths)) * (_inherited(field, "/Q") or 0) / 2
        glyphs = []
        for char, width in zip(line, widths, strict=True):
            glyphs.append((char, left, left := left + squeeze * width))
        yield Run(glyphs, baseline + 1.15 * size * number, size, turn, box, doubt=doubt)
