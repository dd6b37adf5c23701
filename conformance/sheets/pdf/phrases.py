"""From a page's words to phrases: words that surely belong to one cell."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import median

from conformance.sheets.pdf.geometry import Box, Ruling
from conformance.sheets.pdf.leaders import without_leaders
from conformance.sheets.pdf.marks import Drawing, Run
from conformance.sheets.pdf.text import LINE_STEP, QUALIFIERS, Text, joined, level_groups
from conformance.sheets.pdf.words import WITHIN_NUMBER, WITHIN_WORD, WORD_SPACE, Word, is_wide, visible_words

# Gaps are in ems.
_THOUSANDS_SPACE = 0.35
_JUSTIFIED_SPACE = 3

_NUMBER = re.compile(r"[<>≤≥]?[-−]?[.,]?\d[\d.,:]*")
_TYPED_RULE = re.compile(r"[-=_+|─═]{3,}")
_LARGEST, _LARGEST_FAINT = 3.5, 1.8  # times the usual size; larger text is a watermark
_LEVEL_HEIGHT = 8  # points
_MOST_NEIGHBOURS = 12
_MARGIN = 0.1  # of the paper's height, where page headers and footers stand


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
    for order, run in enumerate(without_leaders(drawing.runs)):
        largest = usual_size * (_LARGEST_FAINT if run.is_faint else _LARGEST)
        if run.turn is None or (run.size > largest and len(drawing.runs) > 3):
            text = "".join(glyph[0] for glyph in run.glyphs)
            stamps[run.text_object] = stamps.get(run.text_object, "") + text
        else:
            runs.setdefault(run.turn, []).append((order, run))
    rulings = {turn: Ruling([box.turned(turn) for box in drawing.rules]) for turn in {upright, *runs}}
    phrases = []
    for turn, turned_runs in runs.items():
        words = visible_words(turned_runs, rulings[turn], drawing, turn)
        has_spaces = any(word.space_end is not None for word in words)
        found = [each for line in level_groups(words) for each in _phrases(line, rulings[turn], has_spaces)]
        phrases += found if turn == upright else _sideways(found, upright - turn, rulings[turn])
    _doubt_overprinting(phrases)
    stamped = [text.strip() for text in stamps.values() if text.strip()]
    return Page(number, drawing.paper.turned(upright), phrases, rulings[upright], stamped)


def _phrases(line: list[Word], ruling: Ruling, has_spaces: bool) -> list[Text]:
    # Words that follow one another in the drawing are joined first, so that overlapping cells do not mix.
    groups: list[list[Word]] = []
    printed = set()
    if all(_TYPED_RULE.fullmatch(word.text) for word in line):
        return []
    for word in sorted(line, key=lambda word: (word.order, word.left)):
        if word.text == "|" or not word.text.strip("."):  # a typed rule, or the last dots of a leader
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
    was_lone = False
    for group in sorted(groups, key=lambda group: group[0].left):
        phrase = joined(group, " ")
        is_lone = is_wide(phrase.text)
        if phrases and not ruling.vertical.between(phrases[-1].right - 1, phrase.left + 1, phrase.middle):
            before = phrases[-1]
            if abs(phrase.left - before.right) < WITHIN_WORD * phrase.size:
                if before.text[-1].isdigit() and phrase.text[0].isdigit():
                    before.doubt = phrase.doubt = "it touches the number beside it"
                else:
                    phrase = joined([phrases.pop(), phrase], "")
            elif is_lone and was_lone and ruling.vertical.around(phrase.centre, phrase.middle):
                phrase = joined([phrases.pop(), phrase], "")  # a heading that is spread over its box
        phrases.append(phrase)
        was_lone = is_lone
    return phrases


def _is_next_word(phrase: list[Word], word: Word, ruling: Ruling, has_spaces: bool) -> bool:
    before = phrase[-1]
    gap = (word.left - before.right) / word.size
    is_one_object = before.text_object == word.text_object
    if gap < WITHIN_NUMBER or (before.is_value and word.text in QUALIFIERS and phrase[0] is before):
        return False
    if _NUMBER.fullmatch(before.text) and _NUMBER.fullmatch(word.text):
        is_next = gap < _THOUSANDS_SPACE and is_one_object
    elif before.space_end is None:
        is_next = not has_spaces and gap < WORD_SPACE and not (before.is_value and word.text[0].isalpha())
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
            and 0 < phrase.baseline - last.baseline < LINE_STEP * phrase.size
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
        turned[-1].height = box.bottom - box.top
    return turned


def _doubt_overprinting(phrases: list[Text]) -> None:
    by_level: dict[int, list[Text]] = defaultdict(list)
    for phrase in sorted(phrases, key=lambda phrase: phrase.left):
        level = round(phrase.middle / _LEVEL_HEIGHT)
        for other in [each for step in (-1, 0, 1) for each in by_level[level + step][-_MOST_NEIGHBOURS:]]:
            is_level = abs(other.middle - phrase.middle) < 0.25 * (other.size + phrase.size)
            if is_level and other.right - phrase.left > WITHIN_NUMBER * phrase.size:
                other.doubt = phrase.doubt = "it overlaps other text"
        by_level[level].append(phrase)
