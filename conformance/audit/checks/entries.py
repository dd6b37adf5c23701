"""The entry that should have been printed, in the sheet's own digits, unit and words."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

from conformance.audit.model import AuditRow, Status
from conformance.audit.terms import SheetTerms
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import TIE, Says, Value
from conformance.lab.rounding import MOST_DIGITS, Rounding
from conformance.lab.statistics import Statistics
from conformance.lab.units import FIBERS, IN_100_FIELDS, PER_MM2
from conformance.reading import Record, Verdict

_MOST_CELLS = 500
"""Enough to show how a column is rounded."""
_DECIMAL_COMMA = re.compile(r",\d+(?![\d.])")
_OPPOSITES = {"pass": "fail", "passed": "failed", "yes": "no"}
_OPPOSITES |= {word: opposite for opposite, word in _OPPOSITES.items()}


class Right(NamedTuple):
    """What a cell should say, in our own units."""

    value: float
    bounds: float | None = None
    """For a "less than": the result that it stands for."""


def with_entry(finding: Finding, entry: str) -> Finding:
    """The finding, with what the sheet should have printed."""
    return finding._replace(message=f"{finding.message} It should read {entry}.", should_read=entry)


def add_entries(rows: list[AuditRow], terms: Mapping[str, SheetTerms]) -> None:
    """Give the right entry in each error that is about one of a row's numbers."""
    tables: dict[int, list[Record]] = defaultdict(list)
    digits: dict[tuple[int, str, bool], Digits] = {}
    for row in rows:
        tables[id(row.record.source)].append(row.record)
    for row in rows:
        for index, finding in enumerate(row.findings if row.status is Status.DISAGREES else ()):
            if not (finding.severity is Severity.ERROR and (role := finding.role)):
                continue
            table, statistics = id(row.record.source), terms[row.record.source.sheet].statistics
            printed = getattr(row.record, role) or row.record.calculated  # a "<" there is judged as a result
            if printed and (right := _right(row, finding, printed, statistics)):
                key = table, role, right.bounds is not None
                if key not in digits:
                    column = (getattr(record, role) for record in tables[table])
                    digits[key] = Digits.of(column, less_than=right.bounds is not None)
                row.findings[index] = with_entry(finding, digits[key].entry(right, printed))


def _right(row: AuditRow, finding: Finding, printed: Value, statistics: Statistics) -> Right | None:
    role, basis, settings = finding.role, row.basis or row.bound, statistics.settings
    if role == "minutes":
        return Right(row.minutes) if row.minutes else None
    if role == "volume":
        return Right(row.volume.litres) if row.volume else None
    if basis is None:
        return None
    if role == "gross_density":
        return Right(basis.gross_density())
    if printed.unit in (FIBERS, IN_100_FIELDS):
        return Right(settings.method.lod_count)
    in_air = role not in ("density", "lod_density") and printed.unit is not PER_MM2
    factor = basis.concentration_at(1.0) if in_air else 1.0
    if factor is None:
        return None
    result = basis.density_at(basis.fibers) * factor
    lod = statistics.thresholds(basis.fields, basis.field_area).lods[0] * factor
    floor = (settings.reporting_limit_in_force or 0.0) if in_air else 0.0
    is_less_than = printed.says is Says.LESS_THAN or finding.code == "lost-less-than"
    if role in ("lod", "lod_density", "loq"):
        return Right(max(lod, floor), 0.0 if is_less_than else None)
    if row.bound:
        return Right(max(result, lod, floor), 0.0)
    # Only the client's own result must have its "<". The figures on the way to it may be plain numbers.
    is_reported = role == "concentration" or (role == "density" and row.record.concentration is None)
    least = max(lod if settings.applies_lod else 0.0, floor)
    if (is_reported or is_less_than) and least and result < least * (1 - TIE):
        return Right(least, result)
    return Right(max(result, 0.0))


class Digits(NamedTuple):
    """How a column prints its numbers. Where its cells fit both rules, it has both."""

    decimals: int | None
    figures: int | None
    mark: str

    @staticmethod
    def of(column: Iterable[Value | None], less_than: bool = False) -> "Digits":
        """The rule that most cells of that kind follow. A lab may round its limits unlike its results."""
        numbers = [cell for cell in islice(filter(None, column), _MOST_CELLS) if cell.shown > 0 and cell.step]
        cells = [cell for cell in numbers if (cell.says is Says.LESS_THAN) == less_than]
        mark = "," if any(_decimals(cell) and _DECIMAL_COMMA.search(cell.text) for cell in numbers) else "."
        if not cells:
            return Digits(max(map(_decimals, numbers), default=0), 2, mark)
        ((decimals, by_decimals),) = Counter(map(_decimals, cells)).most_common(1)
        ((figures, by_figures),) = Counter(cell.figures for cell in cells).most_common(1)
        return Digits(
            decimals if by_decimals >= by_figures else None,
            figures if by_figures >= by_decimals else None,
            mark,
        )

    def entry(self, right: Right, printed: Value) -> str:
        """The cell's right text. It has more digits where the usual ones would hide the mistake."""
        if ":" in printed.text:
            return "{}:{:02}".format(*divmod(round(right.value), 60))
        scale = printed.unit.scale if printed.unit else 1.0
        value, is_bound = right.value / scale, right.bounds is not None
        least = (right.bounds or 0.0) / scale
        is_alike = is_bound == (printed.says is Says.LESS_THAN)
        for decimals in range(self._decimals_for(value), MOST_DIGITS + 1):
            text = Rounding(decimals).text(value)
            is_as_printed = is_alike and math.isclose(float(text), printed.shown / scale)
            if not value or (float(text) > 0 and float(text) >= least and not is_as_printed):
                break
        unit = f" {printed.unit.name}" if printed.unit and scale != 1 else ""
        return f"{'<' if is_bound else ''}{text.replace('.', self.mark)}{unit}"

    def _decimals_for(self, value: float) -> int:
        if self.figures is None or not value:
            return self.decimals or 0
        # Where either rule may be the lab's, keep its decimals unless they would leave one figure.
        figures = self.figures if self.decimals is None else min(self.figures, 2)
        needed = -round(math.log10(Rounding(figures=figures).step(value)))
        return min(max(needed, self.decimals or 0), MOST_DIGITS)


def _decimals(cell: Value) -> int:
    return max(0, -round(math.log10(cell.step / (cell.unit.scale if cell.unit else 1))))


class VerdictWords:
    """The words in which a file says that a limit is met, and that it is not."""

    def __init__(self, verdicts: Iterable[Verdict]) -> None:
        self._words = {
            (each.heading, each.complies): each.text
            for each in verdicts
            if not any(map(str.isdigit, each.text))
        }

    def corrected(self, finding: Finding, verdict: Verdict) -> Finding:
        """An error in this verdict, with the verdict that should have been printed."""
        if finding.severity is not Severity.ERROR:
            return finding
        own = verdict.text
        opposite = _OPPOSITES.get(own.lower(), "")
        opposite = opposite.upper() if own.isupper() else opposite.title() if own.istitle() else opposite
        if word := opposite or self._words.get((verdict.heading, not verdict.complies)):
            return with_entry(finding, f'"{printable(word, 40)}"')._replace(should_read=word)
        said = f"It should say that the limit is {'not ' if verdict.complies else ''}met."
        return finding._replace(message=f"{finding.message} {said}")
