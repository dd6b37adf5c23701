"""Naming faults from the wrong answers that they reproduce, even if they hold in only part of the range."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from conformance.judging.fitting import arithmetic
from conformance.judging.fitting.printing import Misprint, Trial
from conformance.judging.fitting.ranges import likeliest_range
from conformance.judging.fitting.suspect import Suspect
from conformance.lab.rounding import roundest

_MOST_AGAINST = 0.1
"""For each answer that shows a fault, the share of one that may go against it."""
_LEAST_IN_A_REGION = 8
"""Fewer wrong answers than this can stand side by side by chance."""

_AXES: dict[str, Callable[[Trial], float]] = {
    "a result or limit of {} fibers/cc": lambda t: t.limits[0] if t.limits else t.value,
    "a count of {} fibers": lambda t: t.seen.basis.fibers,
    "{} fields": lambda t: t.seen.basis.fields,
    "a volume of {} L": lambda t: t.seen.basis.volume.litres if t.seen.basis.volume else 0.0,
    "a blank of {} fibers": lambda t: t.seen.basis.blank.fibers,
    "a density of {} fibers/mm²": lambda t: t.seen.basis.density_at(t.seen.basis.fibers),
}


class Finding(NamedTuple):
    """A fault, and the wrong answers that it reproduces."""

    fault: str
    shown_by: list[Trial]
    where: str = ""
    """The samples that it holds for, if not all."""


def least_evidence(answers: int) -> int:
    """How many of so many answers must show a fault before it is named."""
    return 2 if answers < 50 else 3


def findings(trials: Sequence[Trial], misprints: Sequence[Misprint]) -> list[Finding]:
    """The faults that the wrong answers bear out, the one that explains most first."""
    wrong = [trial for trial in trials if not trial.is_right]
    reproduced = {each: [t for t in wrong if each.reaches(t) and each.gives(t)] for each in misprints}
    while True:
        chosen = _fewest_covering(reproduced, least_evidence(len(trials)))
        explained = {trial for shown_by in chosen.values() for trial in shown_by}
        unexplained = {trial for trial in wrong if trial not in explained}
        found = {each: _borne_out(each, shown_by, trials, unexplained) for each, shown_by in chosen.items()}
        refuted = next((each for each, finding in found.items() if not finding), None)
        if refuted is None:
            return list(filter(None, found.values()))
        del reproduced[refuted]


def _fewest_covering(reproduced: dict[Misprint, list[Trial]], least: int) -> dict[Misprint, list[Trial]]:
    """Each answer goes to one fault: the one that reproduces most of those that are left."""
    chosen, left = {}, dict(reproduced)
    while left:
        best = max(left, key=lambda each: len(left[each]))
        shown_by = left.pop(best)
        if len(shown_by) >= (1 if best.is_plain_to_see else least) and any(map(best.needs, shown_by)):
            chosen[best], taken = shown_by, set(shown_by)
            left = {each: [t for t in trials if t not in taken] for each, trials in left.items()}
    return chosen


def _borne_out(
    misprint: Misprint, shown_by: list[Trial], trials: Sequence[Trial], unexplained: set[Trial]
) -> Finding | None:
    """A fault must give nearly all the wrong answers that it reaches, and all the answers in some range."""
    if misprint.is_plain_to_see:
        return Finding(misprint.fault, shown_by)
    against = [t for t in trials if misprint.reaches(t) and not (misprint.gives(t) or t.is_either_reading)]
    allowed = _MOST_AGAINST * len(shown_by)
    if len(unexplained.intersection(against)) > allowed:
        return None
    if unexplained.issuperset(against):
        return Finding(misprint.fault, shown_by)
    inside, where = min(_regions(shown_by, against), key=lambda region: region[0])
    if inside <= allowed and len(shown_by) >= _LEAST_IN_A_REGION:
        return Finding(misprint.fault, shown_by, where if inside < len(against) else "")
    return None


def _regions(shown_by: list[Trial], against: list[Trial]) -> Iterator[tuple[int, str]]:
    """For each quantity: how many answers go against the fault in the range where it shows, and where."""
    for words, of in _AXES.items():
        low, high = min(map(of, shown_by)), max(map(of, shown_by))
        others = list(map(of, against))
        first, last = (f"{end:,.0f}" if end >= 100 else f"{end:.3g}" for end in (low, high))
        if low == high:
            span = first
        elif min(others) >= low:
            span = f"up to {last}"
        else:
            span = f"at least {first}" if max(others) <= high else f"{first} to {last}"
        yield sum(low <= value <= high for value in others), words.format(span)


def in_arithmetic(trials: Sequence[Trial], suspect: Suspect) -> tuple[list[Misprint], float]:
    """Each fault of arithmetic as one that may change only some answers, and the factor that is tried."""
    tolerance = trials[0].tolerance
    wrong = [t.seen for t in trials if t.is_number and t.shown > 0 and not t.is_right and not t.limits]
    if not wrong:
        return [], 1.0
    variants = list(arithmetic.with_one_more_fault(suspect))
    (low, high), _ = likeliest_range(list(arithmetic.scale_ranges(suspect, wrong, tolerance)))
    factor = roundest(low, high) if 0 < low <= high < 1.05 * low else 1.0
    if factor != 1 and suspect.factor == 1:
        variants.append(suspect.with_fault("constant-factor", factor=factor))

    def misprint(variant: Suspect) -> Misprint:
        return Misprint(
            variant.faults[-1],
            lambda t: t.is_number and not t.limits,
            lambda t: variant.gives(t.seen, tolerance),
        )

    numbers = [t.seen for t in trials if t.is_number and not t.limits]
    return [misprint(each) for each in variants if arithmetic.shows_its_slip(each, numbers)], factor
