"""What the numbers in a sentence state: an area, a blank, a limit or a spread."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from conformance.lab.sample import AREA_RANGES, DIAMETER_RANGES, NOMINAL_FILTERS
from conformance.lab.settings import USUAL_FIELDS, Blank
from conformance.lab.units import IN_100_FIELDS, PER_MM2, unit_in
from conformance.lab.vocabulary import Wording, wording
from conformance.reading.words.claims import Purpose, in_air, limit_purpose
from conformance.reading.words.figures import Figure, figures, label_of
from conformance.reading.words.headings import SENSE
from reference_impl.standards.rules import Lod

Statement = tuple[str, Any]
"""A key of `Stated.terms`, or one of the parts that a blank is put together from, and its value."""

_BY_THE_WAY = re.compile(r"\([^()]*\)")
_FIELDS_AFTER = re.compile(r"(\d+)\D*$")
_LIMIT_KEYS = {Purpose.CLEARANCE: "clearance_limit", Purpose.EXCURSION: "excursion_limit"}


def stated_by_numbers(sentence: str) -> Iterator[Statement]:
    """A number that states nothing, as the 8 of "8-hour limit", is part of the next one's label."""
    passed = ""
    for figure in figures(sentence):
        figure = figure._replace(before=passed + figure.before)
        label = wording(label_of(figure.before))
        found = _first_reading(figure, label)
        if not found and figure.unit and not label.has("limit twa result blank"):
            following = re.split(r"[,|(\d]", figure.after)[0]  # as in "0.01 f/cc clearance level"
            found = _first_reading(figure, wording(following))
        yield from found
        passed = "" if found else f"{figure.before}{figure.text} {figure.unit}"


def _first_reading(figure: Figure, label: Wording) -> list[Statement]:
    return next(filter(None, (read(figure, label) for read in _READERS)), [])


def _follows_at_once(figure: Figure, meanings: str) -> bool:
    """Whether a number with no unit stands alone right after its label, and so can be nothing else."""
    found = wording(_BY_THE_WAY.sub("", label_of(figure.before))).words
    last = next((word for word in reversed(found) if not word.means("filler below value")), None)
    is_last = not re.match(r" ?[-–]?\w", figure.after) or wording(figure.after).words[0].means("filler")
    return last is not None and last.means(meanings) and is_last


def _area(figure: Figure, label: Wording) -> list[Statement]:
    unit = figure.unit_of("area")
    if wording(figure.unit).has("fibers fiber_symbol per") or label.has(
        "total other_figure diameter density"
    ):
        return []
    is_labelled = label.has("area") and _follows_at_once(figure, "area graticule filter mm2")
    if (figure.unit and not unit) or not (is_labelled or wording(figure.unit).has("mm2")):
        return []
    size = figure.value * (unit.scale if unit else 1)
    for key, own, other in (
        ("field_area", "graticule", "filter"),
        ("filter_area", "filter effective", "graticule"),
    ):
        least, most = AREA_RANGES[key]
        if least <= size <= most and (label.has(own) or (figure.unit and not label.has(other))):
            return [(key, size)]
    return []


def _diameter(figure: Figure, label: Wording) -> list[Statement]:
    unit = figure.unit_of("diameter")
    is_symbol = [word.text for word in label.words[-1:]] == ["d"]
    if figure.unit and (not unit or wording(figure.unit).has("per")):
        return []
    if not figure.unit and not (
        label.has("diameter")
        and _follows_at_once(figure, "diameter graticule filter effective mm micrometre")
    ):
        return []
    for key, own, scale in (
        ("graticule_diameter", "graticule", 1e3),
        ("filter_diameter", "diameter effective", 1),
    ):
        least, most = DIAMETER_RANGES[key]
        size = round(figure.value * (unit.scale * scale if unit else 1), 9)
        if least <= size <= most and (is_symbol or label.has(own)):
            is_nominal = key == "filter_diameter" and size in NOMINAL_FILTERS and not label.has("effective")
            return [] if is_nominal else [(key, size)]
    return []


def _is_density(figure: Figure) -> bool:
    """ "25 mm" and "385 mm²" are sizes."""
    is_size = bool(figure.unit) and not wording(figure.unit).has("fibers fiber_symbol per")
    return figure.unit_of("density") is PER_MM2 and not is_size


def _count_in_fields(figure: Figure) -> tuple[float, float | None] | None:
    """A number of fibers, and the fields that they are in if that is said."""
    unit = wording(figure.unit)
    if unit.has("cc m3 litre mm mm2 percent minutes hours") or (unit.words and unit.words[0].means("fields")):
        return None
    if fields := _FIELDS_AFTER.search(figure.unit):
        return figure.value, float(fields[1])
    if figure.unit_of("count") is IN_100_FIELDS:
        return figure.value, USUAL_FIELDS
    return figure.value, 1 if unit.has("per", "one_field") else None


def _blank(figure: Figure, label: Wording) -> list[Statement]:
    # A note on the method's own threshold for blanks is not a measured blank.
    if not label.has("blank") or label.has(f"limit if lab {SENSE} most name") or figure.text[0] in "<≤":
        return []
    if label.has("corrected") and not figure.unit and not label.has("correction"):
        return []
    if _is_density(figure):
        return [("blank_density", figure.value)]
    found = label.words
    is_per_field = len(found) > 1 and found[-2].means("per") and found[-1].means("one_field")
    if is_per_field and not figure.unit:
        return [("blank_value", Blank(figure.value * USUAL_FIELDS, USUAL_FIELDS))]
    last_is_fields = found[-1].means("fields") and not found[-1].means("on_site")
    if not figure.unit and last_is_fields and figure.unit_of("count") is None:
        return [("blank_fields", figure.value)] if figure.value >= 1 else []
    count = _count_in_fields(figure)
    if count is None or figure.unit_of("concentration") or figure.value > USUAL_FIELDS:
        return []
    if count[1]:
        return [("blank_value", Blank(count[0], count[1]))]
    # "Field blanks: 2" says how many there were.
    is_count = label.has("fibers mean count correction") and _follows_at_once(
        figure, "blank fibers mean count correction"
    )
    return [("blank_fibers", figure.value)] if figure.unit or is_count else []


def _detection_limit(figure: Figure, label: Wording) -> list[Statement]:
    is_limit = label.has("limit least", "detection reporting")
    # "Results below 0.01 f/ml are reported as <0.01" gives it too.
    if (
        label.has("reported", "result below")
        and not is_limit
        and figure.text[0] == "<"
        and _follows_at_once(figure._replace(after=""), "reported")
    ):
        return (
            [("reporting_limit", value)]
            if (value := in_air(figure)) and value < 0.5 and label.has("below")
            else []
        )
    if not is_limit or label.has("exposure clearance") or figure.value <= 0:
        return []
    key = "lod" if label.has("detection") else "reporting_lod"
    if _is_density(figure):
        return [(key, Lod(density=figure.value))] if 0.1 <= figure.value <= 1000 else []
    if figure.unit_of("concentration") and (value := in_air(figure)):
        # "0.002 f/cc for 1200 L" is an example, and holds for no other volume.
        is_example = any(_is_volume(each) for each in figures(f"{figure.before} {figure.after}"))
        return (
            [] if is_example or value > 1 else [("reporting_limit" if key != "lod" else "lod_in_air", value)]
        )
    count = _count_in_fields(figure)
    if count and figure.unit_of("count") and 0.5 <= count[0] <= 1000:
        return [(key, Lod(fibers=count[0], fields=count[1]))]
    if not figure.unit and key != "lod" and figure.value < 0.5 and _follows_at_once(figure, "limit"):
        return [("reporting_limit", figure.value)]
    return []


def _is_volume(figure: Figure) -> bool:
    return unit_in(figure.unit, "volume") is not None and not wording(figure.unit).has("per concentration")


def _exposure_limit(figure: Figure, label: Wording) -> list[Statement]:
    # In "0.1 as an 8-hour TWA, and the excursion limit is 1.0", the TWA belongs to the first limit.
    last_clause = wording(label_of(figure.before).rpartition(", ")[2]).after_last("and")
    label = last_clause if last_clause.has("limit") and label.has("limit") else label
    if label.has("detection reporting quantification action confidence lower upper blank"):
        return []
    is_excursion = (
        bool(label.words) and label.words[-1].means("excursion excursion_code") and figure.value >= 0.5
    )
    is_below = label.has("below") or figure.text[0] in "<≤"
    # "Pass = below 0.01 f/cc" and "Clearance is given at less than 0.01 f/cc" state one too.
    is_rule = label.has("passes clearance") and is_below and bool(figure.unit) and not label.has("twa result")
    is_named = label.has("limit") or is_excursion or is_rule
    value = in_air(figure)
    if not (is_named and value and 1e-5 <= value <= 10) or len(f"{value:.6g}".strip("0.")) > 2:
        return []
    if not figure.unit and not _follows_at_once(figure, "limit excursion twa clearance cc m3 litre"):
        return []
    if not figure.unit_of("concentration") and value >= 1 and not (label.has("excursion") or is_excursion):
        return []  # "Level 2" is a floor
    aside = wording(re.split(r"[,|]|\d[.,]\d", figure.after)[0])  # as in "1.0 f/cc (30 min)"
    named = limit_purpose(aside) if not aside.has("limit and") else None
    # "PEL" is also said of the limit over 30 minutes.
    purpose = named if named and not label.has("clearance twa whole_shift") else limit_purpose(label)
    purpose = purpose or (Purpose.EXCURSION if is_excursion else None)
    if (
        purpose is None
        and not is_rule
        and not label.has("exposure")
        and (label.has("level") or not _follows_at_once(figure._replace(after=""), "limit"))
    ):
        return []  # some other level, as in "alarm level"
    return [(_LIMIT_KEYS.get(purpose or Purpose.PERSONAL, "limit" if purpose else "any_limit"), value)]


def _spread(figure: Figure, label: Wording) -> list[Statement]:
    is_percent = wording(figure.unit).has("percent") or (label.has("percent") and not figure.unit)
    value = figure.value / 100 if is_percent else figure.value
    if is_percent and not label.has("precision") and 0.8 <= value < 1:
        following = wording(figure.after).words[:3]  # as in "at 99% two-sided confidence"
        if label.has("confidence") or any(word.means("confidence") for word in following):
            return [("confidence", value)]
    is_symbol = [word.text for word in label.words[-1:]] == ["s"] and figure.before.rstrip().endswith("=")
    is_named = is_symbol or _follows_at_once(figure._replace(after=""), "precision")
    # What a laboratory prints of its own counters is not the s between laboratories.
    if (
        is_named
        and not label.has("within_lab recount")
        and (is_percent or not figure.unit)
        and 0.05 <= value < 1
    ):
        return [("s", value)]
    return []


_READERS: tuple[Callable[[Figure, Wording], list[Statement]], ...] = (
    _spread,
    _detection_limit,
    _blank,
    _area,
    _diameter,
    _exposure_limit,
)
