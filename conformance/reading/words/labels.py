"""Telling blanks, recounts and totals from samples, by the words on their lines."""

import functools
import re
from collections.abc import Iterable
from enum import IntEnum, StrEnum
from itertools import pairwise

from conformance.lab.vocabulary import wording


class Kind(StrEnum):
    """What a data row is."""

    SAMPLE = "sample"
    RECOUNT = "recount"
    FIELD_BLANK = "field blank"
    LAB_BLANK = "lab blank"


class Sureness(IntEnum):
    """How plainly a cell says that its row is a blank."""

    INITIALS = 0
    """As in "FB-1", which might also be a room."""
    MENTION = 1
    """As in "By the blank wall"."""
    PHRASE = 2
    """As in "Room 2 field blank", but also in the comment "see field blank"."""
    OUTRIGHT = 3
    """As in "Field blank 2"."""


_AVERAGE = "total mean median least most"
_NOT_FROM_SITE = "lab unexposed"
_WITHOUT_DIGITS = str.maketrans("0123456789", " " * 10)
_LAST_WORD = re.compile(r"[\s_(/-]*((?:re-)?[^\W\d_]+)\)?$", re.IGNORECASE)
_LONGEST_LABEL = 200


def shape(cell: str) -> str:
    """A cell with spaces for its digits, so that names which differ only in numbers are read once."""
    return cell.translate(_WITHOUT_DIGITS)


def shapes(cells: Iterable[str]) -> list[str]:
    """The shape of each cell. One call for them all is several times quicker."""
    cells = list(cells)
    together = shape("\0".join(cells)).split("\0")
    return together if len(together) == len(cells) else list(map(shape, cells))


def stem(name: str) -> str:
    """A name without its numbering: "P" for "P-1" and for "P-1b"."""
    return shape(name).split(" ")[0]


def blank_kind(cell: str) -> tuple[Sureness, Kind] | None:
    """The kind of blank that a cell names."""
    return _blank_kind(shape(cell[:_LONGEST_LABEL]))


@functools.lru_cache(maxsize=4096)
def _blank_kind(name: str) -> tuple[Sureness, Kind] | None:
    said = wording(name)
    if said.has("blank") and not said.has("corrected"):
        # "Lab blank" has its qualifier before it, and "blanco de campo" after it.
        found = [word for word in said.words if not word.means("filler")]
        near = [
            word
            for pair in pairwise([found[0], *found])
            if any(w.means("blank") for w in pair)
            for word in pair
        ]
        is_lab = not said.has("on_site") and any(word.means(_NOT_FROM_SITE) for word in near)
        if all(len(word.text) == 1 or word.means(f"blank on_site name {_NOT_FROM_SITE}") for word in found):
            sureness = Sureness.OUTRIGHT
        else:
            is_phrase = any(word.means(f"on_site {_NOT_FROM_SITE}") for word in near)
            sureness = Sureness.PHRASE if is_phrase else Sureness.MENTION
        return sureness, Kind.LAB_BLANK if is_lab else Kind.FIELD_BLANK
    if said.has("field_blank_initials lab_blank_initials"):
        return Sureness.INITIALS, Kind.LAB_BLANK if said.has("lab_blank_initials") else Kind.FIELD_BLANK
    return None


def section_kind(title: str) -> Kind | None:
    """The kind of blank that a title such as "Field blanks" announces."""
    said = wording(title[:_LONGEST_LABEL])
    found = [word for word in said.words if not word.means("filler")]
    if not said.has("blank") or said.has("not corrected") or len(found) > 4:
        return None
    after = found[max(index for index, word in enumerate(found) if word.means("blank")) + 1 :]
    if not all(word.means("sample result count name on_site lab comment") for word in after):
        return None
    if said.has("many_blanks") or any(not word.means("on_site lab") for word in after):
        return named[1] if (named := blank_kind(title)) else Kind.FIELD_BLANK
    return None


def is_recount(cell: str) -> bool:
    """Whether a name or a type marks a second count."""
    return wording(shape(cell[:_LONGEST_LABEL])).has("recount")


def original_name(name: str) -> str:
    """The name of the sample that a recount such as "A-1 (recount)" or "A-1R" repeats."""
    last = _LAST_WORD.search(name) if len(name) < _LONGEST_LABEL else None
    return name[: last.start()] if last and (last[1].lower() in ("r", "rc") or is_recount(last[1])) else name


def is_summary(row: list[str], counted: bool) -> bool:
    """Whether a line is a total or an average of others. With a count, "TWA" is just a kind of sample."""
    first = row[0] or next(filter(None, row))
    if not first[-1].isdigit() and _names_summary(shape(first)) and _names_summary(first):
        return True
    return not counted and names_twa(first)


@functools.lru_cache(maxsize=4096)
def names_twa(cell: str) -> bool:
    """Whether a cell speaks of a TWA, and is not a sample's name such as "TWA-1"."""
    found = wording(cell).words
    is_name = len(found) == 2 and found[1].means("number") and found[0].means("twa")
    return not is_name and (wording(cell).has("twa") or wording(cell).has("whole_shift", "mean"))


@functools.lru_cache(maxsize=1024)
def _names_summary(cell: str) -> bool:
    said = wording(cell[:_LONGEST_LABEL])
    return said.has(_AVERAGE) and said.only(
        f"{_AVERAGE} on_site lab blank sample count fibers fields concentration result"
    )
