"""Trying the numbers on a sheet that could be its terms, though no known words say so."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from conformance.audit.checks.blanks import BLANK_KINDS
from conformance.audit.checks.sheet import check_rows
from conformance.audit.model import AuditRow, Status
from conformance.audit.terms import SheetTerms, origin_of, with_more
from conformance.common.text import printable
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.wording import listed
from conformance.reading import Term

_MOST_TRIALS = 80
_MOST_ROWS = 40


class Trial(NamedTuple):
    """Some of one worksheet's numbers, taken as terms."""

    sheet: str
    terms: dict[str, Term]
    has_units: bool

    def applied(self, terms: Mapping[str, SheetTerms]) -> dict[str, SheetTerms]:
        """The terms of every worksheet, with these among them."""
        own = terms[self.sheet]
        procedure = Procedure(**{key: term.value for key, term in self.terms.items() if key != "blank_value"})
        origins = {key: origin_of(term, self.sheet) for key, term in self.terms.items()}
        own = own._replace(
            settings=own.settings.filled_from(procedure, origins),
            stated=replace(own.stated, terms=own.stated.terms | self.terms),
        )
        return with_more({**terms, self.sheet: own}, Procedure(), {})

    def __str__(self) -> str:
        return listed(
            [
                f'"{printable(term.text, 60)}" ({origin_of(term, self.sheet).place}) gives the '
                f"{key.removesuffix('_value').replace('_', ' ').replace('lod', 'LOD')}"
                for key, term in self.terms.items()
            ]
        )


def best_trial(rows: list[AuditRow], terms: SheetTerms) -> tuple[Trial, list[AuditRow]] | None:
    """The trial that mends the most rows and spoils none, with the rows that it mends."""
    own = [row for row in rows if row.record.source.sheet == terms.sheet]
    wrong, right = (
        list(islice((row for row in own if row.status is status), _MOST_ROWS))
        for status in (Status.DISAGREES, Status.AGREES)
    )
    jobs = {"", *(row.record.batch for row in wrong + right)}
    blanks = [row for row in rows if row.record.kind in BLANK_KINDS and row.record.batch in jobs][:_MOST_ROWS]
    records = [row.record for row in wrong + right + blanks]
    everywhere = {record.source.sheet: terms for record in records}
    best, most = None, 0
    for trial in islice(_trials(terms), _MOST_TRIALS) if wrong else ():
        agree = [row.status is Status.AGREES for row in check_rows(records, trial.applied(everywhere)).rows]
        mended = [row for row, agrees in zip(wrong, agree, strict=False) if agrees]
        if len(mended) > most and all(agree[len(wrong) : len(wrong + right)]):
            best, most = (trial, mended), len(mended)
    return best


def _trials(terms: SheetTerms) -> Iterator[Trial]:
    """Each number alone, those with a unit first, and then each graticule with each filter."""
    settled = {*terms.settings.declared.declared(), *terms.stated.terms}
    settled.add("limit")  # it bears on no result
    settled |= {key for pair in DIAMETERS.items() if settled & set(pair) for key in pair}
    distinct = {each: term for each, term in reversed(terms.stated.possible) if each.key not in settled}
    singles = [Trial(terms.sheet, {each.key: term}, each.has_unit) for each, term in distinct.items()]
    with_units = [trial for trial in singles if trial.has_units]
    fields, filters = (
        [trial for trial in with_units if trial.terms.keys() & set(pair)] for pair in DIAMETERS.items()
    )
    yield from with_units
    yield from (Trial(terms.sheet, one.terms | other.terms, True) for one, other in product(fields, filters))
    yield from (trial for trial in singles if not trial.has_units)
