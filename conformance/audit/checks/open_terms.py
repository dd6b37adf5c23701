"""Terms that only a sheet's numbers can settle: its areas, its blank, and the limit in its own column."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from conformance.audit.checks.choices import density_behind
from conformance.audit.checks.loose_terms import best_trial
from conformance.audit.checks.sheet import CheckedRows, check_rows, count_wrong
from conformance.audit.model import AuditRow, Status
from conformance.audit.places import samples_text
from conformance.audit.terms import SheetTerms, with_more
from conformance.common.surface import option
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says, Value
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.sample import MOST_ON_A_BLANK
from conformance.lab.settings import METHODS_OWN, Origin
from conformance.lab.units import PER_CC, PER_MM2
from conformance.lab.vocabulary import wording
from conformance.reading import ColumnUse, Contents, Kind, Record
from reference_impl.standards.rules import Lod

_SAMPLE = 200
_LEAST_MENDED = 2
"""One row fits some number by chance. It takes one more row if the number has no unit."""
_MOST = 2 / 3
"""A column states the limit that this share of its cells give, so that a wrong cell does not hide it."""


class OpenTerms(NamedTuple):
    """Terms to try, which are kept if fewer rows then disagree."""

    procedure: Procedure
    origin: Origin
    findings: tuple[Finding, ...] = ()


class Settled(NamedTuple):
    """The rows, under the terms that their numbers bear out."""

    checked: CheckedRows
    terms: dict[str, SheetTerms]
    findings: list[Finding]
    doubts: dict[int, str]
    """By a record's id, a sentence on a term under which it would be right."""


def settle(checked: CheckedRows, terms: dict[str, SheetTerms], contents: Contents) -> Settled:
    """Check the rows again under each of the terms that were left open, and keep those that fit better."""
    findings: list[Finding] = []
    doubts: dict[int, str] = {}
    for sheet in list(terms):
        while found := best_trial(checked.rows, terms[sheet]):
            trial, mended = found
            # In a language that we can't read, an area with its unit is as plainly stated as it could be.
            is_plain = trial.has_units and terms[sheet].stated.is_foreign
            if not is_plain and len(mended) < _LEAST_MENDED + (not trial.has_units):
                if trial.has_units:
                    doubts |= {id(row.record): f"It would be right if {trial}." for row in mended}
                break
            terms = trial.applied(terms)
            checked = check_rows(contents.records, terms)
            findings.append(Finding(Severity.NOTE, "terms-by-numbers", f"The results show that {trial}."))
    wrong = count_wrong(checked.rows)
    for each in _usual_choices(checked.rows, terms, contents) if wrong else ():
        other_terms = with_more(terms, each.procedure, each.origin)
        other = check_rows(contents.records, other_terms)
        if (fewer := count_wrong(other.rows)) < wrong:
            checked, terms, wrong = other, other_terms, fewer
            findings += each.findings
    if wrong:
        doubts |= _doubts_on_blanks(checked.rows, terms)
    return Settled(checked, terms, findings, doubts)


def _doubts_on_blanks(rows: list[AuditRow], terms: dict[str, SheetTerms]) -> dict[int, str]:
    """A low count with no air and no result may be a blank, under a name that we don't know."""
    unnamed = [row.record for row in rows if _may_be_blank(row.record)]
    if not unnamed:
        return {}
    records = [
        row.record._replace(kind=Kind.FIELD_BLANK) if _may_be_blank(row.record) else row.record
        for row in rows
    ]
    doubt = (
        f"It would be right if {samples_text(unnamed)} counted among the field blanks. "
        f"If that is so, say it with {option('field-blank')}."
    )
    pairs = zip(rows, check_rows(records, terms).rows, strict=True)
    return {id(row.record): doubt for row, other in pairs if other.status is Status.AGREES}


def _may_be_blank(record: Record) -> bool:
    count = record.fibers
    is_low = count is not None and count.says is Says.NUMBER and count.stored <= MOST_ON_A_BLANK
    return (
        is_low and record.kind is Kind.SAMPLE and not (record.volume or record.flow or record.concentration)
    )


def _usual_choices(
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
    if not any(each.blank for each in declared) and not any(each.knows_method for each in terms.values()):
        note = Finding(
            Severity.NOTE, "no-blank", "The results follow from the counts with no blank subtracted."
        )
        yield OpenTerms(Procedure(blank="none"), METHODS_OWN, (note,))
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
    if not (use.by_numbers or wording(use.heading).has("reporting")) or (
        unit and unit is not PER_CC and unit.scale == 1
    ):
        return None
    if is_fixed:
        return Procedure(reporting_limit=value)
    density = density_behind(cells)
    return Procedure(lod=Lod(density)) if density and density > usual else None
