"""The terms that a sheet states once, above or below its table."""

import functools
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from conformance.lab.counting import pooled
from conformance.lab.exposure_limits import exposure_limit
from conformance.lab.procedure import DIAMETERS, Procedure, area_from
from conformance.lab.sample import AREA_RANGES as AREA_RANGES
from conformance.lab.settings import USUAL_FIELDS, Blank
from conformance.lab.vocabulary import wording
from conformance.reading.prose.passages import passages
from conformance.reading.tables.layout import has_number
from conformance.reading.tables.lines import OtherLine
from conformance.reading.words.claims import Purpose
from conformance.reading.words.figures import sentences
from conformance.reading.words.headings import role_of
from conformance.reading.words.loose_numbers import Possible, possible_terms, speaks_of_areas
from conformance.reading.words.roles import AREA_ROLES
from conformance.reading.words.sr_ranges import sr_by_range
from conformance.reading.words.stated_numbers import Statement
from conformance.reading.words.statements import statements
from conformance.sheets import DoubtfulCell
from reference_impl.standards import STANDARDS

MOST_LINES = 5000
"""Past so many different titles and footnotes, the rest are not searched for terms."""
_MOST_POSSIBLE = 200
_SAME_AREA = 0.02
_SAME_LOD = 0.05
_FORMULA = re.compile(r"(?: [x/]|[×*÷]) ?\([^)]*[x×*+][^)]*\)")
_WITH_FORMULAS = {"lod": "detection quantification", "limits": "confidence"}


class Term(NamedTuple):
    """One thing that a sheet states about how its results were got, and where."""

    value: Any
    line: int
    page: int
    text: str
    sheet: str = ""
    """The worksheet, which may be a cover that has no table."""


@dataclass
class Stated:
    """What the lines around a table state."""

    terms: dict[str, Term] = field(default_factory=dict)
    """By key. These are keys of a procedure, and have its values:

        method, field_area, graticule_diameter, filter_area, filter_diameter, blank, lod, reporting_limit, s,
        limit (the general or 8-hour limit in fibers/cc, or the name of a regulation)

    These are not:

        edition          text, such as "Issue 3"
        unknown_method   text that cites a method which is not registered
        blank_value      a `Blank`
        regulation       the name of an exposure limit, also where `limit` is a number
        clearance_limit, excursion_limit   in fibers/cc
        purpose          a `Purpose`, for rows that have none of their own
        confidence       as 0.95
        twa_basis        "sampled time" or "8 hours"
        recount_sr       a tuple of `SrRange`
    """
    conflicts: dict[str, list[Term]] = field(default_factory=dict)
    """The terms that are stated in two ways, and so are not used."""
    possible: list[tuple[Possible, Term]] = field(default_factory=list)
    """The numbers that could be terms, though no known words say so."""
    formulas: dict[str, Term] = field(default_factory=dict)
    """The lab's own formulas for its "lod" or its confidence "limits". They are found, and not followed."""
    is_foreign: bool = False
    """The headings are not English, so the default method and its rules may not be the lab's."""

    @property
    def procedure(self) -> Procedure:
        """The terms that are keys of a procedure."""
        keys = {each.name for each in fields(Procedure)}
        return Procedure(**{key: term.value for key, term in self.terms.items() if key in keys})

    @property
    def areas(self) -> dict[str, tuple[float, int]]:
        """Each area in mm² that is stated, perhaps as a diameter, with its line."""
        procedure = self.procedure
        return {
            key: (area, (self.terms.get(key) or self.terms[diameter]).line)
            for key, diameter in DIAMETERS.items()
            if (area := procedure.declared_area(key))
        }

    @property
    def possible_areas(self) -> dict[str, list[float]]:
        """Each area in force, then a few that the sheet may state, and the usual one."""
        areas = {key: [self.procedure.area(key)] for key in DIAMETERS}
        for key, diameter in DIAMETERS.items():
            for each, _ in () if key in self.areas else self.possible:
                if each.has_unit and each.key in (key, diameter):
                    areas[key].append(each.value if each.key == key else area_from(diameter, each.value))
        return {key: list(dict.fromkeys([*each[:4], Procedure().area(key)])) for key, each in areas.items()}

    @property
    def possible_limits(self) -> dict[float, Term]:
        """The round concentrations that may be the exposure limit."""
        taken = self.value("reporting_limit")
        return {
            each.value: term
            for each, term in self.possible
            if each.key == "limit"
            and each.value != taken
            and not wording(term.text).has("detection quantification action")
        }

    def take_only_limit(self) -> None:
        """Where no known words state a limit and no default serves, take the one number that may be it."""
        is_stated = self.terms.keys() & {"limit", "clearance_limit", "excursion_limit", "regulation"}
        needs_one = self.is_foreign or self.value("purpose") is Purpose.CLEARANCE
        if needs_one and not is_stated and len(self.possible_limits) == 1:
            (self.terms["limit"],) = self.possible_limits.values()

    def over(self, other: "Stated") -> "Stated":
        """These terms, with what they leave open taken from the other's."""
        settled = {*self.terms, *self.conflicts}
        for pair in DIAMETERS.items():
            settled |= set(pair) if settled & set(pair) else set()
        terms = {key: term for key, term in other.terms.items() if key not in settled}
        conflicts = {key: each for key, each in other.conflicts.items() if key not in settled}
        possible, formulas = self.possible + other.possible, other.formulas | self.formulas
        return Stated(self.terms | terms, self.conflicts | conflicts, possible, formulas)

    def value(self, key: str) -> Any:
        """A term's value; None if it is not stated."""
        return self.terms[key].value if key in self.terms else None


Candidates = dict[str, list[Term]]


def read_stated(lines: Iterable[OtherLine]) -> Stated:
    """Statements such as "Graticule area: 0.00785 mm²" and "Results are not blank corrected"."""
    found: Candidates = defaultdict(list)
    seen: set[str] = set()
    stated = Stated()
    visible = passages(line for line in lines if not line.hidden)
    for other, cells in _labelled(visible):
        for sentence in sentences(cells):
            if sentence not in seen and len(seen) < MOST_LINES:
                seen.add(sentence)
                for key, value in _statements(sentence):
                    found[key].append(Term(value, other.line, other.page, sentence, other.sheet))
                for key, meanings in _WITH_FORMULAS.items() if _FORMULA.search(sentence) else ():
                    if wording(sentence).has(meanings):
                        stated.formulas[key] = Term(None, other.line, other.page, sentence, other.sheet)
    _add_recount_sr(found, visible[:MOST_LINES])
    for at, other in enumerate(visible[:MOST_LINES]):
        # Even a cell whose column is in doubt will do here, since the arithmetic must confirm it.
        for sentence in sentences(other.cells) if len(stated.possible) < _MOST_POSSIBLE else ():
            is_of_areas = any(speaks_of_areas(each.text) for each in visible[max(at - 1, 0) : at + 2])
            place = other.line, other.page, sentence, other.sheet
            stated.possible += [
                (each, Term(each.value, *place)) for each in possible_terms(sentence, is_of_areas)
            ]
    for settle in (_settle_method, _settle_areas, _settle_lod, _settle_blank, _settle_limits):
        settle(found)
    for key, terms in found.items():
        if len(distinct := {term.value: term for term in reversed(terms)}) == 1:
            stated.terms[key] = terms[0]
        elif distinct:
            stated.conflicts[key] = sorted(distinct.values(), key=lambda term: term.line)
    if "blank_value" in stated.conflicts:  # they may be the job's several blanks
        terms = found["blank_value"]
        mean = pooled([term.value for term in terms])
        text = " and ".join(term.text for term in terms)
        stated.possible.append(
            (Possible("blank_value", mean, True), terms[0]._replace(value=mean, text=text))
        )
    return stated


def _add_recount_sr(found: Candidates, lines: list[OtherLine]) -> None:
    """The Sr of one range of count is not the s of the confidence limits."""
    said = [(line, sentence) for line in lines for sentence in sentences(line.cells)]
    for ranges, places in sr_by_range([sentence for _, sentence in said]):
        first, text = said[places[0]]
        found["recount_sr"].append(Term(ranges, first.line, first.page, text, first.sheet))
        taken = {(said[place][0].line, each.sr) for place in places for each in ranges}
        found["s"] = [term for term in found["s"] if (term.line, term.value) not in taken]


@functools.lru_cache(maxsize=1024)
def _statements(sentence: str) -> tuple[Statement, ...]:
    return tuple(statements(sentence))


def _labelled(lines: list[OtherLine]) -> Iterator[tuple[OtherLine, list[str]]]:
    """Each line's cells, with labels paired with values below them."""
    at = 0
    while at < len(lines):
        first, cells = lines[at], [c for c in lines[at].cells if c and not isinstance(c, DoubtfulCell)]
        at += 1
        if (
            at < len(lines)
            and are_labels_over_values(first.cells, lines[at].cells)
            and not _heads_a_list(lines[at - 1 : at + 2])
        ):
            pairs = zip(first.cells, lines[at].cells, strict=False)
            yield from (
                (lines[at], [label, value])
                for label, value in pairs
                if value and not isinstance(value, DoubtfulCell)
            )
            at += 1
        elif any(role_of(heading) in AREA_ROLES for heading in first.headings) and has_number(cells):
            yield from _by_heading(first)
        else:
            yield first, cells


def _heads_a_list(lines: list[OtherLine]) -> bool:
    return (
        len(lines) > 2
        and lines[0].headings != lines[2].headings
        and any(role_of(each) in AREA_ROLES for each in lines[2].headings)
    )


def _by_heading(line: OtherLine) -> Iterator[tuple[OtherLine, list[str]]]:
    """A row of a list of microscopes or filters. Its name goes with each of its areas."""
    for heading, cell in zip(line.headings[1:], line.cells[1:], strict=False):
        if role_of(heading) in AREA_ROLES:
            yield line, [f"{line.cells[0]}, {heading}", cell]


def are_labels_over_values(upper: list[str], lower: list[str]) -> bool:
    """Whether one line holds only labels, and the next their values."""
    labels = [index for index, cell in enumerate(upper) if cell]
    values = [index for index, cell in enumerate(lower) if cell]
    if len(labels) < 2 or labels[:1] != values[:1] or not set(values) <= set(labels):
        return False
    if any(upper[index][0].isdigit() for index in labels) or lower[values[0]].endswith(":"):
        return False
    # In "Client | Acme" over "Field area | 0.00785", each line has its own label.
    first = wording(lower[values[0]])
    has_own_label = first.has(
        "area diameter limit blank method precision twa volume fibers fields"
    ) and not has_number([lower[values[0]]])
    return not has_own_label and any(lower[index].lstrip("<")[:1].isdigit() for index in values)


def _settle_method(found: Candidates) -> None:
    """A method that is named again without its edition is still that edition."""
    editions = {STANDARDS[term.value].edition_of for term in found["method"]}
    found["method"] = [term for term in found["method"] if term.value not in editions]
    if found["method"]:
        found.pop("unknown_method", None)
    found["unknown_method"], found["edition"] = found["unknown_method"][:1], found["edition"][:1]


def _settle_areas(found: Candidates) -> None:
    """An area and its diameter are one term. The area is kept, since it is what a formula is given."""
    for key, diameter in DIAMETERS.items():
        if found[key]:
            as_areas = [
                term._replace(value=area_from(diameter, term.value)) for term in found.pop(diameter, [])
            ]
            found[key] += [
                t for t in as_areas if not math.isclose(t.value, found[key][0].value, rel_tol=_SAME_AREA)
            ]


def _settle_lod(found: Candidates) -> None:
    """What is printed as "less than" follows the reporting limit, where there is one besides the LOD."""
    lods = found.pop("reporting_lod", None) or found["lod"]
    densities = [term.value.density_in(float(USUAL_FIELDS), _field_area(found)) for term in lods]
    is_one = all(math.isclose(each, densities[0], rel_tol=_SAME_LOD) for each in densities)
    found["lod"] = lods[:1] if is_one else lods
    in_air = found.pop("lod_in_air", [])
    found["reporting_limit"] = found["reporting_limit"] or ([] if lods else in_air)


def _field_area(found: Candidates) -> float:
    stated = {
        key: found[key][0].value for key in ("method", "field_area", "graticule_diameter") if found.get(key)
    }
    return Procedure(**stated).area("field_area")


def _settle_blank(found: Candidates) -> None:
    counted = found.pop("blank_fields", [])
    for index, term in enumerate(found.pop("blank_fibers", [])):
        in_fields = counted[min(index, len(counted) - 1)].value if counted else USUAL_FIELDS
        found["blank_value"].append(term._replace(value=Blank(term.value, in_fields)))
    densities = found.pop("blank_density", [])
    per_density = _field_area(found) * USUAL_FIELDS
    values = found["blank_value"] or [
        t._replace(value=Blank(t.value * per_density, USUAL_FIELDS)) for t in densities
    ]
    found["blank_value"] = [term for term in values if wording(term.text).has("mean")] or values


def _settle_limits(found: Candidates) -> None:
    """A sheet that gives a clearance level and no other limit is about a clearance."""
    general = found.pop("any_limit", [])
    is_clearance = {term.value for term in found["purpose"]} == {Purpose.CLEARANCE}
    if not found[key := "clearance_limit" if is_clearance else "limit"]:
        found[key] = general
    by_type: Candidates = defaultdict(list)
    for term in found["regulation"]:
        by_type[exposure_limit(term.value).sample_type or Purpose.PERSONAL].append(term)
    for_shift, for_clearance = (
        found["limit"] or by_type[Purpose.PERSONAL],
        found["clearance_limit"] or by_type[Purpose.CLEARANCE],
    )
    if for_clearance and not (for_shift or found["purpose"] or found["excursion_limit"]):
        found["purpose"], is_clearance = [for_clearance[0]._replace(value=Purpose.CLEARANCE)], True
    found["regulation"] = (
        by_type[Purpose.CLEARANCE if is_clearance else Purpose.PERSONAL] or found["regulation"][:1]
    )
    if not is_clearance:
        found["limit"] = for_shift
