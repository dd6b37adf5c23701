"""From a page's glyphs to the words that a reader sees."""

import bisect
import unicodedata
from dataclasses import dataclass
from itertools import groupby

from conformance.sheets.numbers import SUPERSCRIPT
from conformance.sheets.pdf.fonts import UNKNOWN
from conformance.sheets.pdf.geometry import Ruling
from conformance.sheets.pdf.marks import WHITE, Colour, Drawing, Run, look_alike
from conformance.sheets.pdf.text import Text

CUT_OFF = "it is cut off"

# Gaps are in ems.
WITHIN_WORD = 0.11
WITHIN_NUMBER = 0.06
_KERNING = 0.2
WORD_SPACE = 0.48

_MOST_PATCHES = 5_000


@dataclass(slots=True, eq=False)
class Word(Text):
    text_object: int = 0
    space_end: float | None = None
    """Where the space that was drawn after it ends."""
    colour: Colour = None
    spaces: int = 1
    last_order: int = 0


def visible_words(runs: list[tuple[int, Run]], ruling: Ruling, drawing: Drawing, turn: int) -> list[Word]:
    """The words of some runs that all read one way. Each run comes with its place in the order of drawing."""
    return _visible(_words(runs, ruling), drawing, turn)


def _words(runs: list[tuple[int, Run]], ruling: Ruling) -> list[Word]:
    """Glyphs that were drawn one after another, and touch."""
    words: list[Word] = []
    shown: dict[Word, tuple[float, float]] = {}
    word, last = None, ("", 0.0)
    for order, run in runs:
        clip, size = run.clip, run.size
        is_level_shown = clip.top <= run.baseline - 0.35 * size <= clip.bottom
        for index, (text, left, right) in enumerate(run.glyphs):
            if text == " ":
                if word and word.space_end is not None:
                    word.spaces += 1
                elif word and abs(left - word.right) < _KERNING * size:
                    word.space_end, word.last_order = right, order
                continue
            if (
                word
                and text == last[0]
                and abs(left - last[1]) < 0.06 * size
                and run.baseline == word.baseline
            ):
                continue  # struck twice, to look bold
            last = text, left
            if word and _continues(word, run, text, left, is_seam=index == 0, ruling=ruling):
                word.text += text.translate(SUPERSCRIPT) if _is_raised(run, word) else text
                word.right, word.space_end = right, None
                if index == 0 and text.isdigit() and _may_be_two_numbers(word, run, ruling):
                    word.doubt = "it may be two numbers that touch"
                word.text_object = run.text_object
            else:
                word = Word(text, left, right, run.baseline, size, order, run.doubt)
                word.text_object, word.colour = run.text_object, run.colour
                words.append(word)
            if is_level_shown and clip.left <= (left + right) / 2 <= clip.right:
                shown[word] = shown.get(word, (left, right))[0], right
            # Glyphs beyond the edge may be missing from the file, so a digit that reaches it is in doubt.
            reach = 0.03 * size if text.isdigit() else -0.4 * (right - left)
            if (
                not is_level_shown
                or right + reach > clip.right
                or (left + right) / 2 < clip.left + 0.1 * (right - left)
            ):
                word.doubt = CUT_OFF
            if text == UNKNOWN:
                word.doubt = "the file does not say which characters its font draws"
    return _clipped(words, shown)


def _clipped(words: list[Word], shown: dict[Word, tuple[float, float]]) -> list[Word]:
    """A string that is cut off keeps all its words, but only the extent that can be seen."""
    kept: list[Word] = []
    for _, group in groupby(words, key=lambda word: word.order):
        string = list(group)
        start = next((index for index, word in enumerate(string) if word in shown), len(string))
        for index, word in enumerate(string[start:], start):
            if word in shown:
                word.left, word.right = shown[word]
                kept.append(word)
                if index == start > 0:
                    word.text = " ".join(each.text for each in string[: start + 1])
                    word.doubt = string[0].doubt
            else:
                kept[-1].text, kept[-1].doubt = f"{kept[-1].text} {word.text}", word.doubt
    return kept


def _may_be_two_numbers(word: Word, run: Run, ruling: Ruling) -> bool:
    """Whether digits that were drawn apart meet with no rules around them to show that they share a cell."""
    return (
        run.text_object != word.text_object
        and word.text[-2:].isascii()
        and word.text[-2:].isdigit()
        and len(run.glyphs) > 1
        and not ruling.vertical.around(word.centre, word.middle)
    )


def _continues(word: Word, run: Run, text: str, left: float, is_seam: bool, ruling: Ruling) -> bool:
    gap = (left - word.right) / word.size
    if (
        is_seam
        and WITHIN_WORD <= gap < WORD_SPACE
        and not ruling.vertical.between(word.right, left, word.middle)
    ):
        # A footnote's mark may follow a space. Word processors leave a gap where Latin meets East Asian text.
        is_new_script = word.space_end is None and is_wide(word.text[-1]) != is_wide(text[:1])
        is_mark = _is_raised(run, word) and not text.isalpha()
        if is_mark or (is_new_script and abs(run.baseline - word.baseline) < 0.2 * word.size):
            return True
    if word.space_end is not None or not -_KERNING < gap < WITHIN_WORD:
        return False
    if not is_seam:
        return True
    if run.text_object != word.text_object:
        if abs(gap) > WITHIN_NUMBER and text.isdigit() and word.text[-1].isdigit():
            return False
        if ruling.vertical.between(word.right - 0.5, left + 0.5, word.middle) and gap > 0.01:
            return False
    return abs(run.baseline - word.baseline) < (0.6 if run.size < 0.9 * word.size else 0.2) * word.size


def _is_raised(run: Run, word: Word) -> bool:
    return run.size < 0.9 * word.size and 0.15 < (word.baseline - run.baseline) / word.size < 0.6


def is_wide(text: str) -> bool:
    """Whether it is one character of an East Asian script."""
    return len(text) == 1 and unicodedata.east_asian_width(text) in "WF"


def _visible(words: list[Word], drawing: Drawing, turn: int) -> list[Word]:
    """Without the words that something was painted over, and those in the colour of their background."""
    words = sorted(words, key=lambda word: word.middle)
    middles = [word.middle for word in words]
    covered = set()
    backgrounds: dict[Word, Colour] = {}
    for patch in drawing.patches[:_MOST_PATCHES]:
        box = patch.box.turned(turn)
        for word in words[bisect.bisect_left(middles, box.top) : bisect.bisect_right(middles, box.bottom)]:
            shared = min(box.right, word.right) - max(box.left, word.left)
            if shared < min(0.3 * word.size, 0.9 * (word.right - word.left)):
                continue
            if patch.runs_before <= word.order:
                is_all = patch.is_opaque and shared > 0.95 * (word.right - word.left)
                if is_all or not look_alike(patch.colour, backgrounds.get(word, WHITE)):
                    backgrounds[word] = patch.colour if is_all else None
            elif patch.is_opaque and shared > 0.95 * (word.right - word.left):
                covered.add(word)
            elif patch.is_opaque:
                word.doubt = "it is partly covered"
    return [
        word
        for word in words
        if word not in covered and not look_alike(word.colour, backgrounds.get(word, WHITE))
    ]
