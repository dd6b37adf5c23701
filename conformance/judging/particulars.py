"""Who had what tested. Only the lab knows these, so a report has a line to fill in for each that it lacks."""

from collections.abc import Mapping

from conformance.common.text import printable
from conformance.errors import UserError

PARTICULARS = {
    "lab": "Laboratory",
    "software": "Software",
    "software_version": "Software version",
    "performed_by": "Performed by",
    "reviewed_by": "Reviewed by",
}
"""By the key in a report. An option has the same name, with - for _."""

LONGEST_PARTICULAR = 200


def particulars_in(values: Mapping[str, object]) -> dict[str, str]:
    """Those of the values that are particulars, and are not empty. Raises a UserError if one is too long."""
    given = {key: " ".join(str(values.get(key) or "").split()) for key in PARTICULARS}
    for key, text in given.items():
        if len(text) > LONGEST_PARTICULAR:
            raise UserError(f"“{PARTICULARS[key]}” may have up to {LONGEST_PARTICULAR} characters.")
    return {key: printable(text) for key, text in given.items() if text}
