"""What a number in a sentence could state, by its size and unit alone. Only the arithmetic can confirm it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from conformance.lab.sample import MOST_ON_A_BLANK, NOMINAL_FILTERS, USUAL_SIZES
from conformance.lab.settings import USUAL_FIELDS, Blank
from conformance.lab.vocabulary import wording
from conformance.reading.words.figures import figures, label_of
from reference_impl.standards.niosh7400 import FIELD_AREA
from reference_impl.standards.rules import Lod

_UNITS = {
    "field_area": "mm2",
    "filter_area": "mm2",
    "graticule_diameter": "micrometre",
    "filter_diameter": "mm",
}
_NEVER_TERMS = "litre m3 cc minutes hours percent"


class Possible(NamedTuple):
    """A term that a number may be."""

    key: str
    value: Any
    has_unit: bool
    """It has the unit of such a term, beside it or in its label."""


def possible_terms(sentence: str) -> Iterator[Possible]:
    """Each area, diameter, blank and limit that the sentence's numbers could be."""
    for figure in figures(sentence):
        size, said = figure.value, wording(figure.unit or label_of(figure.before))
        if said.has("cc") and 0.001 <= size <= 0.05:
            yield Possible("reporting_limit", size, True)
        if figure.unit and said.has(_NEVER_TERMS):
            continue
        for key, unit in _UNITS.items():
            least, most = USUAL_SIZES[key]
            if least <= size <= most and size not in NOMINAL_FILTERS and (said.has(unit) or not figure.unit):
                yield Possible(key, size, said.has(unit))
        if 0 < size <= MOST_ON_A_BLANK and not said.has("micrometre"):
            fibers = size * FIELD_AREA * USUAL_FIELDS if said.has("mm2") else size
            yield Possible("blank_value", Blank(fibers, USUAL_FIELDS), said.has("blank"))
        if 2 <= size <= 40 and said.has("mm2 fibers"):
            yield Possible("lod", Lod(size) if said.has("mm2") else Lod(fibers=size), True)
