"""What a heading or a label means. This is the only module here that uses the audit's reader."""

import functools
import re
from collections.abc import Sequence

from conformance.lab.units import unit_in, words
from conformance.reading.tables.layout import best_layout
from conformance.reading.tables.wanted import Wanted
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import Sureness, blank_kind, is_summary, section_kind
from conformance.reading.words.roles import ROLES

CONCENTRATION, AVERAGE, BLANK_PER_FIELD = "concentration", "twa", "blank_per_field"


def _any_of(choices: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{choices})\b")


_FOR_THE_CLIENT = _any_of(r"report(?:ed|able)?|final|client|customer|certificate|rounded|bericht")
_RESULT = _any_of(r"results?|ergebnis|resultat|resultado")
_NET, _GROSS = _any_of(r"net|corr\w*|adj\w*"), _any_of(r"gross|raw|uncorr\w*|unrounded|calc\w*")
_TWA = _any_of(r"twa|time weighted")
_OVER_THE_SAMPLED_TIME = _any_of(r"sampl\w+ (?:time|period|duration)|task|actual|period")
_PRODUCT_WITH_TIME = re.compile(r"\b(?:c|conc\w*|result) (?:x |times )?(?:t|time|min\w*|duration)\b")
_ABOUT_A_RESULT = _any_of(
    r"pel|oel|stel|tlv|limits?|action|clearance|target|exceed\w*|above|below|over|pass|fail|status|check|complian\w+|flag|vs|"
    r"percent|ratio|cv|rsd|sd|sr|uncertainty|error|loq|comments?|notes?|remarks?|qc|recount|dose|"
    r"max\w*|min\w*|mean|average|total|sum|highest|lowest|by|date|no|number|id"
)
_CONSTANT = _any_of(r"factor|constant|conversion|limit|loq|decimals?|digits|places|figures|area|dia\w*")
_UNIT = re.compile(
    r"(?:(?:f|fibers?|fields?|per|in|100|cc|ml|l|lpm|lit(?:er|re)s?|[cmμu]?m[23]?|min|minutes|h|hours) ?)+"
)
_ALSO_A_LABEL = re.compile(r"fibers?|fields?|minutes|hours|lit(?:er|re)s")
_QUANTITIES = {AVERAGE: "concentration", BLANK_PER_FIELD: "count"}


@functools.lru_cache(maxsize=4096)
def role_named(label: str) -> str | None:
    """The audit's role for a label, or one of the few that only a workbook needs."""
    spelled, role = words(label), role_of(label)
    if _TWA.search(spelled):
        is_other = re.search(
            r"\b(?:pel|oel|limit|level|exceed\w*|vs|for|contribution)\b|%", f"{spelled} {label}"
        )
        return None if is_other or _OVER_THE_SAMPLED_TIME.search(spelled) else AVERAGE
    if _PRODUCT_WITH_TIME.search(spelled):
        return None
    if "blank" in spelled and re.search(r"\bper (?:field|fld)\b", spelled) and not _NET.search(spelled):
        return BLANK_PER_FIELD
    if role is None and (_FOR_THE_CLIENT.search(spelled) or _RESULT.search(spelled)):
        return None if is_about_a_result(label) else CONCENTRATION
    return role


def is_quantity(role: str | None) -> bool:
    """Whether a role is that of a number."""
    return (
        role in _QUANTITIES
        or role in ("time_on", "time_off")
        or (role in ROLES and bool(ROLES[role].quantity))
    )


def names_a_value(label: str) -> bool:
    """Whether a text in a table labels the number after it. "Upper floor" and "Loading dock" are samples."""
    role = role_named(label)
    is_place = role in ("lower", "upper", "density") and unit_size(label, role) is None
    return label.endswith(":") or (is_quantity(role) and not is_place)


def meaning_of(role: str) -> str:
    """Such as "air volume"."""
    return ROLES[role].meaning if role in ROLES else role


def unit_size(label: str, role: str) -> float | None:
    """What one of the unit that a label names is in the contract's unit."""
    unit = unit_in(label, _QUANTITIES.get(role) or ROLES[role].quantity)
    return unit.scale if unit else None


def is_bare_unit(text: str) -> bool:
    """Whether a text is only a unit, such as "f/cc"."""
    return _UNIT.fullmatch(words(text)) is not None


def may_be_label(text: str) -> bool:
    """Whether a text may say what a cell is. "Fields" may, though it is a unit too."""
    return not is_bare_unit(text) or _ALSO_A_LABEL.fullmatch(words(text)) is not None


def is_for_the_client(label: str) -> bool:
    """Whether a label or a sheet's name says that this is what goes out."""
    return _FOR_THE_CLIENT.search(words(label)) is not None


def is_called_result(label: str) -> bool:
    """Whether a label has the word "result"."""
    return _RESULT.search(words(label)) is not None


def names_a_constant(label: str) -> bool:
    """Whether a label plainly names something other than a count."""
    return _CONSTANT.search(words(label)) is not None


def is_about_a_result(label: str) -> bool:
    """Whether a label names something worked out from a result, such as "% of PEL"."""
    spelled = words(label)
    return "%" in label or any(each.search(spelled) for each in (_ABOUT_A_RESULT, _TWA, _PRODUCT_WITH_TIME))


def finality(label: str, sheet: str) -> tuple[bool, ...]:
    """Ranks results that don't feed one another: the greatest is the one that the client sees."""
    spelled = words(label)
    return (
        is_for_the_client(sheet),
        is_for_the_client(label),
        not _GROSS.search(spelled),
        bool(_NET.search(spelled) or _RESULT.search(spelled)),
        unit_size(label, CONCENTRATION) in (None, 1),
    )


def headings_in(rows: Sequence[list[str]]) -> tuple[tuple[str, ...], int] | None:
    """The first row as headings, perhaps joined with the second, and how many rows they take."""
    layout = best_layout(rows, Wanted())
    return (layout.headings, layout.height) if layout else None


def names_a_blank(text: str, drew_air: bool) -> bool:
    """Whether a text marks its line as a blank's. A line that drew air must say so plainly."""
    named = blank_kind(text)
    return named is not None and named[0] >= (Sureness.OUTRIGHT if drew_air else Sureness.INITIALS)


def announces_blanks(title: str) -> bool:
    """Whether the lines under a title are blanks."""
    return section_kind(title) is not None


def names_a_summary(text: str) -> bool:
    """Whether a line that starts with this text is a total or an average."""
    return is_summary([text], counted=True)
