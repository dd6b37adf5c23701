"""Deciding which rows are counts of one slide."""

from typing import NamedTuple

from conformance.reading.recounts.model import CountedSlide
from conformance.reading.words.labels import is_recount, original_name


class SlideLabel(NamedTuple):
    """What a row says of the slide that it counts."""

    name: str
    sheet: str
    batch: str = ""
    air: tuple[str, ...] = ()
    """On a results sheet, the volume and its like. One name is one filter only if these agree too."""
    is_marked: bool = False
    """Something other than the name calls the row a recount."""


class Slides:
    """The slides of a file, gathered across its tables and worksheets."""

    def __init__(self) -> None:
        self._all: list[CountedSlide] = []
        self._latest: dict[tuple[str, str], CountedSlide] = {}
        self._by_air: dict[tuple[str, str, tuple[str, ...]], CountedSlide] = {}
        self._waiting: dict[tuple[str, str], CountedSlide] = {}
        """Recounts whose first count has not come yet."""

    def new(self, label: SlideLabel) -> CountedSlide:
        """A slide of its own, which later recounts can find by its name."""
        key = label.batch, label.name.casefold()
        slide = self._waiting.pop(key, None) or self._start(label.name, label.sheet)
        if label.name:
            self._by_air[*key, label.air] = self._latest[key] = self._latest["", key[1]] = slide
        return slide

    def of(self, label: SlideLabel) -> CountedSlide:
        """The slide that this row counts again, or else a new one."""
        name, first_name = label.name.casefold(), original_name(label.name) or label.name
        first = label.batch, first_name.casefold()
        if name and (label.is_marked or (is_recount(name) and first_name != label.name)):
            known = self._latest.get(first) or self._waiting.get(first)
            return known or self._waiting.setdefault(first, self._start(first_name, label.sheet))
        # An "R" may stand for "recount" or for "right", so it counts only beside the same air or none.
        for key in ((label.batch, name), first) if label.air else ((label.batch, name),):
            if known := self._by_air.get((*key, label.air)) if any(label.air) else self._latest.get(key):
                return known
        return self.new(label)

    def all(self) -> list[CountedSlide]:
        """Every slide, in the order of the file."""
        return self._all

    def _start(self, name: str, sheet: str) -> CountedSlide:
        self._all.append(CountedSlide(name, sheet))
        return self._all[-1]
