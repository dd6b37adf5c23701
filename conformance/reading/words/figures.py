"""The numbers in a line of text, each with the words before it and the unit after it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from conformance.lab.units import Unit, unit_in
from conformance.lab.vocabulary import wording
from conformance.sheets import NotANumber, printed_number

_LONGEST_LINE = 2000
_LONGEST_UNIT_IN_WORDS = 8
_UNIT_WORDS = "fibers fiber_symbol fields per number cc m3 litre mm mm2 cm micrometre minutes hours percent"
# Not the end of a name such as "W1" or "A-1", nor part of a date, a time or a citation.
_NUMBER = re.compile(
    r"(?<![^\W_])(?<![\^.])(?<!\w-)(?<!\d[,:/])(?P<sign>[<≤] *)?"
    r"(?P<number>(?:\d{1,3}(?:[., ]000)+(?!\d)|\d+(?:[.,]\d+)?|\.\d+)(?:[eE]-\d\d?)?)(?![\d.,:-]?\d)"
)
_WIDE_FORM = re.compile("[\u3380-\u33ff\uff01-\uff5e]")
_IDEOGRAPHS = re.compile("[\u2e80-\u30ff\u3400-\ud7af]+")
_UNTICKED = re.compile(r"(?:[☐□○]|\[ \])[^☐□○☒☑■●\[|]*|[☒☑■●]|\[[xX]\]")
"""A choice that is not ticked, and the box of one that is."""
_TIMES = re.compile(r"(?<=[\d)])x|\bx(?=[\d(])")
_TOKEN = re.compile(r"[ -]*(?:[^\W\d_]+\.?(?:\^?[23])?|\d+(?![.,]?\d)|[/%])")
# A short word with a capital, as in "No." or "Conc.", is an abbreviation and ends no sentence.
_SENTENCE_END = re.compile(
    r"(?<!\b[A-Z])(?<!\b[A-Z][a-z])(?<!\b[A-Z][a-z]{2})(?<!\bConc)[.!]\s+(?=[A-ZÀ-Þ(*])"
    r"|(?<=[a-z]{5})\. (?=\d)|; |;$"
)
BAR = " | "
"""Stands between the cells of a line."""


class Figure(NamedTuple):
    """A number in a sentence."""

    value: float
    text: str
    """As printed, with any "<"."""
    before: str
    """The text since the figure before it."""
    unit: str
    after: str
    """The rest of the sentence."""

    def unit_of(self, quantity: str) -> Unit | None:
        """Its own unit, or else the one in its label, as in "Area (mm²): 385"."""
        return unit_in(self.unit or label_of(self.before), quantity)


def sentences(cells: Sequence[str]) -> list[str]:
    """A line's sentences. A label and its value stay together, though they are two cells."""
    text = BAR.join(" ".join(cell.split()) for cell in cells if cell)[:_LONGEST_LINE]
    text = _UNTICKED.sub("", text)
    return [sentence for sentence in _SENTENCE_END.split(text) if sentence.strip()]


def label_of(text: str) -> str:
    """The last cell of a text, with the one before it if it is only a unit or a sign."""
    *earlier, last = text.rstrip(" |").split(BAR)
    return (
        f"{earlier[-1]} {last}"
        if earlier and wording(last).only(f"{_UNIT_WORDS} below") and not wording(last).has("fields")
        else last
    )


def figures(sentence: str) -> Iterator[Figure]:
    """Each number that is not part of a unit, as the 100 of "fibers/100 fields" is."""
    text, start = _TIMES.sub(" × ", _spaced(sentence)), 0
    for match in _NUMBER.finditer(text):
        if match.start() < start:
            continue
        before, rest = text[start : match.start()], text[match.end() :]
        unit = _leading_unit(rest)
        if wording(unit).has("fields") and any(word.means("per") for word in wording(before).words[-1:]):
            continue
        try:
            value = _value(match["number"])
        except NotANumber:
            continue
        start = match.end() + len(unit)
        yield Figure(value, match[0], before, unit.strip(" |-"), text[start:])


def _spaced(text: str) -> str:
    """East Asian text has no spaces around its numbers, and has signs of its own for digits and units."""
    if text.isascii():
        return text
    text = _WIDE_FORM.sub(lambda sign: unicodedata.normalize("NFKC", sign[0]), text)
    return _IDEOGRAPHS.sub(r" \g<0> ", text)


def _value(number: str) -> float:
    """A comma is a decimal mark, but "1,000" and "1.000" are thousands."""
    if re.fullmatch(r"[1-9]\d{0,2}(?:[., ]000)+", number):
        return float(re.sub(r"\D", "", number))
    return printed_number(number, "," if "," in number else ".").value


def _leading_unit(text: str) -> str:
    """The unit at the start of a text, or the next cell if that is a unit and not the next number's label."""
    if text.startswith(BAR):
        cell, _, rest = text[len(BAR) :].partition(BAR)
        is_unit = _leading_unit(cell) == cell and not cell[:1].isdigit() and not rest[:1].isdigit()
        return BAR + cell if is_unit else ""
    ends = [0]
    while len(ends) <= _LONGEST_UNIT_IN_WORDS and (token := _TOKEN.match(text, ends[-1])):
        ends.append(token.end())
    for end in reversed(ends[1:]):
        found = wording(text[:end]).words
        is_unit = all(word.means(_UNIT_WORDS) for word in found)
        if (
            found
            and is_unit
            and not found[0].means("number")
            and (not found[-1].means("per number") or found[-1].text == "100")
        ):
            return text[:end]
    return ""
