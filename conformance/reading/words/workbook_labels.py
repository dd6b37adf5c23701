"""What a heading, a label or a worksheet's name means in a workbook of formulas."""

import functools
import re
from typing import NamedTuple

from conformance.lab.units import unit_in
from conformance.lab.vocabulary import Wording, wording
from conformance.reading.words.headings import role_of
from conformance.reading.words.labels import Kind, Sureness, blank_kind, is_summary, section_kind
from conformance.reading.words.roles import ROLES

_NUMBER_AND_UNIT = re.compile(r"(\d+)[- ]?([^\W\d]+)")
_SPELLED_OUT = "litre minutes hours"
_IN_A_UNIT = f"{_SPELLED_OUT} fibers fiber_symbol fields per cc m3 mm mm2 cm micrometre"
_ABOUT_A_RESULT = (
    "about_a_result twa action status compliance percent precision quantification recount mean total"
)


class Label(NamedTuple):
    """All that a text says of the cells that it stands beside or over."""

    role: str | None
    """A key of `ROLES`, or "blank_per_field"."""
    is_quantity: bool
    """Its role is that of a number."""
    names_a_value: bool
    """In a table, it labels the number after it. "Upper floor" and "Loading dock" are samples."""
    is_bare_unit: bool
    may_be_label: bool
    """It may say what a cell is. "Fields" may, though it is a unit too."""
    is_for_the_client: bool
    is_called_result: bool
    is_net: bool
    is_gross: bool
    is_about_a_result: bool
    """It names something worked out from a result, such as "% of PEL"."""
    names_a_constant: bool
    names_a_summary: bool
    names_a_blank: bool
    plainly_names_a_blank: bool
    announces_blanks: bool
    """As a title, it says that the lines under it are blanks."""
    names_a_lab_blank: bool
    names_samples: bool
    """It says "sample", where "ID" alone might head a list of anything."""
    names_a_factor: bool
    is_a_mean: bool
    is_void: bool
    is_no_shift_sample: bool
    """It says that a sample is of a room's air, or of a short task."""
    hours: float | None
    """The time that it names, as "4-hour TWA" does."""


@functools.lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """What a text means."""
    said, blank = wording(text, "workbooks"), blank_kind(text)
    role = _role(text, said)
    quantity = ROLES[role].quantity if role in ROLES else ""
    is_quantity = bool(quantity) or role in ("blank_per_field", "time_on", "time_off")
    is_place = role in ("lower", "upper", "density") and unit_in(text, quantity) is None
    is_unit = said.has(_IN_A_UNIT) and all(
        each.means(_IN_A_UNIT) or each.text == "100" for each in said.words
    )
    is_word = said.has("fibers fields") or (said.has(_SPELLED_OUT) and len(said.words[0].text) > 3)
    return Label(
        role=role,
        is_quantity=is_quantity,
        names_a_value=text.endswith(":") or (is_quantity and not is_place),
        is_bare_unit=is_unit,
        may_be_label=not is_unit or (is_word and len(said.words) == 1),
        is_for_the_client=said.has("reported"),
        is_called_result=said.has("result"),
        is_net=said.has("corrected"),
        is_gross=said.has("gross calculated"),
        is_about_a_result=said.has(_ABOUT_A_RESULT) or _is_product_with_time(said),
        names_a_constant=said.has("constant area diameter quantification most"),
        names_a_summary=bool(text) and is_summary([text], counted=True),
        names_a_blank=blank is not None,
        plainly_names_a_blank=blank is not None and blank[0] is Sureness.OUTRIGHT,
        announces_blanks=section_kind(text) is not None,
        names_a_lab_blank=blank[1] is Kind.LAB_BLANK if blank else said.only("lab unexposed") and bool(text),
        names_samples=said.has("sample"),
        names_a_factor=said.has("constant correction corrected") and not is_quantity,
        is_a_mean=said.has("mean"),
        is_void=said.has("filter_state") and not said.has("completed"),
        is_no_shift_sample=said.has("excursion clearance ambient stationary") and not said.has("personal"),
        hours=_hours(text),
    )


def _hours(text: str) -> float | None:
    for number, unit in _NUMBER_AND_UNIT.findall(text):
        if wording(unit).has("hours minutes"):
            return int(number) / (60 if wording(unit).has("minutes") else 1)
    return None


def _role(text: str, said: Wording) -> str | None:
    """A workbook has working cells that no report prints, and may call its result just "Final"."""
    if said.has("twa"):
        return None if said.has("limit percent compared sampled_time") else "twa"
    if _is_product_with_time(said) or (
        said.has("blank") and said.has("limit most") and not said.has("corrected")
    ):
        return None
    if said.has("blank") and said.has_run("for_each", "one_field") and not said.has("corrected"):
        return "blank_per_field"
    is_result = said.has("reported result") and not said.has(_ABOUT_A_RESULT)
    role = role_of(text)
    if role and said.has("blank") and not said.has("recount"):  # the "second blank" is no second count
        role = role.replace("recount", "blank")
    return role or ("concentration" if is_result else None)


def _is_product_with_time(said: Wording) -> bool:
    left, right = "concentration result concentration_symbol", "time duration minutes time_symbol"
    return said.has_run(left, right) or said.has_run(left, "times", right)
