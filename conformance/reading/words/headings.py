"""Recognising a heading by the meanings of its words, which `conformance.lab.vocabulary` gives."""

import functools
import re
from typing import NamedTuple

from conformance.lab.units import IN_100_FIELDS, unit_in
from conformance.lab.vocabulary import Word, Wording, unglued, wording

SENSE = "passes fails above below"
"""The meanings that say which side of a limit something is on."""

_LONGEST_HEADING = 90
_FIELD_NUMBER = re.compile(r"([^\W\d_]*)[ _#.]*([0-9]{1,3})(?:\.0+)?")

# "A number of fibers in air" has no one word, so it gets a meaning here from the words that make it up.
_IN_AIR = "in-air"
_DENSITY = "mm mm2 density"
_AIR_UNIT = "cc m3 litre"
_LOD = "detection reporting"
_RATIOS = (("density", "mm2"), ("concentration", _AIR_UNIT))
_PLAIN_UNITS = (
    ("volume", "litre m3"),
    ("duration", "minutes hours"),
    ("diameter", "micrometre"),
    ("area", "mm2"),
)
_CLOCK = "equipment sample sampling clock_format hours"


class _Rule(NamedTuple):
    """A heading with a meaning from each of `needs`, none of `without`, and no word outside `only`."""

    role: str | None
    needs: tuple[str, ...]
    without: str = ""
    only: str | None = None

    def fits(self, heading: Wording) -> bool:
        needs = [group for group in self.needs if group != _IN_AIR]
        if not heading.has(*needs) or (len(needs) < len(self.needs) and not is_in_air(heading)):
            return False
        if self.without and heading.has(self.without):
            return False
        return self.only is None or heading.only(" ".join((*needs, self.only)))


def _rule(role: str | None, *needs: str, without: str = "", only: str | None = None) -> _Rule:
    return _Rule(role, needs, without, only)


# The first that fits decides. None marks a look-alike that must not be taken for anything.
_RULES = (
    _rule(None, "precision uncertainty other_figure"),
    _rule(None, "comment", without="number"),  # "Fibers/cc (note 2)" is no column of notes
    _rule(None, "date time", "handling", without="duration minutes twa"),
    _rule(None, "quality recount", f"{SENSE} verdict status result date {_DENSITY}"),
    _rule(None, "recount", _IN_AIR),
    _rule("loq", "quantification", without="detection"),
    _rule(None, "limit", _LOD, SENSE),
    _rule("lod_density", "limit least", "detection", _DENSITY),
    _rule("lod", "limit least", "detection"),
    _rule(None, "lower upper", "exposure clearance excursion"),
    _rule("interval", "lower", "upper"),
    _rule("lower", "lower"),
    _rule("upper", "upper"),
    _rule("interval", "confidence", "least", "most"),
    _rule("lower", "confidence interval", "least", without="flow"),
    _rule("upper", "confidence interval", "most", without="flow"),
    _rule("interval", "confidence", "interval"),
    _rule("verdict", "verdict passes fails", without="flow blank"),
    _rule("twa", "twa", "sampled_time whole_shift", without="limit excursion"),
    _rule("verdict", "above below", "limit excursion clearance twa"),
    _rule("verdict", "above below", only="number fibers fiber_symbol cc m3 litre result yes no"),
    _rule("lod_density", "limit", "reporting", _DENSITY, without="exposure"),
    _rule("lod", "limit", "reporting", without="exposure"),
    _rule(None, "action percent", "limit"),
    _rule("exposure_limit", "limit", "exposure excursion clearance twa"),
    _rule(None, "excursion"),
    _rule("twa", "twa", without="type minutes duration"),
    _rule("twa", "whole_shift", "mean result concentration exposure"),
    _rule("batch", "batch"),
    _rule(None, "recount", "within_lab", without="fibers fields number"),  # "Recount analyst"
    _rule("recount_fields", "recount second", "fields", without="fibers"),
    _rule("recount_fibers", "recount second", "fibers count"),
    _rule("sample", "blank", "name", only="on_site lab sample"),
    _rule(None, "blank", "lab", without="corrected"),
    _rule(None, "blank", _IN_AIR, without="corrected not"),
    _rule("blank_density", "blank", _DENSITY, without="corrected"),
    _rule("blank_density", "blank", "correction", _DENSITY, only="fibers fiber_symbol"),
    _rule("blank_fibers", "blank", without="corrected type"),
    _rule("blank_fibers", "blank", "correction", only="fibers"),
    _rule("graticule_diameter", "graticule", "diameter"),
    _rule("filter_diameter", "filter effective", "diameter"),
    _rule("filter_area", "filter effective", "area"),
    _rule("field_area", "graticule", "area", without="count total not"),
    _rule(None, "diameter size area", "mm mm2"),
    _rule(None, "number", "mm mm2", only=""),
    _rule("gross_density", _DENSITY, "gross"),
    _rule("gross_density", _DENSITY, "not", "corrected"),
    _rule("density", "density"),
    _rule("density", "mm2", "fibers fiber_symbol per"),
    _rule("density", "mm2", only=""),
    _rule("density", "mm", "fibers fiber_symbol"),
    _rule("lower", _IN_AIR, "least"),
    _rule("upper", _IN_AIR, "most"),
    _rule(None, "limit", _IN_AIR, without="level concentration result"),
    _rule("concentration", _IN_AIR),
    _rule("concentration", "result", only=f"reported calculated corrected sample monitoring lab {_AIR_UNIT}"),
    _rule("concentration", "reported", only="value"),
    _rule(None, "in_air", "fibers", only=""),  # "Airborne fibers" may be the count or the concentration
    _rule("concentration", "in_air", only="reported"),
    _rule(None, "flow", "change name"),
    _rule(None, "flow", "equipment", only=""),
    _rule("flow", "flow", "start", "stop"),
    _rule("flow_before", "flow", "start"),
    _rule("flow_after", "flow", "stop"),
    _rule("flow_before", "flow", "from", only=""),
    _rule("flow_after", "flow", "until", only=""),
    _rule("flow", "flow"),
    _rule("flow_before", "litre cc", "minutes", "start", without="volume stop"),
    _rule("flow_after", "litre cc", "minutes", "stop", without="volume start"),
    _rule("flow_before", "calibration", "start", only=""),
    _rule("flow_after", "calibration", "stop", only=""),
    _rule("flow", "litre cc", "per", "minutes", without="volume"),
    _rule("flow", "litre", "minutes", without="volume time duration"),
    _rule(None, "volume", "least most"),
    _rule("volume", "volume litres"),
    _rule("volume", "litre m3", only="sample sampling total fiber_symbol"),
    _rule("time_on", "start", "stop", only=_CLOCK),
    _rule("time_on", "start from", only=_CLOCK),
    _rule("time_off", "stop until", only=_CLOCK),
    _rule("time_on", "time", "start", "stop", without="minutes total duration"),
    _rule("time_on", "time", "start", without="minutes total duration"),
    _rule("time_off", "time", "stop", without="minutes total duration"),
    _rule("time_on", "time", "from", only=f"{_CLOCK} date"),
    _rule("time_off", "time", "until", only=f"{_CLOCK} date"),
    _rule("date_off", "date", "stop"),
    _rule("date", "date", without="duration hours"),
    _rule(None, "fibers fields", "least most"),
    _rule(None, "fibers", "corrected type size mean", without="micrometre"),
    _rule("minutes", "minutes duration hours"),
    _rule("minutes", "sampled_time"),
    _rule("minutes", "time", "total sample sampling"),
    _rule("minutes", "time", only="clock_format seconds equipment"),
    _rule("fibers", "fibers"),
    _rule("fields", "fields", only="count total name graticule handling effective sample"),
    _rule("fields", "fields", "count name", without="sample worker"),
    _rule("fields", "many_fields", without="type description"),
    _rule("fields", "many_areas", "count graticule"),
    _rule("fibers", "count", only="gross total name"),
    _rule("qualifier", "qualifier", only="result lab"),
    _rule("unit", "unit", only="result parameter concentration volume"),
    _rule("method", "method", only="monitoring name handling"),
    _rule("worker", "worker", without="activity"),
    _rule("worker", "worker", "name"),
    _rule("batch", "job", only="name holder lab"),
    _rule("type", "type", only="sample sampling blank recount monitoring"),
    _rule("description", "description activity", without="name"),
    _rule("sample", "sample", "name", without="equipment"),
    _rule("sample", "sample", only="lab holder many_blanks personal clearance stationary"),
    _rule("sample", "name", only="lab holder"),
    _rule("description", "description"),
)
_PREFERRED = {
    "sample": ("sample", "name"),
    "batch": ("batch",),
    "flow": ("mean",),
    "volume": ("corrected total",),
    "minutes": ("minutes", "total duration"),
    "density": ("corrected", "reported"),
    "concentration": ("reported", "corrected"),
    "twa": ("whole_shift",),
    "lod": ("detection", _AIR_UNIT),
    "lower": (_AIR_UNIT,),
    "upper": (_AIR_UNIT,),
}


def is_in_air(heading: Wording) -> bool:
    """Whether it names a concentration, or a unit of one."""
    pairs = zip(heading.words, heading.words[1:], strict=False)
    return heading.has("concentration") or (
        heading.has("fibers fiber_symbol")
        and not heading.has("volume flow")
        and any(
            (a.means("per") and b.means(_AIR_UNIT)) or (a.means("fibers fiber_symbol") and b.means("cc m3"))
            for a, b in pairs
        )
    )


@functools.lru_cache(maxsize=4096)
def role_of(heading: str) -> str | None:
    """The role that a heading names, if any."""
    if len(heading) > _LONGEST_HEADING:
        return None
    if heading in ("<", "</>"):
        return "qualifier"
    said = _spelled_out(heading)
    if not said.meanings:
        return None
    role = _by_rules(tuple(word.meanings for word in said.words))
    if role is None and said.has("sample") and said.meanings <= {"sample", "filler"}:
        return "sample"  # with a word that is not known, as in "Sample marking"
    return _REFINEMENTS[role](heading, said) if role in _REFINEMENTS else role


def _spelled_out(heading: str) -> Wording:
    return wording((heading.isalpha() and unglued(heading[:_LONGEST_HEADING])) or heading)


@functools.lru_cache(maxsize=4096)
def _by_rules(meanings: tuple[frozenset[str], ...]) -> str | None:
    """Headings that differ only in unknown words or in numbers are put to the rules once."""
    said = Wording(tuple(Word("", each) for each in meanings), frozenset().union(*meanings))
    return next((rule.role for rule in _RULES if rule.fits(said)), None)


def _fibers(heading: str, said: Wording) -> str | None:
    """ "Fibers/Fields" holds two numbers, and "Fibers per field" holds neither."""
    last = next((word for word in said.words if word.means("fields")), None)
    if last is None or not said.has("per") or unit_in(heading, "count") is IN_100_FIELDS:
        return "fibers"
    return None if last.means("one_field") and not said.has("count") else "fibers_per_fields"


def _fields(_: str, said: Wording) -> str | None:
    """ "Field ID" names a sample, and "Count/Fields" holds two numbers."""
    first, *rest = said.words
    if first.means("one_field") and (said.has("sample") or (len(rest) == 1 and rest[0].means("name"))):
        return "sample"
    return (
        "fibers_per_fields" if first.means("count") and said.has("per") and rest[0].means("per") else "fields"
    )


def _blank(heading: str, said: Wording) -> str:
    """ "Blank fields" is a number of fields, but "Field blank" is not."""
    counts_fields = any(word.means("fields") and not word.means("on_site") for word in said.words)
    return "blank_fields" if counts_fields and unit_in(heading, "count") is None else "blank_fibers"


_REFINEMENTS = {"fibers": _fibers, "fields": _fields, "blank_fibers": _blank}


def quantity_in(heading: str) -> str:
    """What the unit in a heading measures, whatever its words are; empty if it has none."""
    said, (above, stroke, _) = wording(heading), heading.rpartition("/")
    *_, before, last = (Word("", frozenset()),) * 2 + said.words
    if any(word.means("litre cc") for word in wording(above).words[-1:]) or (
        before.means("litre") and last.means("minutes")
    ):
        return "flow"
    if stroke:
        return next((quantity for quantity, units in _RATIOS if said.has(units)), "")
    return next((quantity for quantity, units in _PLAIN_UNITS if last.means(units)), "")


def preference(role: str, heading: str) -> tuple[bool, ...]:
    """Ranks the headings that name one role: "Reported Conc." comes before "Calculated Conc."."""
    said = _spelled_out(heading)
    return (
        *(said.has(group) for group in _PREFERRED.get(role, ())),
        not said.has("calculated gross sampled_time"),
        role == "concentration" and said.has("result"),
        role == "concentration" and unit_in(heading, role) is not None,
        said.is_known,
    )


def is_average(heading: str) -> bool:
    """Whether a flow is itself a computed, and so perhaps rounded, value."""
    return wording(heading).has("mean")


def looks_like_claim(heading: str) -> bool:
    """Whether a heading that has no role may still give the client a figure to act on."""
    said = wording(heading)
    if said.has("blank recount quality comment action") and not said.has(SENSE):
        return False
    if said.has("flow volume quality"):
        return False
    return (
        is_in_air(said) or said.has("excursion uncertainty in_air") or said.has("limit", f"percent {SENSE}")
    )


def field_number(heading: str) -> int | None:
    """The number in "7", "F7" or "Field 7"."""
    parts = _FIELD_NUMBER.fullmatch(heading)
    if parts and (not parts[1] or wording(parts[1]).has("one_field fiber_symbol")):
        return int(parts[2])
    return None
