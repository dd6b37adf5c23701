"""Sampling time from clock times."""

import datetime
import functools
import re
from contextlib import suppress
from typing import NamedTuple

DAY = 1440
DATE = re.compile(r"\d+[-/.]\w+[-/.]\d+|\d\d? [^\W\d]{3,} \d{4}|[^\W\d]{3,} \d\d?, \d{4}")
_LONGEST_RUN_IN_DAYS = 7
_TIME = re.compile(
    r"(?:(?P<date>\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}),?[ t]+)?"
    r"(?P<hour>\d{1,2}?)(?:[:.,h]?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?|h|hrs?|z)?",
    re.ASCII,
)
_BETWEEN_TIMES = re.compile(r"\s*[-–—/\n]\s*| [^\W\d]{1,5} | ")
_FRACTION_OF_DAY = re.compile(r"0[.,]\d{3,20}", re.ASCII)
_DATE_STYLES = ("%Y-%m-%d", "%d-%m-%Y", "%m-%d-%Y", "%d-%m-%y", "%m-%d-%y", "%d-%b-%Y", "%d-%b-%y")


class Clock(NamedTuple):
    """A time of day."""

    minutes: float
    certain: bool
    """False for "4:00", which may be in the afternoon."""
    date: str


@functools.lru_cache(maxsize=8192)
def read_clock(cell: str) -> Clock | None:
    """The time in "8:30", "0830", "8.30", "8:30 PM" or "2024-03-01 08:30"; None for anything else."""
    if _FRACTION_OF_DAY.fullmatch(cell):  # a spreadsheet's time that has lost its format
        return Clock(round(float(cell.replace(",", ".")) * DAY), True, "")
    parts = _TIME.fullmatch(" ".join(cell.lower().split()))
    if parts is None or not (parts["minute"] or parts["half"]):
        return None
    hour = int(parts["hour"])
    if hour > (12 if parts["half"] else 47):
        return None
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"] == "p" else 0)
    certain = bool(parts["half"]) or hour > 12 or parts["hour"].startswith("0")
    minutes = hour % 24 * 60 + int(parts["minute"] or 0) + int(parts["second"] or 0) / 60
    return Clock(minutes, certain, parts["date"] or "")


def both_times(cell: str) -> list[str]:
    """The two times in "08:00-12:00" or "8:00 AM to 1:00 PM"; empty for anything else."""
    for gap in _BETWEEN_TIMES.finditer(cell[:100]):
        times = [cell[: gap.start()], cell[gap.end() :]]
        if all(len(time) > 3 and read_clock(time) for time in times):
            return times
    return []


@functools.lru_cache(maxsize=4096)
def without_time(date: str) -> str:
    """A date cell without the time of day that it may also hold."""
    return re.sub(r"[ T]\d{1,2}:\d\d.*", "", date)


def durations(on: Clock, off: Clock, date_on: str, date_off: str) -> tuple[float, ...]:
    """The minutes from one time to the other: two values where the clock may be a 12-hour one."""
    elapsed = off.minutes - on.minutes
    days = days_between(on.date or without_time(date_on), off.date or without_time(date_off))
    if len(days) == 1 and elapsed + DAY * days[0] > 0:
        return (elapsed + DAY * days[0],)
    if elapsed < 0 and not off.certain and on.minutes < 13 * 60:  # "8:00" to "4:00"
        return (elapsed + DAY / 2, elapsed + DAY)
    return (elapsed % DAY,)


@functools.lru_cache(maxsize=4096)
def days_between(first: str, last: str) -> tuple[int, ...]:
    """Each number of days that the dates can mean. Day or month first rarely matters over a few days."""
    if not (first and last):
        return ()
    days = set()
    for style in _DATE_STYLES:
        with suppress(ValueError):
            start, end = (
                datetime.datetime.strptime(re.sub("[/.]", "-", day), style) for day in (first, last)
            )
            days.add((end - start).days)
    return tuple(day for day in days if 0 <= day <= _LONGEST_RUN_IN_DAYS)
