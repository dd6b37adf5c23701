"""What a number in a sentence could state, by its size and unit alone. Only the arithmetic can confirm it."""

import re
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
_FIELD_AREA = re.compile(r"\b0[.,]00[78]\d\d")
_NEVER_TERMS = "litre m3 cc minutes hours percent"


class Possible(NamedTuple):
    """A term that a number may be."""

    key: str
    value: Any
    has_unit: bool
    """It has the unit of such a term, beside it or in its label."""


def speaks_of_areas(text: str) -> bool:
    """Nothing but a graticule's area looks like 0.00785, so it shows what the numbers near it are."""
    return _FIELD_AREA.search(text) is not None


def possible_terms(sentence: str, is_of_areas: bool) -> Iterator[Possible]:
    """Each area, diameter, blank and limit that the sentence's numbers could be."""
    for figure in figures(sentence):
        size, said = figure.value, wording(figure.unit or label_of(figure.before))
        if wording(figure.unit or f"{label_of(figure.before)[-12:]} {figure.after[:14]}").has("cc"):
            if 0.001 <= size <= 0.05:
                yield Possible("reporting_limit", size, True)
            if 0.002 <= size <= 2 and len(f"{size:g}".strip("0.")) == 1 and figure.text[0].isdigit():
                yield Possible("limit", size, True)
        if figure.unit and said.has(_NEVER_TERMS):
            continue
        for key, unit in _UNITS.items():
            least, most = USUAL_SIZES[key]
            if least <= size <= most and size not in NOMINAL_FILTERS and (said.has(unit) or not figure.unit):
                yield Possible(key, size, said.has(unit) or (is_of_areas and unit == "mm2"))
        if 0 < size <= MOST_ON_A_BLANK and not said.has("micrometre"):
            fibers = size * FIELD_AREA * USUAL_FIELDS if said.has("mm2") else size
            yield Possible("blank_value", Blank(fibers, USUAL_FIELDS), said.has("blank"))
        if 2 <= size <= 40 and said.has("mm2 fibers"):
            yield Possible("lod", Lod(size) if said.has("mm2") else Lod(fibers=size), True)
