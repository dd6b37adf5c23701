"""The sampling time and the air volume: recomputed where the sheet allows it, and compared."""

from conformance.audit.checks.inputs import positive, unchecked
from conformance.common.surface import option
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.printed import Says, Value
from conformance.lab.sample import Volume
from conformance.lab.statistics import Interval
from conformance.lab.units import HOURS
from conformance.reading import DAY, Record, durations, read_clock
from reference_impl.standards.niosh7400 import volume_formula

FINE_FLOW = 0.005
"""A flow is a measurement, so it is allowed to hide further digits only if they are worth less than this."""
COARSE_VOLUME = 0.05
"""A printed volume whose rounding is worth more than this can't confirm a result."""


def check_volume(record: Record, findings: list[Finding]) -> tuple[Volume | None, float | None, bool]:
    """The volume, the minutes, and whether a printed volume was confirmed."""
    printed = record.volume
    if printed and positive(printed, "volume", findings) is None:
        return None, None, False
    # Where the volume is printed, an unreadable flow or time costs one comparison, not the whole row.
    problems = findings if printed is None else []
    flows, flow_slack = _flows(record, problems)
    times, time_slack = _times(record, flows, problems, findings)
    if printed and problems:
        findings += [problem._replace(severity=_severity_beside_volume(problem)) for problem in problems]
    minutes = times[0] if times else None
    if not (flows and times):
        if printed is None:
            return None, minutes, False
        if flows and minutes is None:
            minutes = printed.stored / flows[0]
        return _as_printed(printed), minutes, False
    products = tuple(volume_formula(flow, time) for flow in flows for time in times)
    litres, slack = products[0], flow_slack + time_slack
    is_derived = record.source.flow_is_average or time_slack > 0
    span = (
        (litres * (1 - slack), litres * (1 + slack)) if slack and (slack <= FINE_FLOW or is_derived) else None
    )
    if printed is None:
        return Volume(litres, products, span, slack > FINE_FLOW), minutes, False
    overlap = span and _overlap(*span, printed)
    if printed.low <= litres <= printed.high or any(printed.low <= each <= printed.high for each in products):
        fine = overlap if slack <= FINE_FLOW else None
        return Volume(litres, (*products, printed.shown), fine), minutes, True
    working = f"{shown(flows[0], 6)} L/min × {shown(times[0], 6)} min is {shown(litres, 6)} L"
    if overlap:
        if slack > FINE_FLOW:
            message = f"The volume is printed as {printed.quoted}, and {working}. The flow or the time is "
            findings.append(
                unchecked("coarse-input", message + "printed too coarsely to tell which is right.")
            )
        return _as_printed(printed), minutes, True
    findings.append(_wrong_volume(record, printed, flows[0], litres, flow_slack, working))
    # The results may still follow from the printed volume, and then the volume is the only fault.
    return Volume(litres, (*products, printed.shown), _as_printed(printed).span), minutes, False


def _severity_beside_volume(problem: Finding) -> Severity:
    """A zero or negative flow or time contradicts the printed volume; an unreadable one does not."""
    return Severity.UNCHECKED if problem.code.startswith(("zero", "negative")) else Severity.WARNING


def _as_printed(printed: Value) -> Volume:
    if printed.stored != printed.shown:
        return Volume(printed.stored, (printed.stored, printed.shown))
    is_unsure = printed.step / 2 > COARSE_VOLUME * printed.shown
    return Volume(printed.shown, (printed.shown,), _span_of(printed), is_unsure)


def _overlap(low: float, high: float, printed: Value) -> Interval | None:
    least, most = _span_of(printed)
    return (max(low, least), min(high, most)) if low <= most and high >= least else None


def _span_of(printed: Value) -> Interval:
    return printed.shown - printed.step / 2, printed.shown + printed.step / 2


def _rounding(value: Value) -> float:
    """The share of a value that its rounding may hide. A whole number, or a full stored one, is exact."""
    is_whole = value.step >= (value.unit.scale if value.unit else 1)
    return 0.0 if is_whole or value.stored != value.shown else value.step / 2 / value.stored


def _flows(record: Record, problems: list[Finding]) -> tuple[tuple[float, ...], float]:
    """The flows that the lab may have used, best first, and the share that rounding may hide."""
    flow, printed = positive(record.flow, "flow", problems), record.flow
    before = positive(record.flow_before, "flow", problems) if record.flow_before else None
    after = positive(record.flow_after, "flow", problems) if record.flow_after else None
    if before and after:
        mean = (before + after) / 2
        if not (flow and printed):
            return (mean,), 0.0
        if printed.low <= mean <= printed.high:
            return (mean, flow), 0.0
        message = (
            f"The flow is printed as {printed.quoted}, but the mean of before and after is {shown(mean)}."
        )
        problems.append(Finding(Severity.WARNING, "flow-not-mean", f"{message} The printed flow is used."))
    if flow and printed:
        return ((flow,) if flow == printed.shown else (flow, printed.shown)), _rounding(printed)
    only = before or after
    return ((only,) if only and not problems else ()), 0.0


def _times(
    record: Record, flows: tuple[float, ...], problems: list[Finding], findings: list[Finding]
) -> tuple[tuple[float, ...], float]:
    """The minutes that the lab may have used, best first, and the share that rounding may hide."""
    printed = record.minutes
    minutes = positive(printed, "sampling time", problems)
    by_clock = _by_clock(record, minutes, flows, problems) if record.time_on or record.time_off else None
    if not (minutes and printed):
        return ((by_clock,) if by_clock else ()), 0.0
    if by_clock is None:
        return (minutes,), _rounding(printed) if printed.unit is HOURS else 0.0
    if not printed.low <= by_clock <= printed.high:
        message = (
            f"The sampling time is printed as {printed.quoted}, but {printable(record.time_on)} to "
            f"{printable(record.time_off)} is {shown(by_clock)} minutes."
        )
        fault = _clock_fault(record, minutes)
        findings.append(Finding(Severity.ERROR, "minutes", message, fault=fault, role="minutes"))
    return ((by_clock,) if by_clock == minutes else (by_clock, minutes)), 0.0


def _by_clock(
    record: Record, minutes: float | None, flows: tuple[float, ...], problems: list[Finding]
) -> float | None:
    on, off = read_clock(record.time_on), read_clock(record.time_off)
    if on is None or off is None:
        cell = record.time_off if on else record.time_on
        if minutes is None and any(map(str.isdigit, record.time_on + record.time_off)):
            problems.append(unchecked("not-a-time", f'"{printable(cell, 40)}" is not a clock time.'))
        return None
    readings = durations(on, off, record.date, record.date_off)
    volume = record.volume.stored if record.volume and record.volume.says is Says.NUMBER else None
    # The printed time or volume shows which reading is meant, and whether the pump ran past a full day.
    if hint := minutes or (volume / flows[0] if volume and flows else None):
        past_a_day = [readings[-1] + DAY] if abs(readings[-1] + DAY - hint) < 0.01 * hint else []
        readings = (min([*readings, *past_a_day], key=lambda reading: abs(reading - hint)),)
    if len(readings) == 1 and readings[0]:
        return readings[0]
    period = f"{printable(record.time_on)} to {printable(record.time_off)}"
    if len(readings) > 1:
        either = f"{shown(readings[0])} or {shown(readings[1])} minutes"
        problems.append(
            unchecked("ambiguous", f"{period} is ambiguous: {either}. Add AM and PM, or use 24 hours.")
        )
    else:
        problems.append(unchecked("zero-time", f"{period} is zero minutes, or a whole day."))
    return None


def _clock_fault(record: Record, minutes: float) -> str | None:
    on, off = read_clock(record.time_on), read_clock(record.time_off)
    if on and off:
        digits = [clock.minutes // 60 * 100 + clock.minutes % 60 for clock in (on, off)]
        if any(abs((digits[1] - digits[0]) * scale - minutes) < 0.6 for scale in (1, 0.6)):
            return "clock-as-decimal"
    return None


def _wrong_volume(
    record: Record, printed: Value, flow: float, litres: float, flow_slack: float, working: str
) -> Finding:
    message, fault = f"The volume is printed as {printed.quoted}, but {working}.", None
    if printed.low <= litres / 60 <= printed.high:
        message, fault = f"{message} It matches hours in place of minutes.", "time-in-hours"
    elif fault := _clock_fault(record, printed.stored / flow):
        message += " It matches clock times subtracted as decimal numbers."
    elif any(printed.low <= litres * factor <= printed.high for factor in (1e-3, 1e3)):
        units = f"{option('volume-unit')} or {option('flow-unit')}"
        message += f" They differ by a factor of 1000: check the units, or give {units}."
    elif abs(printed.shown / litres - 1) <= flow_slack:
        message += " It would agree if the flow had more digits than are printed."
    return Finding(Severity.ERROR, "volume", message, fault=fault, role="volume")
