"""What one sentence of a title or a footnote states about how the results were got."""

import re
from collections.abc import Iterator
from itertools import pairwise

from conformance.lab.cited import limits_cited_in, standards_cited_in
from conformance.lab.vocabulary import Wording, wording, words
from conformance.reading.words.claims import Purpose
from conformance.reading.words.figures import BAR, figures
from conformance.reading.words.labels import names_twa
from conformance.reading.words.stated_numbers import Statement, stated_by_numbers

SAMPLED_TIME, WHOLE_SHIFT = "sampled time", "8 hours"

# A formula also holds volumes, times and factors, so only numbers near the usual ones are taken from it.
_IN_A_FORMULA = {"field_area": (0.006, 0.0095), "filter_area": (300, 900)}
_SQUARED = {"graticule_diameter": (90, 110), "filter_diameter": (18, 35)}
_OPERATOR = re.compile(r"[×*÷·]|\bx\b|\dx|x\d|\d ?/|/ ?[(\d]")
_SQUARE = re.compile(r"(?<![\w.,])(\d+(?:[.,]\d+)?)(?:²|\^2)")
_HOURS = re.compile(r"\b([48]) ?h(?:ours?|rs?)?\b")
_YEAR = re.compile(r"(?<=[(:]) ?((?:19|20)\d\d)\b(?![-/.]\d)")
_METHOD_CODE = re.compile(r"\b[A-Z]{2,}(?:[ /:-]+[A-Z]+)*[ :-]+\d[\w/.:-]*\w")
_LONGEST_TITLE_IN_WORDS = 12


def statements(sentence: str) -> Iterator[Statement]:
    """All that a sentence states."""
    said = wording(sentence)
    found = list(stated_by_numbers(sentence))
    yield from found
    yield from _formula(sentence)
    yield from _citations(sentence, said)
    if said.has("blank", "gross") and not said.has("if corrected"):
        yield "blank", "none"  # "uncorrected for blanks"
    elif said.has("blank", "corrected") and not said.has("if"):
        yield from _blank_practice(sentence, has_value=any(key.startswith("blank") for key, _ in found))
    # What a TWA's own line says of its time holds for that TWA alone.
    for cell in () if re.search(r"\d[.,]\d", sentence) else sentence.split(BAR):
        if names_twa(cell) and (basis := twa_basis(wording(cell))):
            yield "twa_basis", basis
    if not any(key.endswith("limit") for key, _ in found):
        yield from (("purpose", purpose) for cell in sentence.split(BAR) for purpose in _purposes(cell))


def _purposes(text: str) -> Iterator[Purpose]:
    """What a title says that the samples are for. A long sentence of small print may mention anything."""
    said = wording(text)
    if said.has("if shift_limit"):
        return
    if text.endswith(".") and len(said.words) > _LONGEST_TITLE_IN_WORDS:
        return
    if said.has("clearance") and not said.denies("clearance"):
        yield Purpose.CLEARANCE
    if said.has("personal", "sample sampling monitoring") and not said.has("stationary ambient limit"):
        yield Purpose.PERSONAL


def twa_basis(said: Wording) -> str | None:
    """The time that a TWA is said to be over. A word on the time that was not sampled means 8 hours."""
    sampled = said.has("sampled_time") and not said.denies("sampled_time")
    shift = said.has("whole_shift unsampled") and not said.denies("whole_shift")
    if said.has("limit") or sampled == shift:
        return None
    return SAMPLED_TIME if sampled else WHOLE_SHIFT


def period_in(label: str) -> int | None:
    """The minutes of a "4-hour TWA" or an "8h TWA"."""
    hours = set(_HOURS.findall(words(label)))
    return 60 * int(hours.pop()) if len(hours) == 1 else None


def _formula(sentence: str) -> Iterator[Statement]:
    """The areas or diameters that are typed into a printed formula."""
    formula = sentence.partition("=")[2] or (sentence if wording(sentence).has("fibers", "fields") else "")
    if not _OPERATOR.search(formula) or ("=" not in sentence and not re.search(r"[×*]| x ", formula)):
        return
    squared = [float(number.replace(",", ".")) for number in _SQUARE.findall(formula)]
    plain = [
        figure.value
        for figure in figures(re.sub(r"[/*]", " × ", _SQUARE.sub("", formula)))
        if figure.value != 480
    ]
    for ranges, numbers in ((_SQUARED, squared), (_IN_A_FORMULA, plain)):
        for key, (least, most) in ranges.items():
            yield from ((key, number) for number in numbers if least <= number <= most)


def _blank_practice(sentence: str, has_value: bool) -> Iterator[Statement]:
    part = next(
        (
            part
            for part in re.split(r", |(?<!:) \| (?=\D+ \| )", sentence)
            if wording(part).has("blank", "corrected")
        ),
        sentence,
    )
    said = wording(part)
    if (
        said.has("lab")
        and not said.has("on_site")
        and any(word.means("lab") and word.means("blank") for word in said.words)
    ):
        return
    at = max(index for index, word in enumerate(said.words) if word.means("blank corrected"))
    answer = [word for word in said.words[at + 1 :] if not word.means("filler")][:1]
    if said.denies("corrected") or said.denies("blank") or any(word.means("not nothing") for word in answer):
        yield "blank", "none"
    elif has_value or not said.only("blank correction"):
        yield "blank", "subtract"


def _citations(sentence: str, said: Wording) -> Iterator[Statement]:
    standards = standards_cited_in(sentence)
    yield from (("method", standard.id) for standard in standards)
    if standards and (edition := _edition(sentence, said)):
        yield "edition", edition
    for code in () if standards else _METHOD_CODE.findall(sentence):
        if wording(code).words[0].means("issuer") and not wording(code).has("not_a_method"):
            yield "unknown_method", code
    # "OSHA" in the name of a method cites no limit.
    if not standards or said.has("limit clearance"):
        yield from (("regulation", limit.name) for limit in limits_cited_in(sentence))


def _edition(sentence: str, said: Wording) -> str:
    found = [word for word in said.words if not word.means("name")]
    for first, second in pairwise(found):
        if (first.means("edition") and second.means("number")) or (
            first.means("ordinal") and second.means("edition")
        ):
            return f"{first.text} {second.text}".capitalize()
    year = _YEAR.search(sentence)
    return year[1] if year else ""
