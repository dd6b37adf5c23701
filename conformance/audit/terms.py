"""The terms of each worksheet: an option, else the procedure file, else the sheet, else the method."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from conformance.audit.model import Comparison, TermInForce
from conformance.audit.places import place
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.methods import DEFAULT_METHOD
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.procedure_file import plain_value
from conformance.lab.settings import METHODS_OWN, Origin, Settings
from conformance.lab.statistics import Statistics
from conformance.lab.wording import term_in_words
from conformance.reading import Contents, Kind, Stated, Term
from reference_impl.standards.rules import Evidence

_SHEETS_OWN = {
    "blank_value": "a blank of {}",
    "clearance_limit": "a clearance limit of {:g} fibers/cc",
    "excursion_limit": "an excursion limit of {:g} fibers/cc",
    "purpose": "{} samples",
    "twa_basis": "a TWA over {}",
}
"""The terms that a sheet can state and a procedure can't, each with its phrase."""


class SheetTerms(NamedTuple):
    """What one worksheet is checked under."""

    sheet: str
    settings: Settings
    statistics: Statistics
    """Worksheets with equal terms share one."""
    stated: Stated

    @property
    def knows_method(self) -> bool:
        """False if the sheet cites a method that is not registered, or cites none and is not in English."""
        return self.settings.origin_of("method") is not METHODS_OWN or not _is_unfamiliar(self.stated)


def _is_unfamiliar(stated: Stated) -> bool:
    return "unknown_method" in stated.terms or stated.is_foreign


def origin_of(term: Term, sheet: str) -> Origin:
    """The line on which something is stated for this worksheet. That may be on a cover sheet."""
    cover = f"{printable(term.sheet, 31)}, " if term.sheet not in ("", sheet) else ""
    return Origin("sheet", cover + place(term.line, term.page), printable(term.text, 200))


def terms_by_sheet(given: Settings, contents: Contents) -> dict[str, SheetTerms]:
    """The worksheets with samples come first. One with only blanks is checked under the first one's terms."""
    with_samples = {record.source.sheet for record in contents.records if record.kind is Kind.SAMPLE}
    settings: dict[str, Settings] = {}
    for sheet in sorted(contents.stated, key=lambda name: name not in with_samples):
        is_own = sheet in with_samples or not settings
        own = _with_stated(given, contents.stated[sheet], sheet)
        settings[sheet] = own if is_own else next(iter(settings.values()))
    return _with_statistics(settings, contents.stated)


def with_more(
    terms: Mapping[str, SheetTerms], procedure: Procedure, origin: Origin | Mapping[str, Origin]
) -> dict[str, SheetTerms]:
    """The same terms, with what they leave open taken from the procedure."""
    settings = {sheet: each.settings.filled_from(procedure, origin) for sheet, each in terms.items()}
    return _with_statistics(settings, {sheet: each.stated for sheet, each in terms.items()})


def _with_statistics(settings: Mapping[str, Settings], stated: Mapping[str, Stated]) -> dict[str, SheetTerms]:
    terms = {}
    shared: list[Statistics] = []
    for sheet, own in settings.items():
        statistics = next((each for each in shared if _are_alike(each.settings, own)), None)
        if statistics is None:
            shared.append(statistics := Statistics(own))
        terms[sheet] = SheetTerms(sheet, own, statistics, stated[sheet])
    return terms


def _are_alike(one: Settings, other: Settings) -> bool:
    return (
        one.declared == other.declared and one.method == other.method and one.confidence == other.confidence
    )


def _with_stated(given: Settings, stated: Stated, sheet: str) -> Settings:
    origins = {key: origin_of(term, sheet) for key, term in stated.terms.items()}
    settings = given.filled_from(stated.procedure, origins)
    settings = replace(settings, confidence=given.confidence or stated.value("confidence"))
    if settings.origin_of("method") is not METHODS_OWN:
        return settings
    settings = settings.filled_from(Procedure(method=DEFAULT_METHOD.standard.id), METHODS_OWN)
    if not _is_unfamiliar(stated):
        return settings
    # The lab never claimed to follow the default method, so only arithmetic may make a row disagree.
    rules = dict(DEFAULT_METHOD.rules)
    advisory = {topic: rules[topic]._replace(evidence=Evidence.UNCONFIRMED) for topic in ("lod", "limits")}
    return replace(settings, method=replace(DEFAULT_METHOD, rules=rules | advisory))


def about_unknown_method(terms: SheetTerms) -> list[Finding]:
    """A warning if the sheet cites a method that is not registered, and nothing names another."""
    cited = terms.stated.terms.get("unknown_method")
    if cited is None or terms.settings.origin_of("method") is not METHODS_OWN:
        return []
    message = (
        f"The sheet cites {printable(str(cited.value), 60)} ({origin_of(cited, terms.sheet).place}), "
        "whose rules are not known here. The arithmetic is checked, and the rules of "
        f"{DEFAULT_METHOD.standard.title} only advise."
    )
    return [Finding(Severity.WARNING, "unknown-method", message)]


def terms_in_force(terms: SheetTerms, comparisons: list[Comparison]) -> list[TermInForce]:
    """Every value that the worksheet was checked with. The limit is that of most of the samples."""
    settings, declared = terms.settings, terms.settings.declared
    values: dict[str, Any] = {"method": settings.method.standard.id}
    for area, diameter in DIAMETERS.items():
        values |= {diameter: getattr(declared, diameter), area: settings.area(area)}
    values |= {
        "blank": "subtract" if settings.subtracts_blanks else "none",
        "lod": settings.lods[0] if settings.applies_lod else "none",
        "reporting_limit": settings.reporting_limit_in_force,
        "rounding": declared.rounding,
        "s": settings.method_s,
    }
    found = []
    for key, value in values.items():
        if value is not None:
            source, plain = DIAMETERS[key] if values.get(DIAMETERS.get(key, "")) else key, plain_value(value)
            found.append(TermInForce(key, plain, settings.origin_of(source), term_in_words(key, plain)))
    if usual := next((each for each in comparisons if each.limit), None):
        found.append(TermInForce("limit", usual.limit and usual.limit.value, usual.origin, str(usual)))
    for key, phrase in _SHEETS_OWN.items():
        if term := terms.stated.terms.get(key):
            value = term.value._asdict() if key == "blank_value" else term.value
            found.append(TermInForce(key, value, origin_of(term, terms.sheet), phrase.format(term.value)))
    return found
