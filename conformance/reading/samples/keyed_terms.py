"""Areas that a sheet states once for each microscope or filter, and that a column picks among."""

import re
from collections.abc import Mapping, Sequence

from conformance.reading.tables.table import Table, cell_at
from conformance.reading.words.figures import figures
from conformance.sheets import StoredNumber

Choices = Sequence[tuple[float, str]]
"""Each value that is stated for one term, with its sentence."""

_MOST_KEYS = 12


def own_terms(table: Table, stated: Mapping[str, Choices]) -> dict[str, list[str]]:
    """For each term that a column picks, a cell for each row."""
    found = {}
    for role, choices in stated.items():
        for index in range(len(table.layout.headings)):
            cells = [cell_at(row, index) for row in table.rows]
            keys = set(cells) - {""}
            if 0 < len(keys) <= _MOST_KEYS and index != table.layout.columns.get("sample"):
                values = _by_key(keys, choices)
                if values and sum(cell in values for cell in cells) > 0.6 * len(cells):
                    found[role] = [
                        StoredNumber(f"{values[c]:g}", values[c]) if c in values else "" for c in cells
                    ]
                    break
    return found


def _by_key(keys: set[str], choices: Choices) -> dict[str, float]:
    """Each value belongs to the key that is named last before it. Empty if a key has two values."""
    values: dict[str, set[float]] = {}
    for value, sentence in choices:
        start = 0
        for figure in figures(sentence):
            end = sentence.find(figure.text, start)
            if figure.value == value:
                named = [
                    (match.start(), key)
                    for key in keys
                    for match in re.finditer(
                        rf"(?<![\w.,]){re.escape(key)}(?![\w]|[.,]\d)", sentence[:end], re.I
                    )
                ]
                for _, key in sorted(named)[-1:]:
                    values.setdefault(key, set()).add(value)
                break
            start = max(end, start)
    return (
        {key: min(each) for key, each in values.items()}
        if all(len(each) == 1 for each in values.values())
        else {}
    )
