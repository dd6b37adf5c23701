"""What a verdict does not cover, and where its procedure departs from the method."""

from collections.abc import Iterator

from conformance.common.surface import worded
from conformance.contract import PARAMETERS, Function, Profile, Returns
from conformance.golden.lab_cases import LEAST_VOLUME, MOST_VOLUME
from conformance.judging.judge import Judge
from conformance.judging.record.grounds import TITLES
from conformance.judging.tally import FunctionResult
from conformance.lab.departures import Departure, departures_of
from conformance.lab.printed import Says
from conformance.lab.procedure import DIAMETERS
from conformance.lab.rounding import UNROUNDED
from conformance.lab.wording import listed, term_in_words

REPORTED_RESULT, REPORTED_TWA = "reported_result", "reported_twa"

_HOW_TO_OFFER = {
    "workbook": worded(command="name its cell as {} in a cell map", page="give its cell under “Cells”"),
    "answers": "answer questions on {}",
}
_RANGES = {
    REPORTED_RESULT: f"The samples have {LEAST_VOLUME} to {MOST_VOLUME:,} whole litres, and blanks of up "
    "to 5 fibers. Overloaded filters, and light counts that were stopped early, are not covered.",
    REPORTED_TWA: "The averages have up to three samples, of 30 minutes or more. Others are not covered.",
}
_FIELDS = {"fields": "fields on the sample", "blank_fields": "fields on the blank"}
_ARGUMENT_OF = {
    "blank": "blank_fibers",
    "counts": "fibers",
    "fixed.fields": "fields",
    **{key: area for area, diameter in DIAMETERS.items() for key in (area, diameter)},
}


def bears_on(departure: Departure, function: Function) -> bool:
    """Whether a departure changes what this function answers."""
    if departure.key == "rounding":
        return function.gives_concentration
    if departure.key in _ARGUMENT_OF:
        argument = _ARGUMENT_OF[departure.key]
        return bool({argument, DIAMETERS.get(argument)} & {*function.parameter_names})
    return function.name == REPORTED_RESULT


def departures(judge: Judge) -> list[Departure]:
    """Those of the procedure. Whole counts are no departure in a library that is never given fibers."""
    offered = [result.function for result in judge.results.values() if result.offered]
    return [
        each
        for each in departures_of(judge.procedure)
        if each.key != "counts" or any(bears_on(each, function) for function in offered)
    ]


def standing(judge: Judge, profile: Profile) -> str:
    """The status of a profile if all its functions pass."""
    results = [judge.results[name] for name in profile.functions]
    if any(each.is_confirmed and bears_on(each, r.function) for each in departures(judge) for r in results):
        return "follows_procedure"
    # A printed result is whole at any digits, but a step that was rounded is seen only in part.
    is_rounded = any(
        r.function.returns is not Returns.PRINTED and {*r.roundings} - {UNROUNDED} for r in results
    )
    return (
        "conforms_in_scope" if is_rounded or any(r.fixed or r.skips_halves for r in results) else "conforms"
    )


def scope(judge: Judge) -> list[str]:
    """Sentences on what the verdict does not cover."""
    offered = [result for result in judge.results.values() if result.offered]
    if not offered:
        return list(judge.identity.scope)
    names, lines = [result.function.name for result in offered], []
    advice = _HOW_TO_OFFER.get(judge.identity.kind, "offer {}")
    if REPORTED_RESULT not in names:
        lines.append(
            "The result that a client is told was not judged: its blank, limit of detection and rounding "
            f"may still be wrong. To have it judged, {advice.format(REPORTED_RESULT)}."
        )
    elif REPORTED_TWA not in names:
        lines.append("No 8-hour average was judged.")
    lines += [_RANGES[name] for name in names if name in _RANGES]
    lines += _narrowings(offered)
    lines += [line for result in offered for line in _digits(result)]
    return [*lines, *judge.identity.scope, *filter(None, [judge.saved_rows.note if judge.saved_rows else ""])]


def _narrowings(offered: list[FunctionResult]) -> Iterator[str]:
    functions: dict[str, list[str]] = {}
    for result in offered:
        parts = [_held_at(name, value) for name, value in result.fixed.items()]
        if result.skips_halves:
            parts.append("whole counts")
        if parts:
            functions.setdefault(listed(parts), []).append(result.function.name)
    for values, names in functions.items():
        subject = f"{listed(names)} were" if names[1:] else f"{_in_words(names[0])} was"
        yield f"{subject} asked only with {values}. Other values are not covered."


def _held_at(name: str, value: float) -> str:
    if name in (*DIAMETERS, *DIAMETERS.values()):
        return term_in_words(name, float(f"{value:.6g}"))
    if name in _FIELDS:
        return f"{value:g} {_FIELDS[name]}"
    return f"{name} = {value:g} {PARAMETERS[name].unit}".strip()


def _in_words(function: str) -> str:
    return TITLES.get(function, function)


def _digits(result: FunctionResult) -> Iterator[str]:
    name = _in_words(result.function.name)
    answers = [c for c in result.comparisons if c.printed and not c.error]
    if rules := [str(rule) for rule in result.roundings if rule != UNROUNDED]:
        yield (
            f"{name} was judged at {' or '.join(rules)}. Other digits are not covered, nor is an error too "
            "small to show in these."
        )
    if any(c.printed and c.printed.says is Says.NOT_DETECTED for c in answers):
        yield f'{name} is a word such as "ND" under its LOD, so the value of that LOD was not judged.'
    if any(c.printed and c.printed.says is Says.NOT_QUANTIFIED for c in answers):
        yield f'{name} is words such as "<LOQ" under a limit, so the value of that limit was not judged.'
    numbers = [(c, c.printed) for c in answers if c.printed and c.printed.says is Says.NUMBER]
    for c, printed in numbers:
        if printed.step > 2 * c.rounding.step(printed.shown * (1 + 1e-11)) > 0:
            yield (
                f"{name} drops final zeros, such as {printed.quoted} for {c.rounding.text(printed.shown)}. "
                f"The value is right, but the client sees fewer digits than {c.rounding}."
            )
            break
    padded = (c for c in answers if c.printed and 0 < 2 * c.printed.step < c.rounding.step(c.printed.shown))
    if (example := next(padded, None)) and example.printed and example.printed.says is Says.NUMBER:
        yield (
            f"{name} has zeros past the digits that are kept, such as {example.printed.quoted} for "
            f"{example.right[0]:.4g}. Those zeros were not judged."
        )
    if result.function.returns is Returns.PRINTED and any(
        c.case.expected is not None and c.printed is None and not c.error for c in result.comparisons
    ):
        yield "A sample in more or fewer fields than the method counts is declined, and is not covered."
