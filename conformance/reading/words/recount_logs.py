"""What the headings, titles and cells of a recount log mean."""

import functools
import re
from enum import StrEnum

from conformance.lab.vocabulary import Wording, wording
from conformance.reading.words.headings import role_of


class LogRole(StrEnum):
    """What a column of a recount log can be. These names are the ones that `--column` takes."""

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

_AGAIN = "recount second recounting"
_STATISTIC = "mean median precision statistic"
_NOT_A_COUNT = f"{_STATISTIC} change passes fails status comment blank area not_a_count"
_LATER = {"third": "3", "fourth": "4", "fifth": "5"}
_OF_A_SAMPLE = {
    "sample": LogRole.SLIDE,
    "type": LogRole.TYPE,
    "batch": LogRole.BATCH,
    "fibers": LogRole.COUNT,
    "fibers_per_fields": LogRole.COUNT,
    "fields": LogRole.FIELDS,
    "density": LogRole.DENSITY,
    "gross_density": LogRole.DENSITY,
}
_GLUED_NUMBER = re.compile(r"(?<=[^\W\d_])(?<![cm]m)(?=\d+(?![^\W_]))", re.IGNORECASE)
_COUNT = re.compile(
    r"['=<> ]*[-+−]?(?:[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?|½)(?: ?½| ?/ ?\d+| 1/2.*|\*| ([^\W\d]+).*)?"
)


@functools.lru_cache(maxsize=4096)
def log_wording(text: str) -> Wording:
    """The words of a text in a log, with "Count1" as "Count 1"."""
    return wording(_GLUED_NUMBER.sub(" ", text), "recounts")


def is_count(cell: str) -> bool:
    """Whether a cell looks like a count, such as "24", "24½", "24/100" or "24 fibers"."""
    parts = _COUNT.fullmatch(cell)
    return parts is not None and (not parts[1] or wording(parts[1]).has("fibers fiber_symbol fields per"))


def which_count(heading: str) -> tuple[bool, str]:
    """Whether a heading speaks of a later count, and its number. "Count 2" and "Recount" are the same."""
    said = log_wording(heading)
    marks = (next((_LATER[each] for each in _LATER if word.means(each)), word.text) for word in said.words)
    mark = next((each for each in marks if re.fullmatch(r"\d\d?|[a-e]", each)), "")
    number = str(ord(mark) - ord("a") + 1) if mark.isalpha() else mark
    is_again = said.has(_AGAIN) and not (
        number and said.has("recount", "run")
    )  # "Replicate 1" is the first count
    if number in ("", "1"):
        return is_again, ""
    return True, "" if number == "2" and not is_again else number


def role_in_log(heading: str, is_numeric: bool) -> LogRole | None:
    """The role that a heading names, over a column of numbers or of text."""
    said = log_wording(heading)
    if not said.words or said.has(_NOT_A_COUNT):
        return None
    first, last, length = said.words[0], said.words[-1], len(said.words)
    if says_same_fields(heading) and said.only("same same_fields fields yes no count"):
        return LogRole.SAME_FIELDS
    if (length == 2 and said.has_run("recount", "of")) or (
        said.has("parent", "sample") and said.only("parent sample name")
    ):
        return LogRole.RECOUNT_OF
    if names_slides(heading):
        return LogRole.SLIDE
    # Without the words that say which count it is, and whose, it is a heading like any report's.
    kept = (word for word in said.words if not word.means(f"first {_AGAIN} analyst"))
    known = role_of(" ".join(word.text for word in kept if not re.fullmatch(r"\d\d?", word.text)))
    is_lab = first.means("lab") and (length == 1 or (length == 2 and len(last.text) < 3))
    if (said.has("analyst") or is_lab) and known not in ("fibers", "fields", "density"):
        return LogRole.ANALYST
    if known:
        return _OF_A_SAMPLE.get(known)
    if is_numeric and said.has(f"first {_AGAIN} count counting run"):
        return None if last.means("run" if length == 1 else "name") else LogRole.COUNT
    return LogRole.TYPE if said.has(_AGAIN) or last.means("type") else None


def names_slides(heading: str) -> bool:
    """As in "Reference slide" and "Filter no.", but not "Sample"."""
    found = log_wording(heading).words
    return any(
        word.means("slide reference") and all(each.means("name") for each in found[at + 1 :])
        for at, word in enumerate(found[:2])
    )


def names_one_slide(heading: str) -> bool:
    """As in "Slide 3"."""
    found = log_wording(heading).words
    return len(found) > 1 and found[0].means("slide sample")


def names_occasion(heading: str) -> bool:
    """As in "March", "Week 2", "2026-03-01" and "01/03/2026"."""
    said = log_wording(heading)
    is_whole = said.has("month") or (said.has("number") and len(said.words) > 1)
    return is_whole and all(word.means("month occasion number per") for word in said.words)


def names_statistic(cell: str) -> bool:
    """As in "SD", at the start of a line below the counts."""
    return not cell[-1:].isdigit() and [word.means(_STATISTIC) for word in log_wording(cell).words] == [True]


def may_name_counter(heading: str) -> bool:
    """Whether a heading could be someone's name or initials."""
    is_known = role_of(heading) is not None and len(heading) > 3
    return bool(heading) and not is_known and not log_wording(heading).has(_NOT_A_COUNT)


def only_numbers_counts(heading: str) -> bool:
    """Whether a heading beside "Fibers" just says which count a row is, as "Count" does."""
    return all(word.means("count name") and not word.means(_AGAIN) for word in log_wording(heading).words)


def yes_or_no(cell: str) -> bool | None:
    """The answer in a cell that holds nothing else."""
    found = wording(cell).words
    return found[0].means("yes") if len(found) == 1 and found[0].means("yes no") else None


def says_same_fields(text: str) -> bool | None:
    """True for a text that says that the same fields were counted, and False for one that denies it."""
    said = log_wording(text)
    for at, word in enumerate(() if said.has("other_fields") else said.words):
        is_after_same = any(each.means("same") for each in said.words[max(0, at - 2) : at])
        if word.means("same_fields") or (word.means("many_fields") and is_after_same):
            is_answered_no = any(each.means("no") and len(each.text) > 1 for each in said.words[at + 1 :][:1])
            return not (is_answered_no or said.denies("same same_fields"))
    return False if said.has("other_fields") else None
