"""From a page's glyphs to phrases: words that surely belong to one cell."""

import bisect
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import groupby
from statistics import median

from conformance.sheets.numbers import SUPERSCRIPT
from conformance.sheets.pdf.fonts import UNKNOWN
from conformance.sheets.pdf.geometry import Box, Ruling
from conformance.sheets.pdf.marks import WHITE, Colour, Drawing, Run, look_alike
from conformance.sheets.pdf.text import QUALIFIERS, Text, joined, level_groups

CUT_OFF = "it is cut off"

# Gaps are in ems.
_WITHIN_WORD = 0.11
_WITHIN_NUMBER = 0.06
_KERNING = 0.2
_WORD_SPACE = 0.48
_THOUSANDS_SPACE = 0.35
_JUSTIFIED_SPACE = 3

_NUMBER = re.compile(r"[<>≤≥]?[-−]?[.,]?\d[\d.,:]*")
_TYPED_RULE = re.compile(r"[-=_+|─═]{3,}")
_LEVEL_HEIGHT = 8  # points
_MOST_NEIGHBOURS = 12
_MARGIN = 0.1  # of the paper's height, where page headers and footers stand
_MOST_PATCHES = 5_000


@dataclass
class Page:
    """A page's text, turned upright."""

    number: int
    paper: Box
    phrases: list[Text]
    ruling: Ruling
    stamps: list[str]
    """Watermarks and other text that lies across the page."""

    def is_in_margin(self, baseline: float) -> bool:
        margin = _MARGIN * (self.paper.bottom - self.paper.top)
        return not self.paper.top + margin < baseline < self.paper.bottom - margin


@dataclass(slots=True, eq=False)
class _Word(Text):
    text_object: int = 0
    space_end: float | None = None
    """Where the space that was drawn after it ends."""
    colour: Colour = None
    spaces: int = 1
    last_order: int = 0


def read_page(number: int, drawing: Drawing) -> Page:
    # Digits count most, so that upright figures outweigh their sideways headings.
    weights: Counter[int] = Counter()
    for run in drawing.runs:
        if run.turn is not None:
            weights[run.turn] += sum(10 if glyph[0].isdigit() else 1 for glyph in run.glyphs)
    upright = max(weights, key=weights.__getitem__, default=0)
    usual_size = median([run.size for run in drawing.runs] or [0])
    stamps: dict[int, str] = {}
    runs: dict[int, list[tuple[int, Run]]] = {}
    for order, run in enumerate(drawing.runs):
        if run.turn is None or (
            run.size > (1.8 if run.is_faint and run.colour != WHITE else 3.5) * usual_size
            and len(drawing.runs) > 3
        ):
            stamps[run.text_object] = stamps.get(run.text_object, "") + "".join(
                each[0] for each in run.glyphs
            )
        else:
            runs.setdefault(run.turn, []).append((order, run))
    rulings = {turn: Ruling([box.turned(turn) for box in drawing.rules]) for turn in {upright, *runs}}
    phrases = []
    for turn, turned_runs in runs.items():
        words = _visible(_words(turned_runs, rulings[turn]), drawing, turn)
        has_spaces = any(word.space_end is not None for word in words)
        found = [each for line in level_groups(words) for each in _phrases(line, rulings[turn], has_spaces)]
        phrases += found if turn == upright else _sideways(found, upright - turn, rulings[turn])
    _doubt_overprinting(phrases)
    stamped = [text.strip() for text in stamps.values() if text.strip()]
    return Page(number, drawing.paper.turned(upright), phrases, rulings[upright], stamped)


def _words(runs: list[tuple[int, Run]], ruling: Ruling) -> list[_Word]:
    """Glyphs that were drawn one after another, and touch."""
    words: list[_Word] = []
    shown: dict[_Word, tuple[float, float]] = {}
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
                is_raised = size < 0.9 * word.size and word.baseline - run.baseline > 0.15 * word.size
                word.text += text.translate(SUPERSCRIPT) if is_raised else text
                word.right = right
                if index == 0 and text.isdigit() and _may_be_two_numbers(word, run, ruling):
                    word.doubt = "it may be two numbers that touch"
                word.text_object = run.text_object
            else:
                word = _Word(text, left, right, run.baseline, size, order, run.doubt)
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


def _clipped(words: list[_Word], shown: dict[_Word, tuple[float, float]]) -> list[_Word]:
    """A string that is cut off keeps all its words, but only the extent that can be seen."""
    kept: list[_Word] = []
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


def _may_be_two_numbers(word: _Word, run: Run, ruling: Ruling) -> bool:
    """Whether digits that were drawn apart meet with no rules around them to show that they share a cell."""
    return (
        run.text_object != word.text_object
        and word.text[-2:].isascii()
        and word.text[-2:].isdigit()
        and len(run.glyphs) > 1
        and not ruling.vertical.around(word.centre, word.middle)
    )


def _continues(word: _Word, run: Run, text: str, left: float, is_seam: bool, ruling: Ruling) -> bool:
    gap = (left - word.right) / word.size
    if word.space_end is not None or not -_KERNING < gap < _WITHIN_WORD:
        return False
    if not is_seam:
        return True
    if run.text_object != word.text_object:
        if abs(gap) > _WITHIN_NUMBER and text.isdigit() and word.text[-1].isdigit():
            return False
        if ruling.vertical.between(word.right - 0.5, left + 0.5, word.middle) and gap > 0.01:
            return False
    return abs(run.baseline - word.baseline) < (0.6 if run.size < 0.9 * word.size else 0.2) * word.size


def _visible(words: list[_Word], drawing: Drawing, turn: int) -> list[_Word]:
    """Without the words that something was painted over, and those in the colour of their background."""
    words = sorted(words, key=lambda word: word.middle)
    middles = [word.middle for word in words]
    covered = set()
    backgrounds: dict[_Word, Colour] = {}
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


def _phrases(line: list[_Word], ruling: Ruling, has_spaces: bool) -> list[Text]:
    # Words that follow one another in the drawing are joined first, so that overlapping cells do not mix.
    groups: list[list[_Word]] = []
    printed = set()
    if all(_TYPED_RULE.fullmatch(word.text) for word in line):
        return []
    for word in sorted(line, key=lambda word: (word.order, word.left)):
        if word.text == "|":
            continue
        if word.is_value and ruling.horizontal.between(
            word.middle - 0.15 * word.size, word.middle + 0.15 * word.size, word.centre
        ):
            word.doubt = "it is struck through"
        place = round(word.left / word.size * 8)
        if any((word.text, place + step) in printed for step in (-1, 0, 1)):
            continue  # printed twice, to look bold
        printed.add((word.text, place))
        if groups and _is_next_word(groups[-1], word, ruling, has_spaces):
            groups[-1].append(word)
        else:
            groups.append([word])
    phrases: list[Text] = []
    for group in sorted(groups, key=lambda group: group[0].left):
        phrase = joined(group, " ")
        if phrases and not ruling.vertical.between(phrases[-1].right - 1, phrase.left + 1, phrase.middle):
            before = phrases[-1]
            if abs(phrase.left - before.right) < _WITHIN_WORD * phrase.size:
                if before.text[-1].isdigit() and phrase.text[0].isdigit():
                    before.doubt = phrase.doubt = "it touches the number beside it"
                else:
                    phrase = joined([phrases.pop(), phrase], "")
        phrases.append(phrase)
    return phrases


def _is_next_word(phrase: list[_Word], word: _Word, ruling: Ruling, has_spaces: bool) -> bool:
    before = phrase[-1]
    gap = (word.left - before.right) / word.size
    is_one_object = before.text_object == word.text_object
    if gap < _WITHIN_NUMBER or (before.is_value and word.text in QUALIFIERS and phrase[0] is before):
        return False
    if _NUMBER.fullmatch(before.text) and _NUMBER.fullmatch(word.text):
        is_next = gap < _THOUSANDS_SPACE and is_one_object
    elif before.space_end is None:
        is_next = not has_spaces and gap < _WORD_SPACE and not (before.is_value and word.text[0].isalpha())
    elif before.spaces > 1 or word.order - before.last_order > 1:
        return False
    elif word.left - before.space_end < 0.15 * word.size:
        if before.order == word.order:
            return True  # one string, even if it runs over a rule
        is_next = True
    else:
        # Justified text has wide spaces, all of one width.
        is_even = len(phrase) > 1 and abs(gap - (before.left - phrase[-2].right) / word.size) < 0.1
        is_next = (
            is_one_object and gap < _JUSTIFIED_SPACE and (is_even or not (before.is_value or word.is_value))
        )
    return is_next and not ruling.vertical.between(before.right, word.left, word.middle)


def _sideways(phrases: list[Text], quarters: int, ruling: Ruling) -> list[Text]:
    """Text that reads up or down the page, such as a narrow column's heading, as if it stood at its foot."""
    cells: list[list[Text]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.order):
        last = cells[-1][-1] if cells else None
        if (
            last
            and 0 < phrase.baseline - last.baseline < 1.35 * phrase.size
            and not ruling.horizontal.between(last.baseline, phrase.middle, phrase.centre)
        ):
            cells[-1].append(phrase)
        else:
            cells.append([phrase])
    turned = []
    for lines in cells:
        cell = joined(lines, "\n")
        box = Box(cell.left, cell.baseline - 0.7 * cell.size, cell.right, lines[-1].baseline).turned(quarters)
        turned.append(Text(cell.text, box.left, box.right, box.bottom, cell.size, cell.order, cell.doubt))
    return turned


def _doubt_overprinting(phrases: list[Text]) -> None:
    by_level: dict[int, list[Text]] = defaultdict(list)
    for phrase in sorted(phrases, key=lambda phrase: phrase.left):
        level = round(phrase.middle / _LEVEL_HEIGHT)
        for other in [each for step in (-1, 0, 1) for each in by_level[level + step][-_MOST_NEIGHBOURS:]]:
            is_level = abs(other.middle - phrase.middle) < 0.25 * (other.size + phrase.size)
            if is_level and other.right - phrase.left > _WITHIN_NUMBER * phrase.size:
                other.doubt = phrase.doubt = "it overlaps other text"
        by_level[level].append(phrase)
