"""What holds for a row although its own cells don't say it: from the rows above it, or from a title."""

import bisect
import re
from collections.abc import Sequence
from typing import TypeVar

from conformance.lab.printed import Says, Value, says_nothing
from conformance.lab.vocabulary import may_mean, wording
from conformance.reading.tables.layout import filled
from conformance.reading.tables.lines import OtherLine
from conformance.reading.tables.table import Table
from conformance.reading.words.claims import Purpose, purpose_in
from conformance.reading.words.clock import DATE
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import Kind, names_twa, shapes, stem

T = TypeVar("T")

LONGEST_SHIFT = 780
"""In minutes. Samples that take longer in all are not one worker's day."""
NOT_WORN = (Purpose.AREA, Purpose.CLEARANCE)
_PURPOSE_WORDS = "personal excursion clearance ambient stationary"
_AFTER_A_NAME = re.compile(r" [-–—] |[,;:(]")
_DITTO_MARKS = ('"', "''", "〃", "“", "”")
_MOST_LEGEND_LINES, _MOST_CODES, _LONGEST_CODE = 200, 30, 4
_LONGEST_TITLE_IN_WORDS = 6


def carried(lines: Sequence[int], changes: Sequence[tuple[int, T]], before: T) -> list[T]:
    """For each line, the value of the last change above it."""
    if not changes:
        return [before] * len(lines)
    starts, values = [line for line, _ in changes], [before, *(value for _, value in changes)]
    return [values[bisect.bisect_right(starts, line)] for line in lines]


def labelled(others: Sequence[OtherLine], role: str) -> list[tuple[int, str]]:
    """Each line such as "Employee: J. Smith", with its value."""
    found = []
    for other in others:
        parts = [
            " ".join(part.split()) for cell in other.cells for part in cell.split(":", 1) if part.strip()
        ]
        for label, value, after in zip(parts, parts[1:], [*parts[2:], ""], strict=False):
            is_label = f"{value}:" in other.text or (role_of(value) and not value[-1].isdigit() and after)
            if (
                role_of(label) == role
                and not is_label
                and not label[-1].isdigit()
                and not any(map(names_twa, parts))
            ):
                found.append((other.line, value))
                break
    return found


def dated_titles(others: Sequence[OtherLine], table: Table) -> list[tuple[int, str]]:
    """Each title such as "Shift of 02/04/25" that stands over some of a table's rows, with its date."""
    own = set(table.lines)
    second = {line + 1 for line in own} if table.has_two_lines_each else set()
    return [
        (other.line, date[0])
        for other in others
        if other.line not in second and own & {other.line + 1, other.line + 1 + table.layout.height}
        if _is_title(other) and (date := DATE.search(other.text))
    ]


def spelled_out(codes: Sequence[str], others: Sequence[OtherLine]) -> Sequence[str]:
    """A column of types, with each code followed by what a legend such as "AC = air clearance" says of it."""
    text, meanings = " | ".join(other.text for other in others[:_MOST_LEGEND_LINES]), {}
    for code in list(set(codes))[:_MOST_CODES]:
        legend = rf"(?:^|[;,/|.:] ){re.escape(code)}(?: ?[=:–|-])? ([^\W\d][^;,/|.=]{{2,40}})(?![^;,/|.])"
        if code.isupper() and len(code) <= _LONGEST_CODE and (found := re.search(legend, text)):
            meanings[code] = f"{code} {found[1]}"
    return [meanings.get(code, code) for code in codes] if meanings else codes


def purposes(
    lines: Sequence[int],
    types: Sequence[str],
    texts: Sequence[Sequence[str]],
    others: Sequence[OtherLine],
    stated: Purpose | None,
) -> list[Purpose | None]:
    """Each row's purpose, from its type, else its name or description, else a title above it."""
    titles = [(other.line, purpose) for other in others if (purpose := _announced(other))]
    has_parts = len({purpose for _, purpose in titles}) > 1 or any(line > lines[0] for line, _ in titles)
    result: list[Purpose | None] = carried(lines, titles if has_parts else [], None)
    for column, is_type in (*((column, False) for column in reversed(texts)), (types, True)):
        keys = shapes(column)
        telling = set(keys) if is_type else may_mean(set(keys), _PURPOSE_WORDS)
        # Cells of one shape are read once, unless their numbers matter, as in "30 min".
        known = {key: _purpose(key, is_type, stated) for key in telling if not wording(key).has("minutes")}
        for row, key in enumerate(keys if telling else ()):
            if key in telling:
                result[row] = (
                    known[key] if key in known else _purpose(column[row], is_type, stated)
                ) or result[row]
    if stated is Purpose.CLEARANCE and any(purpose_in(kind, True) is stated for kind in set(types)):
        # Beside rows whose type is "clearance", a row of any other type is not one.
        return [
            purpose or (None if says_nothing(kind) else Purpose.AREA)
            for kind, purpose in zip(types, result, strict=True)
        ]
    return result


def _purpose(cell: str, is_type: bool, stated: Purpose | None) -> Purpose | None:
    purpose = purpose_in(cell, is_type)
    # On a clearance report, an "area" sample is a clearance sample, though a "background" one is not.
    is_clearance = (
        purpose is Purpose.AREA and stated is Purpose.CLEARANCE and not wording(cell).has("ambient")
    )
    return stated if is_clearance else purpose


def _is_title(other: OtherLine) -> bool:
    return sum(map(bool, other.cells)) == 1 and len(other.text.split()) <= _LONGEST_TITLE_IN_WORDS


def _announced(other: OtherLine) -> Purpose | None:
    is_claim = wording(other.text).has("limit passes fails above below twa")
    return purpose_in(other.text) if _is_title(other) and not is_claim else None


def without_dittos(cells: Sequence[str]) -> Sequence[str]:
    """The cells, with the one above in place of a ditto mark."""
    distinct = set(cells)
    marks = {
        cell
        for cell in {*may_mean(distinct, "ditto"), *distinct.intersection(_DITTO_MARKS)}
        if wording(cell).only("ditto")
    }
    if not marks:
        return cells
    above = filled(["" if cell in marks else cell for cell in cells])
    return [before if cell in marks else cell for cell, before in zip(cells, above, strict=True)]


def looks_merged(names: Sequence[str], kinds: Sequence[Kind]) -> bool:
    """Whether a column looks like merged cells, with each name on its first row only."""
    if not names or not names[0] or all(names):
        return False
    named = list(filter(None, names))
    has_gaps = any(not name and kind is Kind.SAMPLE for name, kind in zip(names, kinds, strict=True))
    return has_gaps and len(named) == len(set(named))


def workers_filled(
    workers: Sequence[str], samples: Sequence[str], are_worn: Sequence[bool], minutes: Sequence[Value | None]
) -> list[str]:
    """An empty cell takes the worker above it, if the sample is named alike and fits in the same shift."""
    result, worker, like, total = [], "", "", 0.0
    for own, sample, is_worn, time in zip(workers, samples, are_worn, minutes, strict=True):
        if own:
            worker, like, total = own, stem(sample), 0.0
        total += time.stored if time and time.says is Says.NUMBER else 0.0
        if not (is_worn and stem(sample) == like and total <= LONGEST_SHIFT):
            worker = ""
        result.append(own or worker)
    return result


def name_in(description: str) -> str:
    """The worker in a description such as "J. Smith - bagging waste"."""
    return _AFTER_A_NAME.split(description)[0].strip()


def workers_from(
    descriptions: Sequence[str], twas: Sequence[str], are_worn: Sequence[bool]
) -> list[str] | None:
    """The workers, if the descriptions group the rows as the printed TWAs do."""
    for names in (list(descriptions), list(map(name_in, descriptions))):
        printed: dict[str, set[str]] = {}
        for name, twa, is_worn in zip(names, twas, are_worn, strict=True):
            if is_worn:
                printed.setdefault(name, set()).update(() if says_nothing(twa) else (twa,))
        values = [twa for each in printed.values() for twa in each]
        with_twa = [name for name, each in printed.items() if each]
        # A description for each row, with a TWA on some, shows tasks and not workers.
        is_grouped = (
            len(with_twa) < sum(name in with_twa for name in names) and len(set(values)) > len(values) / 2
        )
        is_one_each = len(set(values)) == len(values) == len(printed)
        if "" not in with_twa and with_twa and (is_grouped or is_one_each):
            return [
                name if name in with_twa and is_worn else ""
                for name, is_worn in zip(names, are_worn, strict=True)
            ]
    return None
