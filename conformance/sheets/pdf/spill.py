"""Putting back side by side the pages over which a wide sheet was printed.

A spreadsheet prints the columns that do not fit on further pages, with each row at the same height.
Those pages come either after all the pages of the first columns, or after each of them.
"""

import bisect
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from conformance.sheets.pdf.geometry import Ruling
from conformance.sheets.pdf.headings import with_headings
from conformance.sheets.pdf.phrases import Page
from conformance.sheets.pdf.rows import Row, are_stacked, rows_of
from conformance.sheets.pdf.text import (
    ORDERS_IN_PAGE,
    SAMPLE_NAME,
    Text,
    edges,
    level_groups,
    overlap,
    shares_edge,
)
from conformance.sheets.pdf.words import CUT_OFF

_LONGEST_NAME = 8  # words on one line of a heading
_EMPTY_WIDTH = 200  # points that the columns at the edges of two pages may take beyond their text
_IDENTIFIER = re.compile(r"[^\W\d][\w .#/-]*\d\w?")  # such as "FB-1" or "Pump 2"
_UNSURE = "it is on a page of further columns, whose rows could not be matched with certainty"


@dataclass
class WidePage:
    numbers: list[int]
    rows: list[Row]


class _Part:
    """A page as it was printed."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.rows = with_headings(rows_of(page))
        self.headings = [row for row in self.rows if row.is_heading]
        self.levels = sorted(phrase.baseline for phrase in page.phrases)
        lines = level_groups(page.phrases)
        if len(lines) > 1 and page.is_in_margin(lines[-1][0].baseline) and _are_apart(*lines[-2:]):
            lines.pop()
        has_header = len(lines) > 1 and page.is_in_margin(lines[0][0].baseline) and _are_apart(*lines[:2])
        self.header = lines.pop(0) if has_header else []
        self.body = [phrase for line in lines for phrase in line]
        """Its text without the page's header and footer."""

    @property
    def heading(self) -> Row | None:
        """That of its last table, which the next page may go on with."""
        return self.headings[-1] if self.headings else None

    @cached_property
    def edges(self) -> set[tuple[int, int]]:
        return {edge for phrase in self.body for edge in edges(phrase)}

    def places(self) -> set[tuple[str, int, int]]:
        return set(map(_place, self.page.phrases))

    def level_with(self, heading: Row) -> list[Text]:
        """Its text at the height of some page's headings, from left to right."""
        top, bottom = _top(heading), heading.baseline + 0.8 * heading.size
        return sorted(
            (each for each in self.body if top <= each.baseline <= bottom), key=lambda each: each.left
        )

    def has_level(self, baseline: float) -> bool:
        index = bisect.bisect_left(self.levels, baseline - 1.5)
        return index < len(self.levels) and self.levels[index] < baseline + 1.5

    def borrow_heading(self, following: list["_Part"]) -> None:
        """A page of names and places has no figures to show where its headings are. A later page may."""
        other = next((part for part in following if part.heading), None)
        if other and other.heading and _rows_match(other, self) and (names := self.level_with(other.heading)):
            self.headings = [replace(other.heading, cells=names)]


def _place(phrase: Text) -> tuple[str, int, int]:
    return phrase.text, round(phrase.left), round(phrase.baseline)


def _wording(phrase: Text) -> str:
    """Without its digits, which in a page's header change from page to page."""
    return re.sub(r"\d+", "", phrase.text)


def _top(heading: Row) -> float:
    return heading.top - 0.8 * heading.size


def _are_apart(upper: list[Text], lower: list[Text]) -> bool:
    return lower[0].baseline - upper[0].baseline > 1.6 * upper[0].size


def side_by_side(pages: list[Page]) -> list[WidePage]:
    """The rows of each page, together with those of the pages that hold its further columns."""
    parts = list(_parts(pages))
    wide: list[WidePage] = []
    start = 0
    models: list[_Part] = []  # the page that heads each group of the current table's columns
    while start < len(parts):
        first = parts[start]
        goes_on = bool(models[1:]) and not first.heading and _continues(first, models[0])
        if not goes_on:
            models = [first]
            if not first.heading and sum(row.is_data for row in first.rows) < 3:
                first.borrow_heading(parts[start:])
        runs = [_run(parts, start, models[0], 1 if goes_on else len(parts))]
        start += len(runs[0])
        while start < len(parts):
            if not goes_on and _spills(parts[start], models):
                models.append(parts[start])
            elif len(runs) == len(models) or not _follows(parts[start], first, models[len(runs)]):
                break
            runs.append(_run(parts, start, models[len(runs)], len(runs[0])))
            start += len(runs[-1])
        wide += [_widened(runs, index, models) for index in range(len(runs[0]))]
    return wide


def _parts(pages: list[Page]) -> Iterator[_Part]:
    """What stands above the first table's headings is known for a letterhead when a later page repeats it."""
    letterhead: set[tuple[str, int, int]] | None = None
    for page in pages:
        for phrase in page.phrases:
            phrase.is_letterhead = _place(phrase) in (letterhead or ())
        yield (part := _Part(page))
        if letterhead is None and part.headings:
            letterhead = {_place(each) for each in page.phrases if each.baseline < _top(part.headings[0])}


def _run(parts: list[_Part], start: int, model: _Part, most: int) -> list[_Part]:
    """The page at `start`, and those after it that go on with the same columns."""
    end = start + 1
    while end < min(len(parts), start + most) and _continues(parts[end], model):
        if _spills(parts[end], [model]):
            break
        end += 1
    return parts[start:end]


def _continues(part: _Part, model: _Part) -> bool:
    if part.heading and model.heading:
        return [cell.text for cell in part.heading.cells] == [cell.text for cell in model.heading.cells]
    return _line_up([cell for row in part.rows if row.is_data for cell in row.cells] or part.body, model)


def _line_up(cells: list[Text], model: _Part) -> bool:
    cells = [cell for cell in cells if not cell.doubt]  # a title that ran over from another page is cut off
    return sum(shares_edge(cell, model.edges) for cell in cells) >= 0.75 * len(cells)


def _follows(part: _Part, first: _Part, model: _Part) -> bool:
    return part.heading is None and _continues(part, model) and _rows_match(part, first)


def _rows_match(part: _Part, first: _Part) -> bool:
    values = [phrase for phrase in part.body if phrase.is_value]
    for heading in (first.headings or part.headings)[:1]:
        values = [phrase for phrase in values if phrase.baseline > heading.baseline]
    return sum(first.has_level(value.baseline) for value in values) >= 0.9 * len(values)


def _spills(part: _Part, models: list[_Part]) -> bool:
    """Whether a page starts further columns of the table whose columns so far these pages head."""
    first = models[0]
    if part.page.paper != first.page.paper or not _rows_match(part, first):
        return False
    heading = next((row for row in first.headings if part.level_with(row)), None)
    if not heading:
        return False
    repeated = len(_repeated_names(part, first))
    names = [name for name in part.level_with(heading)[repeated:] if not name.doubt]
    if not names or SAMPLE_NAME.fullmatch(names[0].text) or len(names[0].words) > _LONGEST_NAME:
        return False
    known = {name for model in models for name in _whole_names(model.level_with(heading))}
    own = _whole_names(names)
    if own[0] in known or sum(name in known for name in own) > len(own) / 3:
        return False
    if sum(name.is_value for name in names) > len(names) / 3 or _starts_afresh(part, first, heading):
        return False
    if not repeated and _stands_alone(part, first, heading):
        return False
    left = min(phrase.left for phrase in first.body)
    room = (
        first.page.paper.right - (left - first.page.paper.left) - max(each.right for each in models[-1].body)
    )
    # The next column moved to a new page only because it did not fit.
    next_column = next((name.left for name in names if name.left > names[0].right), math.inf) - left
    return room < next_column + _EMPTY_WIDTH


def _stands_alone(part: _Part, first: _Part, heading: Row) -> bool:
    """Whether a page has a letterhead, another header, names for its rows, or a table of another length."""
    wordings = {_wording(each) for each in first.page.phrases}
    if any(not each.doubt and _wording(each) not in wordings for each in part.header):
        return True
    if any(each.is_letterhead and not each.doubt for each in part.body):
        return True
    names = [row.cells[0] for row in part.rows if row.is_data and row.baseline > heading.baseline]
    if not names:
        below = [
            each for each in part.body if each.baseline > heading.baseline + heading.size and not each.doubt
        ]
        return not any(first.has_level(each.baseline) for each in below)
    if len({name.text for name in names if _IDENTIFIER.fullmatch(name.text)}) == len(names):
        return True
    end = max(each.baseline for each in part.body if each.is_value) + heading.size
    rows = takewhile(
        lambda row: not row.is_heading, (row for row in first.rows if row.baseline > heading.baseline)
    )
    levels = [row.baseline for row in rows if row.is_data]
    return sum(level < end for level in levels) < 0.6 * len(levels)


def _whole_names(phrases: list[Text]) -> list[str]:
    """For each line of a heading, the text of all its lines."""
    return [" ".join(other.text for other in phrases if overlap(phrase, other) > 0) for phrase in phrases]


def _starts_afresh(part: _Part, first: _Part, heading: Row) -> bool:
    """Whether a page has a title of its own above the headings, or rows that go on from the page before."""
    above = [each for each in part.body if each.baseline < _top(heading) and not each.doubt]
    # A heading may take more lines than those on the first page do.
    names = part.level_with(heading)
    above = [
        each
        for each in above
        if not any(are_stacked(each, name, part.page.ruling) and each.size == name.size for name in names)
    ]
    texts = {phrase.text for phrase in first.body}
    above = [each for each in above if each.text not in texts or not first.has_level(each.baseline)]
    if not above:
        return False
    titles = [each for each in first.body if abs(each.baseline - above[0].baseline) < 1.5]
    is_title = any(each.size > 1.1 * heading.size for each in above) or (
        len(titles) == 1 and titles[0] is first.body[0] and shares_edge(above[0], set(edges(titles[0])))
    )
    return is_title or not first.has_level(above[0].baseline) or _line_up(above + names, first)


def _repeated_names(part: _Part, first: _Part) -> list[Text]:
    """The headings of the columns that are printed on both pages, such as the sample's name."""
    if not (heading := first.heading):
        return []
    places = first.places()
    names = list(takewhile(lambda name: _place(name) in places, part.level_with(heading)))
    starts = [
        line[0] for line in level_groups(part.body) if names and line[0].baseline > heading.baseline + 1
    ]
    return names if sum(_place(start) in places for start in starts) >= 0.9 * len(starts) else []


def _widened(runs: list[list[_Part]], index: int, models: list[_Part]) -> WidePage:
    part = runs[0][index]
    numbers, phrases, rules = [part.page.number], list(part.page.phrases), list(part.page.ruling.boxes)
    for count, run in enumerate(runs[1:], 1):
        if index >= len(run):
            continue
        other, across = run[index], count * (part.page.paper.right - part.page.paper.left)
        doubt = "" if _are_paired(run, runs[0], index) and _rows_match(other, part) else _UNSURE
        new = _new_text(other, part, len(_repeated_names(models[count], models[0])))
        for phrase in new:
            order = phrase.order + count * ORDERS_IN_PAGE
            phrases.append(replace(phrase.shifted(across), doubt=phrase.doubt or doubt, order=order))
        # A title that the next page prints again in the same words was cut off, but none of it is missing.
        again = {(each.text, round(each.baseline)) for each in other.page.phrases if each.doubt == CUT_OFF}
        for phrase in part.page.phrases:
            if (
                phrase.doubt == CUT_OFF
                and not phrase.is_value
                and (phrase.text, round(phrase.baseline)) in again
            ):
                phrase.doubt = ""
        # Without the rules before its new columns, the gap between the pages does not look like a column.
        edge = min((each.centre for each in set(new) & set(other.body) if not each.doubt), default=0)
        rules += [box.shifted(across) for box in other.page.ruling.boxes if box.right > edge]
        numbers.append(other.page.number)
    if len(numbers) == 1:
        return WidePage(numbers, part.rows)
    return WidePage(
        numbers, with_headings(rows_of(replace(part.page, phrases=phrases, ruling=Ruling(rules))))
    )


def _are_paired(further: list[_Part], first: list[_Part], index: int) -> bool:
    """A page with nothing in its columns is not printed, and then counting no longer pairs the pages."""
    if len(further) == len(first) or [each for each in first if each.heading] == [first[index]]:
        return True
    own, theirs = ([any(phrase.is_value for phrase in each.body) for each in run] for run in (further, first))
    return own[-1] and not any(theirs[len(own) :])  # only pages of footnotes lack a partner


def _new_text(other: _Part, part: _Part, repeated_columns: int) -> list[Text]:
    """Without what both pages print: their header, repeated columns, and a title that runs over the edge."""
    places, body = part.places(), set(other.body)
    printed = {(text, level) for text, _, level in places}
    new = []
    for line in level_groups(other.page.phrases):
        for index, phrase in enumerate(line):
            is_copy = _place(phrase) in places and (index < repeated_columns or phrase not in body)
            runs_over = (
                phrase.doubt and not phrase.is_value and (phrase.text, round(phrase.baseline)) in printed
            )
            if not is_copy and not runs_over:
                new.append(phrase)
    return new
