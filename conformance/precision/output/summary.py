"""The sentences and tables that the reports share."""

import math
from typing import NamedTuple

from conformance.common.surface import say_fields
from conformance.common.text import counted, printable
from conformance.lab.settings import PAPER_BACKGROUND, USUAL_FIELDS
from conformance.precision.analysis import ENOUGH_PAIRS, Outlier, Precision
from conformance.precision.effects import COUNTS, effects
from conformance.precision.ranges import LEAST_COUNT
from reference_impl.counter_variation import LARGEST_S, Estimate
from reference_impl.outlying_counts import LEAST_FREEDOM
from reference_impl.standards.niosh7400 import INTERLABORATORY_S, LOD_DENSITY

_WIDE_INTERVAL = 0.4
_MOST_LISTED = 20

SCOPE = (
    f"A laboratory's own s is within that laboratory. NIOSH's {INTERLABORATORY_S} is between laboratories, "
    "so only a comparison between laboratories can replace it. Your own recounts can't.",
    "Recounts do not show a bias that all your counters share, nor the variation in sampling and in "
    "preparing a slide. Recounts that were not blind, or a log with the rejected pairs taken out, make s "
    "too small.",
    "The estimator for recounts, the intervals and the test for outliers are fibercheck's own, not a "
    "standard's.",
)


class Section(NamedTuple):
    """A part of a report: paragraphs, and perhaps a table whose first row is its headings."""

    title: str
    paragraphs: list[str]
    table: list[list[str]]


def with_interval(estimate: Estimate) -> str:
    """'0.210 (95% interval 0.180 to 0.250)'."""
    upper = f"{LARGEST_S:g} or more" if estimate.upper >= LARGEST_S else f"{estimate.upper:.3f}"
    return f"{estimate.s:.3f} (95% interval {estimate.lower:.3f} to {upper})"


def headline(result: Precision) -> str:
    """The estimate, and how much it rests on."""
    counts, slides = sum(len(slide.entries) for slide in result.slides), len(result.slides)
    basis = counted(slides, "pair")
    if counts > 2 * slides:
        worth = result.estimate.degrees_of_freedom
        basis = f"{counts:,} counts of {counted(slides, 'slide')}, which are worth {worth:,} pairs"
    return f"s = {with_interval(result.estimate)}, from {basis}."


def warnings(result: Precision) -> list[str]:
    """What to know before using the estimate."""
    estimate, found = result.estimate, list(result.records.doubts)
    if not result.is_enough:
        found.append(f"Too few recounts to rely on: it takes {ENOUGH_PAIRS} pairs, and 50 are better.")
    elif estimate.upper - estimate.lower > _WIDE_INTERVAL:
        found.append("The interval is wide: there are too few recounts, or too few fibers in them, to fix s.")
    if estimate.s == 0:
        found.append(
            "The counts agree exactly. Check that they were made blind."
            if result.same_fields
            else "The counts differ no more than Poisson chance makes them. That does not show that s is 0: "
            "go by the interval, and check that the recounts were blind and of different fields."
        )
    if result.without_outliers:
        found.append(
            f"Without {counted(len(result.outliers), 'outlier')}, s = "
            f"{with_interval(result.without_outliers)}."
        )
    if skipped := result.records.skipped:
        found.append(f"{counted(len(skipped), 'count')} could not be used.")
    return found


def fields_statement(result: Precision) -> str:
    """Which analysis was made, and on whose word."""
    same = "the same fields", "there is no Poisson part (the paper's one-way analysis)"
    different = "different fields", "the scatter that chance alone gives (the Poisson part) is taken out"
    (taken, consequence), (other, _) = (same, different) if result.same_fields else (different, same)
    source = {"option": "You said", "file": "The file says", "assumed": "It was assumed"}
    statement = f"{source[result.same_fields_source]} that a slide's counts are of {taken}, so {consequence}."
    if result.other_reading:
        say = say_fields(not result.same_fields)
        statement += f" If they are of {other}, {say}: s is then {result.other_reading.s:.3f}."
    return statement


def sections(result: Precision) -> list[Section]:
    """Everything below the estimate."""
    return [
        _outliers(result),
        _analysts(result),
        _ranges(result),
        _effects(result),
        Section("What this does not cover", list(SCOPE), []),
        _reading(result),
    ]


def _place(sheet: str, lines: list[int]) -> str:
    numbers = ", ".join(map(str, dict.fromkeys(lines)))
    return f"{printable(sheet, 30)}: {numbers}" if sheet else numbers


def _outliers(result: Precision) -> Section:
    if not result.outliers:
        can_tell = result.estimate.degrees_of_freedom > LEAST_FREEDOM
        return Section(
            "Outliers", ["None was found." if can_tell else "There are too few pairs to tell."], []
        )
    advice = (
        "These lie further from their slide's other counts than the rest of the records explain. They are "
        "still in the estimate. Look each one up: correct a slip of the pen, but keep a real disagreement."
    )
    return Section(
        "Outliers", [advice], [["Slide", "Line", "Fibers/fields"], *map(_outlier, result.outliers)]
    )


def _outlier(outlier: Outlier) -> list[str]:
    slide, entries = outlier
    shown = " and ".join(
        f"{count.fibers:g}/{count.fields:g}" + (f" ({printable(analyst, 30)})" if analyst else "")
        for count, analyst, _ in entries
    )
    if len(entries) == 1:
        others = [entry.counted for entry in slide.entries if entry is not entries[0]]
        rate = sum(count.fibers for count in others) / sum(count.fields for count in others)
        shown += f", where the others give {rate * entries[0].counted.fields:.1f}"
    return [printable(slide.name, 40), _place(slide.sheet, [entry.line for entry in entries]), shown]


def _analysts(result: Precision) -> Section:
    if not result.analysts:
        return Section("By analyst", ["The file names no analysts for its recounts."], [])
    rows = [
        [
            printable(analyst, 40),
            comparison,
            f"{pairs:,}",
            with_interval(estimate) if estimate else f"too few pairs (it takes {ENOUGH_PAIRS})",
            f"{cleaned.s:.3f} without outliers" if cleaned else "",
        ]
        for analyst, comparison, pairs, estimate, cleaned in result.analysts
    ]
    advice = (
        "An s against others includes the other analysts' variation too. "
        "Do not rank analysts whose intervals overlap."
    )
    return Section("By analyst", [advice], [["Analyst", "Compared", "Pairs", "s", ""], *rows])


def _ranges(result: Precision) -> Section:
    title = "Sr by range of count"
    rows = [
        [
            printable(row.analyst or "Everyone", 40),
            row.comparison or "",
            row.fibers,
            f"{row.pairs:,}",
            f"{row.sr:.3f}",
            f"{row.predicted:.3f}",
        ]
        for row in result.sr_by_range
        if row.pairs
    ]
    if not rows:
        return Section(title, [f"No slide has a mean count of {LEAST_COUNT} fibers or more."], [])
    predicted = "s itself, for the same fields" if result.same_fields else "√(1/n + s²) at a count of n"
    explanation = (
        "Sr is the pooled relative standard deviation of the pairs, with nothing taken out. Beside it is "
        f"what eq. 1 predicts for those pairs at your s: {predicted}. A pair goes by its mean count, and is "
        f"left out under {LEAST_COUNT} fibers. An Sr from fewer than {ENOUGH_PAIRS} pairs is rough. These "
        "ranges are customary; we could not confirm them in a standard."
    )
    return Section(title, [explanation], [["Analyst", "Compared", "Fibers", "Pairs", "Sr", "Eq. 1"], *rows])


def _effects(result: Precision) -> Section:
    explanation = (
        "The limits on the true count are those of NIOSH 7400 (eq. 5), each one-sided 95%. The decision "
        f"limit is the paper's (eq. 23), in fibers/mm² above a background of {PAPER_BACKGROUND}, for "
        f"{USUAL_FIELDS} fields. It moves in steps of one fiber. NIOSH's LOD of {LOD_DENSITY} fibers/mm² is "
        "fixed, whatever s is."
    )
    rows = [
        [label, f"{s:.3f}", *(_limits(*each) for each in limits), f"{lod:.1f}"]
        for label, s, limits, lod in effects(result.estimate)
    ]
    headings = ["", "s", *(f"{count} fibers counted" for count in COUNTS), "Decision limit"]
    title = "What this s does to the confidence limits and the decision limit"
    return Section(title, [explanation], [headings, *rows])


def _limits(lower: float, upper: float) -> str:
    return f"{lower:.1f} or more" if math.isinf(upper) else f"{lower:.1f} to {upper:.1f}"


def _reading(result: Precision) -> Section:
    records = result.records
    paragraphs = [f"Read as {records.read_as}.", *records.notes]
    single = sum(len(slide.entries) == 1 for slide in records.slides)
    empty = sum(len(slide.entries) > 1 for slide in records.slides) - len(result.slides)
    for number, why in ((single, "counted once only"), (empty, "with no fibers in any count")):
        if number:
            paragraphs.append(f"Left out, as they say nothing of s: {counted(number, 'slide')} {why}.")
    rows = [[_place(sheet, [line]), reason] for sheet, line, reason in records.skipped[:_MOST_LISTED]]
    if len(records.skipped) > _MOST_LISTED:
        rows.append(["", f"And {len(records.skipped) - _MOST_LISTED:,} more, which the JSON report lists."])
    return Section("How the file was read", paragraphs, [["Line", "Not used"], *rows] if rows else [])
