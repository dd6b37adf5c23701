"""A lab's Sr for each range of count, as in "Sr: 0.35 for 5–20 fibers, 0.25 for >20–50"."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from conformance.lab.vocabulary import Wording, wording
from conformance.reading.words.figures import BAR, figures

_PLAUSIBLE_SR = (0.02, 1)
_WORD = re.compile(r"[^\W\d_]+")
_END = r"(?<![\w.])(?<!\d,)[1-9]\d{0,3}(?:[.,]\d)?(?![.,]?\d|\s*%)|(?<![\w.,])0(?![.,]?\d)"
_RANGE = re.compile(
    rf"(?:[>≥]=?\s*)?(?P<least>{_END})\s*[-–—~]\s*(?:[<≤]=?\s*)?(?P<most>{_END})"
    rf"|[<≤]=?\s*(?P<under>{_END})|[>≥]=?\s*(?P<over>{_END})|(?P<plus>{_END})\s*\+"
)
_SIGNS = {"through": "-", "above": ">", "below": "<", "than": ""}


class SrRange(NamedTuple):
    """The Sr that holds from one mean count to another."""

    least: float
    most: float
    sr: float
    is_density: bool
    """The ends are in fibers/mm², and not in fibers counted."""


class StatedSr(NamedTuple):
    """Two or more ranges, from the lowest up, with the places of the sentences that state them."""

    ranges: tuple[SrRange, ...]
    places: list[int]


def sr_by_range(sentences: Sequence[str]) -> Iterator[StatedSr]:
    """Each statement of Sr by range, in prose or as a small table, but for those between laboratories."""
    for passage in _passages(sentences):
        is_density = any(_said(text).has("mm2") and _ends_and_values(text)[0] for text in passage.values())
        ranges, places = [], []
        heads: list[tuple[float, float]] = []
        for place, text in passage.items():
            ends, values = _ends_and_values(text)
            heads = ends or heads  # a line of values may stand under a line of ranges
            if values and len(values) == len(heads):
                ranges += [SrRange(*each, sr, is_density) for each, sr in zip(heads, values, strict=True)]
                places.append(place)
                heads = [] if ends else heads
        if _form_a_scale([(each.least, each.most) for each in ranges]):
            yield StatedSr(tuple(sorted(set(ranges))), places)


def sr_table_height(rows: Iterable[Sequence[str]]) -> int:
    """How many of these rows, from the first, are a table of Sr by range. Any other number ends it."""
    texts: list[str] = []
    all_ends = []
    for row in rows:
        text = BAR.join(filter(None, row))
        if any(_is_another_number(cell) for cell in row):
            break
        ends, values = _ends_and_values(text)
        if not (ends or values) and (texts or not _said(text).has("precision")):
            break
        texts.append(text)
        all_ends += ends
    is_named = any(_said(text).has("precision") for text in texts[:2])
    return len(texts) if is_named and _form_a_scale(all_ends) else 0


def _is_another_number(cell: str) -> bool:
    return cell[:1].isdigit() and not any(_ends_and_values(cell))


def _form_a_scale(ends: Iterable[tuple[float, float]]) -> bool:
    """Whether two or more ranges follow one another, as samples called "1-2" and "1-3" do not."""
    scale = sorted(set(ends))
    return len(scale) > 1 and all(
        lower[0] < lower[1] <= upper[0] <= lower[1] + 1 for lower, upper in pairwise(scale)
    )


def _said(text: str) -> Wording:
    return wording(text, "recounts")


def _passages(sentences: Sequence[str]) -> Iterator[dict[int, str]]:
    """Each sentence that names Sr, with the neighbours that go on with its ranges and values, by place."""
    passage: dict[int, str] = {}
    is_between_labs = False
    for place, sentence in enumerate(sentences):
        if passage and not _goes_on(sentence):
            yield passage
            passage, is_between_labs = {}, False
        if not passage and _said(sentence).has("precision") and place:
            titles = [text for text in sentences[max(place - 2, 0) : place] if not _ends_and_values(text)[1]]
            is_between_labs = any(_said(title).has("between_labs") for title in titles)
            if sentences[place - 1] in titles:  # it may hold the ranges
                passage[place - 1] = sentences[place - 1]
        if passage or _said(sentence).has("precision"):
            passage[place], is_between_labs = _within_lab(sentence, is_between_labs)
    if passage:
        yield passage


def _goes_on(sentence: str) -> bool:
    ends, values = _ends_and_values(sentence)
    return bool(ends or values) or _said(sentence).has("precision")


def _within_lab(sentence: str, is_between_labs: bool) -> tuple[str, bool]:
    """The clauses that are not about other laboratories, and whether the sentence ends by being so."""
    kept = []
    for clause in sentence.split(", "):
        if _said(clause).has("between_labs within_lab recount"):
            is_between_labs = _said(clause).has("between_labs")
        if not is_between_labs:
            kept.append(clause)
    return ", ".join(kept), is_between_labs


def _ends_and_values(text: str) -> tuple[list[tuple[float, float]], list[float]]:
    """The ranges in a text, and the numbers that could be their Sr."""
    text = _WORD.sub(_as_sign, text)
    values = []
    for figure in figures(_RANGE.sub(" ; ", text)):
        is_percent = wording(figure.unit).has("percent")
        value = figure.value / 100 if is_percent else figure.value
        if _PLAUSIBLE_SR[0] <= value < _PLAUSIBLE_SR[1] and not wording(figure.unit).has("cc m3 litre mm2"):
            values.append(value)
    return list(map(_ends, _RANGE.finditer(text))), values


def _as_sign(word: re.Match[str]) -> str:
    """ "More than 20 to 50" becomes "> 20 - 50"."""
    said = _said(word[0])
    return next((sign for meaning, sign in _SIGNS.items() if said.has(meaning)), word[0])


def _ends(found: re.Match[str]) -> tuple[float, float]:
    least = found["least"] or found["over"] or found["plus"] or "0"
    most = found["most"] or found["under"] or "inf"
    return float(least.replace(",", ".")), float(most.replace(",", "."))
