"""The words of a recount log's headings, beyond those that the audit knows."""

import re
from enum import StrEnum

from conformance.lab.units import unit_in, words
from conformance.reading.words.headings import role_of


class Role(StrEnum):
    """What a column can be. These names are the ones that `--column` takes."""

    SLIDE = "slide"
    COUNT = "count"
    DENSITY = "density"
    FIELDS = "fields"
    ANALYST = "analyst"
    TYPE = "type"
    RECOUNT_OF = "recount_of"
    BATCH = "batch"
    SAME_FIELDS = "same_fields"


FIRST_COUNT = (False, "")


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


_FIRST = _any_of(r"first|1st|orig\w*|initial|primary|routine|erst\w*")
_AGAIN = _any_of(r"second|2nd|re ?(?:count|analy|read)\w*|dup\w*|repeat\w*|qc|blind|check|(?:nach|zweit)\w*")
_LATER = {"third": "3", "3rd": "3", "fourth": "4", "4th": "4", "fifth": "5", "5th": "5"}
_COUNTING = _any_of(r"counts?|reading|read|rep|replicate|run|trial|result|n|zahlung")
_ROW_NUMBER = re.compile(r"rep|replicate|run|trial|repeat|.* (?:no|number)")
_ANALYST = _any_of(r"analy[sz]?(?:st|er)|counter|microscopist|reader|tech\w*|operator|initials|by|prufer")
_LABORATORY = re.compile(r"(?:lab|laboratory)(?: \w{1,2})?")
_SLIDE = re.compile(r"(?:\w+ )?(?:slides?|ref|reference|filter|wedge|pair)(?: (?:id|no|num\w*|name|code))*")
_RECOUNT_OF = re.compile(r"(?:re ?count|dup\w*|replicate) of|(?:original|parent) sample(?: id| no)?")
_SAME_FIELDS = re.compile(r"(?:same|identical|relocated) fields?(?: y per n| yes per no| counted)?|relocated")
_OCCASION = re.compile(
    r"(?:day|week|month|round|q) \d+|\d+(?: \d+){1,2}"
    r"|(?:\d+ )?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
    r"(?:[a-z]{0,4}(?:ary|ch|il|ust|ber)|e|y)?(?: \d+)*"
)
_STATISTIC = r"mean|av(?:g|e|erage)|median|consensus|sd|st ?dev\w*|std|standard deviation|variance|cv|rsd|sr"
_NOT_A_COUNT = _any_of(
    rf"{_STATISTIC}|var|diff\w*|rpd|ratio|range|sqrt|root|min|max|sum|pass|fail|ok|accept\w*|reject\w*|status"
    r"|limit|lod|lcl|ucl|target|true|assigned|expected|known"
    r"|(?:ref|reference) (?:value|count|density|fibers|f)|date|time|year|month|week|round"
    r"|comments?|notes?|remarks?|blank|area|type of fiber|fiber type|review\w*|approv\w*"
    r"|sampled|collected"
)
_OF_THE_AUDIT = {
    "sample": Role.SLIDE,
    "type": Role.TYPE,
    "batch": Role.BATCH,
    "fibers": Role.COUNT,
    "fibers_per_fields": Role.COUNT,
    "fields": Role.FIELDS,
    "density": Role.DENSITY,
    "gross_density": Role.DENSITY,
}


def spelled(heading: str) -> str:
    """The heading's words, with "Count1" as "count 1"."""
    return re.sub(r"(?<=[a-z])(?<!mm)(?<!cm)(?=\d+\b)", " ", words(heading[:200]).replace("mm 2", "mm2"))


def which_count(heading: str) -> tuple[bool, str]:
    """Whether a heading speaks of a later count, and its number. "Count 2" and "Recount" are the same."""
    text = spelled(heading)
    marks = (_LATER.get(word, word) for word in text.split())
    mark = next((each for each in marks if re.fullmatch(r"\d\d?|[a-e]", each)), "")
    number = str(ord(mark) - ord("a") + 1) if mark.isalpha() else mark
    if number in ("", "1"):
        return bool(_AGAIN.search(text)), ""
    return True, "" if number == "2" and not _AGAIN.search(text) else number


def role_in_log(heading: str, is_numeric: bool) -> Role | None:
    """The role that a heading names, over a column of numbers or of text."""
    text = spelled(heading)
    if _NOT_A_COUNT.search(text):
        return None
    for role, pattern in (
        (Role.SAME_FIELDS, _SAME_FIELDS),
        (Role.RECOUNT_OF, _RECOUNT_OF),
        (Role.SLIDE, _SLIDE),
    ):
        if pattern.fullmatch(text):
            return role
    # The audit knows a quantity's many names, once the words that say which count it is are gone.
    bare = _ANALYST.sub(" ", re.sub(r"\b\d\d?\b", " ", _AGAIN.sub(" ", _FIRST.sub(" ", text))))
    known = role_of(" ".join(bare.split()))
    if (names_analyst(heading) or _LABORATORY.fullmatch(text)) and known not in (
        "fibers",
        "fields",
        "density",
    ):
        return Role.ANALYST
    if known:
        return _OF_THE_AUDIT.get(known)
    if is_numeric and any(pattern.search(text) for pattern in (_FIRST, _AGAIN, _COUNTING)):
        return None if _ROW_NUMBER.fullmatch(text) else Role.COUNT
    return Role.TYPE if _AGAIN.search(text) or text.endswith(" type") else None


def names_analyst(heading: str) -> bool:
    """As in "Counter A" and "Analyst 2 fibers"."""
    return _ANALYST.search(spelled(heading)) is not None


def names_fibers(heading: str) -> bool:
    """As in "Fibers" and "f/mm²", but not "Count"."""
    return bool(unit_in(heading, "count") or unit_in(heading, "density"))


def names_slides(heading: str) -> bool:
    """As in "Reference slide", but not "Sample"."""
    return _SLIDE.fullmatch(spelled(heading)) is not None


def names_one_slide(heading: str) -> bool:
    """As in "Slide 3"."""
    return re.match(r"(?:slide|sample|filter) \w", spelled(heading)) is not None


def names_occasion(heading: str) -> bool:
    """As in "March" and "2026-03-01"."""
    return _OCCASION.fullmatch(spelled(heading)) is not None


def names_statistic(cell: str) -> bool:
    """As in "SD", at the start of a line below the counts."""
    return re.fullmatch(_STATISTIC, spelled(cell)) is not None


def may_name_counter(heading: str) -> bool:
    """Whether a heading could be someone's name or initials."""
    is_known = role_of(heading) is not None and len(heading) > 3
    return bool(heading) and not is_known and not _NOT_A_COUNT.search(spelled(heading))
