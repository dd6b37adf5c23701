"""Terms that only a sheet's numbers can settle: which usual areas it has, and the limit in its own column."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from conformance.audit.checks.choices import density_behind
from conformance.audit.model import AuditRow, Status
from conformance.audit.terms import SheetTerms
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says, Value
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.settings import METHODS_OWN, Origin
from conformance.lab.units import PER_CC, PER_MM2, words
from conformance.reading import ColumnUse, Contents
from reference_impl.standards.rules import Lod

_OWN_LIMIT = re.compile(r"report|\brl\b")
_SAMPLE = 200
_MOST = 2 / 3
"""A column states the limit that this share of its cells give, so that a wrong cell does not hide it."""


class OpenTerms(NamedTuple):
    """Terms to try, which are kept if fewer rows then disagree."""

    procedure: Procedure
    origin: Origin
    findings: tuple[Finding, ...] = ()


def open_terms(
    rows: list[AuditRow], terms: Mapping[str, SheetTerms], contents: Contents
) -> Iterator[OpenTerms]:
    """Each that neither an option, a procedure nor a title has settled."""
    settings = next(iter(terms.values())).settings
    declared = [each.settings.declared for each in terms.values()]
    if not any(each.declared_area(key) for each in declared for key in DIAMETERS):
        for areas in settings.method.standard.practice.other_areas:
            message = (
                f"The sheet states no areas. Its results follow from a field of {areas.field_area:.4g} mm² "
                f"and a filter of {areas.filter_area:.4g} mm², which are usual under its method."
            )
            note = Finding(Severity.NOTE, "other-areas", message)
            yield OpenTerms(Procedure(**areas._asdict()), METHODS_OWN, (note,))
    if not any(each.lod or each.reporting_limit for each in declared):
        sample = [row for row in rows[:: len(rows) // _SAMPLE + 1] if row.lod]
        for use in {use.role: use for use in contents.columns if use.role in ("lod", "lod_density")}.values():
            origin = Origin("sheet", f"column {use.column}", printable(use.heading, 200))
            if procedure := _limit_in_column(use, sample):
                yield OpenTerms(procedure, origin)


def _limit_in_column(use: ColumnUse, rows: list[AuditRow]) -> Procedure | None:
    """The lab's own limit, if it is above the method's LOD. A lower one claims more than a count shows."""
    cells: list[tuple[AuditRow, Value]] = [
        (row, cell)
        for row in rows
        if (cell := getattr(row.record, use.role or "")) and cell.says in (Says.NUMBER, Says.LESS_THAN)
    ]
    if not cells or sum(row.status is Status.DISAGREES for row, _ in cells) < len(cells) / 3:
        return None
    ((value, times),) = Counter(cell.shown for _, cell in cells).most_common(1)
    is_fixed, unit = times >= _MOST * len(cells), cells[0][1].unit
    row = next(row for row, cell in cells if cell.shown == value)
    usual = (row.lod or 0) / ((row.basis and row.basis.concentration_at(1.0)) or row.lod or 1)
    if use.role == "lod_density" or unit is PER_MM2:
        return Procedure(lod=Lod(value)) if is_fixed and value > usual else None
    if not _OWN_LIMIT.search(words(use.heading)) or (unit and unit is not PER_CC and unit.scale == 1):
        return None
    if is_fixed:
        return Procedure(reporting_limit=value)
    density = density_behind(cells)
    return Procedure(lod=Lod(density)) if density and density > usual else None
