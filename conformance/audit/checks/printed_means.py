"""A printed mean of several results. No method defines it, so one that differs is only asked about."""

import statistics
from collections.abc import Iterator, Sequence

from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.printed import Says, Value
from conformance.reading import Record

_SHARES_OF_A_LIMIT = (1.0, 0.5, 0.0, None)
"""How a "less than" may enter a mean. None leaves it out."""


def check_mean(printed: Value, records: Sequence[Record]) -> list[Finding]:
    """Nothing, if it is the mean of all the printed results or of those of one purpose, batch or day."""
    results = [record for record in records if record.concentration and record.concentration.shown > 0]
    groups: dict[object, list[Record]] = {None: results}
    for record in results:
        for key in ("purpose", "batch", "date"):
            groups.setdefault((key, getattr(record, key)), []).append(record)
    means = [mean for group in groups.values() for mean in _means(group)]
    if any(printed.low - spread <= mean <= printed.high + spread for mean, spread in means):
        return []
    gives = f" The printed results give {shown(means[0][0], 3)} fibers/cc." if means else ""
    message = (
        f"The mean {printed.quoted} is not checked: the sheet does not show which results it is of.{gives}"
    )
    return [Finding(Severity.WARNING, "mean-not-checked", message)]


def _means(records: list[Record]) -> Iterator[tuple[float, float]]:
    """Each way to a mean, with how far the rounding of the results may move it."""
    values = [record.concentration for record in records if record.concentration]
    for share in _SHARES_OF_A_LIMIT:
        taken = [each for each in values if share is not None or each.says is Says.NUMBER]
        if taken:
            sizes = [each.shown * (1 if each.says is Says.NUMBER else share or 0) for each in taken]
            yield statistics.fmean(sizes), statistics.fmean(each.step / 2 for each in taken)
