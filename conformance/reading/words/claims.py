"""What a sheet tells its client besides each sample's result."""

import functools
import re
from typing import NamedTuple

from conformance.lab.cited import limits_cited_in
from conformance.lab.printed import Value, says_nothing
from conformance.lab.vocabulary import Wording, wording
from conformance.reading.words.figures import Figure, figures
from conformance.reading.words.headings import SENSE
from conformance.sheets import DoubtfulCell
from reference_impl.standards.exposure import SampleType

_IN_A_VERDICT = (
    f"{SENSE} not all limit exposure excursion clearance twa whole_shift number result verdict status sample"
    " concentration fibers fiber_symbol cc m3 litre monitoring stationary reported personal remaining"
)
_ABOUT_THE_FILTER = "detection reporting not_detected blank recount filter_state"
_MOST_NAMES_OF_LIMITS = 2


Purpose = SampleType
"""Why a sample was taken, which decides the limit that it is held against."""

# The first that is named decides, since an excursion sample is a personal one too.
_PURPOSES = (
    (Purpose.EXCURSION, "excursion"),
    (Purpose.CLEARANCE, "clearance"),
    (Purpose.PERSONAL, "personal"),
)


class Verdict(NamedTuple):
    """A printed comparison with a limit, such as "Pass", or "No" under "Exceeds PEL?"."""

    text: str
    complies: bool | None
    """None if the words say neither, so that the claim can't be checked."""
    heading: str = ""
    limit: float | None = None
    """In fibers/cc, if the heading or the cell gives the number."""
    against: Purpose | None = None
    """The kind of limit that is named: PERSONAL for "PEL" or "control limit", EXCURSION for "STEL"."""
    of_twa: bool = False
    """It says that it is about the TWA, or stands in a TWA line."""
    is_loose: bool = False
    """It has unknown words, which may narrow it to some of the samples."""


class FieldCounts(NamedTuple):
    """The counts of single fields, and the totals printed for them."""

    counts: tuple[Value, ...]
    """One for each field that was counted. An unreadable one is kept."""
    total: Value | None
    fields: Value | None


@functools.lru_cache(maxsize=4096)
def purpose_in(text: str, is_type: bool = False) -> Purpose | None:
    """The purpose that a name or a description gives. In a column of types, initials count too."""
    said = wording(text)
    for purpose, meaning in _PURPOSES:
        if said.has(meaning) or (
            is_type and said.has(f"{meaning}_code") and said.only(f"{meaning}_code sample")
        ):
            return purpose
    return Purpose.AREA if said.has("ambient") or names_stationary(text, is_type) else None


def names_stationary(text: str, is_type: bool) -> bool:
    """Whether it says "area sample". In "north work area", the word is only a place."""
    said = wording(text)
    if is_type:
        return said.has("stationary") or (said.has("stationary_code") and len(said.words) == 1)
    return said.has("stationary") and (said.has("sample monitoring") or said.only("stationary number"))


def limit_purpose(said: Wording) -> Purpose | None:
    """The kind of sample that a named limit is for."""
    named = [purpose for purpose, meaning in _PURPOSES[:2] if said.has(meaning)]
    if said.has("whole_shift") or (said.has("twa shift_limit") and not named):
        named.append(Purpose.PERSONAL)
    return named[0] if len(named) == 1 else None


def in_air(figure: Figure) -> float | None:
    """A figure in fibers/cc, if it has a unit of concentration or none at all."""
    unit = figure.unit_of("concentration")
    if figure.unit and not (unit and wording(figure.unit).has("fibers fiber_symbol concentration per")):
        return None
    return figure.value * (unit.scale if unit else 1)


def sense_of(said: Wording) -> bool | None:
    """Whether the words say "complies" or "exceeds"; None if they say neither, or both."""
    good, bad = said.has("passes below"), said.has("fails above")
    if said.has("passes", "fails") or good == bad:
        return None
    meanings = "passes below" if good else "fails above"
    return good != said.denies(meanings)


@functools.lru_cache(maxsize=4096)
def is_verdict(text: str) -> bool:
    """Whether a text is a verdict and nothing else. "Below the PEL" is one, and "Pump failed" is not."""
    said = wording(text)
    if said.has("detection reporting quantification", "limit") or not said.has(SENSE):
        return False
    if not any(word.means(SENSE) and word.text.isalpha() for word in said.words) and not said.has(
        "limit excursion passes fails"
    ):
        return False  # "<0.01" is a result
    unknown = [word for word in said.words if not word.means(f"{_IN_A_VERDICT} filler")]
    return not unknown or (len(unknown) <= _MOST_NAMES_OF_LIMITS and bool(limits_cited_in(text)))


def is_answer(cell: str) -> bool:
    """Whether a cell is a yes or a no."""
    said = wording(cell)
    return len(said.words) == 1 and said.has("yes no")


def read_verdict(cell: str, heading: str) -> Verdict | None:
    """What a cell under this heading claims; None if it claims nothing."""
    if says_nothing(cell):
        return None
    if not is_verdict(cell) and type(cell) is str:  # it may be given in two languages
        cell = next(filter(is_verdict, re.split(r"\n| / ", cell)), cell)
    said, asked = wording(cell), wording(heading)
    if isinstance(cell, DoubtfulCell):
        complies = None
    elif is_answer(cell):
        # "Clearance?" asks whether it was given.
        sense = sense_of(asked) if asked.has(SENSE) else asked.has("clearance compliance") or None
        complies = None if sense is None else sense == said.has("yes")
    elif said.only("weak_pass weak_fail") and len(said.words) == 1 and said.has("weak_pass weak_fail"):
        complies = said.has("weak_pass")
    elif is_verdict(cell):
        complies = sense_of(said)
    elif asked.meanings and not asked.has("comment") and not said.has(_ABOUT_THE_FILTER):
        complies = None
    else:
        return None  # a remark
    both = f"{heading} | {cell}"
    limit = limit_in(both)
    if wording(both).has("action") and limit is None:
        complies = None  # no one knows this level but the lab
    cited = {each.sample_type for each in limits_cited_in(both)}
    against = limit_purpose(said) or limit_purpose(asked) or (cited.pop() if len(cited) == 1 else None)
    return Verdict(str(cell), complies, heading, limit, against, wording(both).has("twa"))


def limit_in(text: str) -> float | None:
    """The number of the limit that a verdict or its heading names, in fibers/cc."""
    values = {
        in_air(figure) for figure in figures(text) if figure.unit or figure.value < 1 or "." in figure.text
    }
    limits = {value for value in values if value and value <= 10}
    return limits.pop() if len(limits) == 1 else None
