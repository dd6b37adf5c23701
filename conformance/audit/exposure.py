"""Which exposure limit each sample is held against."""

import functools
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime

from conformance.audit.model import Comparison
from conformance.audit.shifts import date_of
from conformance.audit.terms import SheetTerms, origin_of
from conformance.lab.exposure_limits import exposure_limit, limit_on, named_limits
from conformance.lab.printed import Says
from conformance.lab.settings import METHODS_OWN, Origin, Settings
from conformance.reading import Purpose, Record, Verdict
from reference_impl.standards.exposure import ExposureLimit

_SPECIAL = (Purpose.CLEARANCE, Purpose.EXCURSION)
_OWN_COLUMN = Origin("sheet", "its own column")
_VERDICT_COLUMN = Origin("sheet", "the verdict's column")
# Only the EU's limit changes with the date, so the day comes before the month.
_DATE_STYLES = ("%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y", "%d-%m-%Y", "%d %b %Y", "%d %B %Y", "%m/%d/%Y")

_Found = tuple[ExposureLimit | None, Origin]


class SheetLimits:
    """The limits of one worksheet's rows."""

    def __init__(self, terms: SheetTerms) -> None:
        self._sheet, self._settings, self._stated = terms.sheet, terms.settings, terms.stated.terms
        self._knows_method = terms.knows_method
        origin = self._settings.origin_of("limit")
        self._given = (self._settings.exposure_limit, origin) if origin.kind in ("option", "file") else None
        self._comparison = functools.cache(self._compare)
        self._on_day = functools.cache(_on_day)

    def of(self, record: Record) -> Comparison:
        """The comparison for one row."""
        cell = record.exposure_limit
        is_number = cell and cell.says in (Says.NUMBER, Says.LESS_THAN) and cell.stored > 0
        in_verdict = record.verdicts[0].limit if len(record.verdicts) == 1 else None
        found = self._comparison(record.purpose, cell.stored if cell and is_number else None, in_verdict)
        return self._on_day(found, date_of(record)) if found.limit and found.limit.period else found

    def for_verdict(self, verdict: Verdict, record: Record) -> Comparison:
        """The comparison that a verdict on this row makes, which may name another limit than the row's."""
        own = self.of(record)
        if verdict.limit:
            return Comparison(
                _with_rules(verdict.limit, own.limit), _VERDICT_COLUMN, verdict.against or own.purpose
            )
        # "PEL" over a column of shift and short-term samples means the limit of each.
        is_general = verdict.against is Purpose.PERSONAL and (
            own.purpose is not Purpose.CLEARANCE or record.exposure_limit
        )
        is_same = is_general or verdict.against in (None, own.purpose)
        return own if is_same else self._comparison(verdict.against, None, None)

    def _compare(
        self, own_purpose: Purpose | None, cell: float | None, in_verdict: float | None
    ) -> Comparison:
        purpose = own_purpose or self._purpose_of_sheet()
        limit, origin = self._from_sheet(purpose)
        if cell:
            limit, origin = _with_rules(cell, limit), _OWN_COLUMN
        elif in_verdict and origin is METHODS_OWN:
            limit, origin = _with_rules(in_verdict, limit), _VERDICT_COLUMN
        if self._given is None:
            return Comparison(limit, origin, purpose, knows_method=self._knows_method)
        given, given_origin = self._given
        # A named limit is for one kind of sample, and a number is for all of them.
        if own_purpose and given.sample_type and Purpose.AREA not in (given.sample_type, own_purpose):
            companion = _companion(given, own_purpose)
            if companion is None:
                return Comparison(limit, origin, purpose)
            given = companion
        is_own = cell is not None or own_purpose is Purpose.EXCURSION
        return Comparison(given, given_origin, purpose, limit if is_own else None)

    def _purpose_of_sheet(self) -> Purpose | None:
        stated, named = self._stated, self._settings.exposure_limit.sample_type
        if named and named in _SPECIAL:
            return Purpose(named)
        if "purpose" in stated:
            return Purpose(stated["purpose"].value)
        return Purpose.CLEARANCE if "clearance_limit" in stated and "limit" not in stated else None

    def _from_sheet(self, purpose: Purpose | None) -> _Found:
        """The stated number, with the rules of the cited regulation if that sets the same one."""
        named, origin = self._named(purpose)
        own = self._stated.get(f"{purpose}_limit") if purpose in _SPECIAL else None
        general = self._stated.get("limit")
        if own is None and general and not isinstance(general.value, str) and _suits(general.value, purpose):
            own = general
        return (_with_rules(own.value, named), origin_of(own, self._sheet)) if own else (named, origin)

    def _named(self, purpose: Purpose | None) -> _Found:
        for term in filter(None, map(self._stated.get, ("limit", "regulation"))):
            if isinstance(term.value, str):
                cited = exposure_limit(term.value)
                is_general = cited.sample_type == Purpose.AREA or purpose is None
                if limit := cited if is_general else _companion(cited, purpose or Purpose.PERSONAL):
                    return limit, origin_of(term, self._sheet)
        standard = self._settings.method.standard
        if purpose and purpose in _SPECIAL:
            return standard.limit_for(purpose), METHODS_OWN
        return standard.limit_for(Purpose.PERSONAL) or ExposureLimit(Settings.limit), METHODS_OWN


def _suits(general: float, purpose: Purpose | None) -> bool:
    """Whether a limit with no stated purpose can be meant for this one. A note on the 8-hour limit is not."""
    if purpose is Purpose.CLEARANCE:
        return general < Settings.limit
    return purpose is not Purpose.EXCURSION or general > Settings.limit


def _with_rules(value: float, named: ExposureLimit | None) -> ExposureLimit:
    return named if named and named.is_equal(value) else ExposureLimit(value)


def _companion(limit: ExposureLimit, purpose: Purpose) -> ExposureLimit | None:
    """The limit that the same regulation sets for this kind of sample."""
    wanted = Purpose.PERSONAL if purpose is Purpose.AREA else purpose
    same_source = (each for each in (limit, *named_limits()) if each.source == limit.source)
    return next((each for each in same_source if each.sample_type == wanted), None)


def _on_day(comparison: Comparison, text: str) -> Comparison:
    limit = comparison.limit and limit_on(comparison.limit, _day(text))
    return comparison if limit == comparison.limit else replace(comparison, limit=limit)


def _day(text: str) -> date | None:
    for style in _DATE_STYLES:
        with suppress(ValueError):
            return datetime.strptime(text, style).date()
    return None
