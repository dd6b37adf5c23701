"""The Sr at which a recount is tested: the user's, else the sheet's for that count, else that of eq. 1."""

import math
from itertools import pairwise

from conformance.audit.terms import SheetTerms, origin_of
from conformance.lab.sample import Basis
from conformance.lab.settings import PAPER_S
from conformance.reading import SrRange
from reference_impl.counter_variation import Count, predicted_sr

_LEAST_FIBERS = 6
"""In both counts together. Chance alone puts all of 5 fibers in one count of two over 5% of the time."""
_FULL_COUNT = 100


class RecountSr:
    """The choice of Sr on one worksheet."""

    def __init__(self, terms: SheetTerms) -> None:
        settings = terms.settings
        self.rule = settings.method.rules.get("recount")
        self._given = settings.recount_s
        # A sheet's s, like the method's, is the one between laboratories.
        is_labs_own = settings.origin_of("s").kind != "sheet" and settings.s != settings.method.default_s
        self._s = settings.background_s if is_labs_own else PAPER_S
        stated = terms.stated.terms.get("recount_sr")
        self._place = stated and origin_of(stated, terms.sheet).place
        self._ranges: tuple[SrRange, ...] = stated.value if stated else ()
        if any(upper.least < lower.most for lower, upper in pairwise(self._ranges)):
            self._ranges = ()

    def of_pair(self, first: Basis, second: Basis) -> float | None:
        """None if the two counts hold too few fibers to be tested."""
        if self._given is not None:
            return self._given
        if stated := self._stated_for(first, second):
            return stated.sr
        if first.fibers + second.fibers < _LEAST_FIBERS:
            return None
        return predicted_sr([[Count(each.fibers, each.fields) for each in (first, second)]], self._s)

    def _stated_for(self, first: Basis, second: Basis) -> SrRange | None:
        if not self._ranges:
            return None
        lowest, highest = self._ranges[0], self._ranges[-1]
        if lowest.is_density:
            mean = (first.gross_density() + second.gross_density()) / 2
        else:
            mean = (first.fibers + second.fibers) / 2
        if mean > highest.most >= _FULL_COUNT:  # a count that stops at 100 fibers ends a little past it
            return highest
        # 20.5 is in the second of "5–20" and "21–50".
        holding = (each for each in self._ranges if each.least - 1 < mean <= each.most)
        return next(holding, None) if mean >= lowest.least else None

    def described(self) -> str:
        """The choice, for the report's assumptions."""
        if self._given is not None:
            return f"Recounts are tested at Sr = {self._given:g}."
        by_count = (
            f"at Sr = √(1/n + {self._s:g}²) for a mean count of n, if the two counts hold {_LEAST_FIBERS} "
            "fibers or more."
        )
        if self._ranges:
            listed = ", ".join(map(_in_words, self._ranges))
            return f"Recounts are tested at the Sr on {self._place}: {listed}. Others are tested {by_count}"
        unused = f" The Sr on {self._place} is not used, as it has two values for one count."
        return f"Recounts are tested {by_count}{unused if self._place else ''}"


def _in_words(each: SrRange) -> str:
    ends = f"over {each.least:g}" if math.isinf(each.most) else f"{each.least:g} to {each.most:g}"
    return f"{each.sr:g} for {ends} fibers{'/mm²' if each.is_density else ''}"
