"""Finding an exposure limit from a number or a name."""

import re
from dataclasses import replace
from datetime import date

from conformance.common.text import printable
from conformance.errors import UserError
from conformance.sheets import NotANumber, printed_number
from reference_impl.standards import STANDARDS
from reference_impl.standards.exposure import ExposureLimit
from reference_impl.standards.regulations import REGULATORY_LIMITS

LIMIT_RANGE = (1e-6, 1000)
"""In fibers/cc."""


def named_limits() -> list[ExposureLimit]:
    """Every limit that has a name: the regulations', then those that the standards bring."""
    own = (limit for standard in STANDARDS.values() for limit in standard.exposure_limits)
    return list(dict.fromkeys((*REGULATORY_LIMITS, *own)))


def limit_names() -> list[str]:
    """The names that `exposure_limit` takes."""
    return list(dict.fromkeys(limit.name for limit in named_limits()))


def exposure_limit(given: float | str, day: date | None = None) -> ExposureLimit:
    """The limit for a number in fibers/cc or a name, on the day of sampling or else today.

    A name may fix its own day, as in "eu:2030-01-15". Raises a UserError that lists the names.
    """
    if isinstance(given, str):
        name, _, own_day = _plain(given).partition(":")
        if named := [limit for limit in named_limits() if _plain(limit.name) == name]:
            if own_day:
                fixed = _day(own_day)
                return replace(_in_force(named, fixed), name=f"{named[0].name}:{fixed}")
            return _in_force(named, day or date.today())
    least, most = LIMIT_RANGE
    value = _number(given)
    if value is None or not least <= value <= most:
        raise UserError(
            f"The limit must be from {least:g} to {most:g} fibers/cc, or one of these names: "
            f"{', '.join(limit_names())}. It is {printable(str(given), 60) or 'empty'}."
        )
    return ExposureLimit(value)


def limit_on(limit: ExposureLimit, day: date | None) -> ExposureLimit:
    """The same limit as it stood on a sample's own day. Only one that changes with time can differ."""
    return limit if day is None or not limit.period else exposure_limit(limit.name, day)


def _in_force(limits: list[ExposureLimit], day: date) -> ExposureLimit:
    """A limit that is asked for by name before its first day is still given, as a lab may plan ahead."""
    return next((limit for limit in limits if limit.first_day <= day <= limit.last_day), limits[0])


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text.strip("-"))
    except ValueError:
        raise UserError(
            f"Write the day after a limit's name as year-month-day, such as 2030-01-15. "
            f"It is {printable(text, 60)}."
        ) from None


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]+", "-", name.strip().lower()).replace("fibre", "fiber")


def _number(given: object) -> float | None:
    if not isinstance(given, str):
        return given if isinstance(given, int | float) and not isinstance(given, bool) else None
    try:
        # "1.200" has a decimal point here, but "1,200" could be either.
        return printed_number(given, None if "," in given else ".").value
    except NotANumber:
        return None
