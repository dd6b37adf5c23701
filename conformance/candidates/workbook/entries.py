"""What an analyst would type into a workbook's cells for one case.

A case gives totals. They are spread over the entries unevenly, and differently in each case, so that every
entry's effect shows.
"""

import functools
import math
import zlib
from collections.abc import Mapping
from decimal import Decimal

from conformance.candidates.workbook.book import MINUTES_A_DAY, Cell, Value
from conformance.candidates.workbook.cell_map import RESULT, TWA
from conformance.candidates.workbook.cells import Calculation, Choice, Input
from conformance.golden.lab_cases import LEAST_VOLUME
from conformance.lab.procedure import DIAMETERS, area_from

_START_MINUTE = 7 * 60 + 35
_LONGEST_SAMPLE = MINUTES_A_DAY - _START_MINUTE - 1  # so that it ends on the day that it began
_FLOWS_IN_HUNDREDTHS = range(50, 1601)  # 0.5 to 16 L/min
_MOST_ON_A_BLANK = 5  # a workbook may rightly reject a higher count
_COUNTS = {"fibers": "fields", "blank_fibers": "blank_fields", "blank_density": "blank_fields"}

Entries = dict[Cell, Value]


def turn_of(texts: tuple[str, ...]) -> int:
    """A number that differs from case to case, and is the same on every run."""
    return zlib.crc32(" ".join(texts).encode())


def entries(calculation: Calculation, texts: tuple[str, ...], flows_differ: bool) -> Entries | None:
    """What is typed for a case's arguments. None if the workbook has no room for the case."""
    function = calculation.wiring.function
    values = dict(zip(function.parameter_names, map(Decimal, texts), strict=True))
    if function.name == RESULT:
        values |= pump(values["volume"], flows_differ)
        is_timed = all(each.name != "volume" for each in calculation.inputs)
        if is_timed and values["minutes"] % 1 and values["volume"] >= LEAST_VOLUME:
            return None  # nobody times a sample to part of a minute, and a workbook may round it
        return sample_entries(calculation, values, turn_of(texts))
    if function.name == TWA:
        values = _samples(values, len({each.name for each in calculation.inputs}) // 2, turn_of(texts))
    return {each.cell: _scaled(values[each.name], each.scale) for each in calculation.inputs}


def sample_entries(calculation: Calculation, given: Mapping[str, Decimal], turn: int) -> Entries | None:
    """The entries of one sample, from the arguments of `reported_result` and what `pump` adds to them."""
    values = dict(given)
    if calculation.lacks_blanks and values["blank_fibers"]:
        return None
    values["blank_density"] = values["blank_fibers"] / (values["blank_fields"] * values["field_area"] or 1)
    for area, diameter in DIAMETERS.items():
        values[diameter] = Decimal(math.sqrt(abs(float(values[area])) / area_from(diameter, 1)))
    by_name: dict[str, list[Input]] = {}
    for each in calculation.inputs:
        by_name.setdefault(each.name, []).append(each)
    typed: Entries = {
        each.cell: _scaled(values[each.name], each.scale) for each in calculation.inputs if not each.grid
    }
    for name, fields in _COUNTS.items():
        counted = _counts(by_name.get(name, []), by_name.get(fields, []), values[name], values[fields], turn)
        if counted is None:
            return None
        typed |= counted
    for choice in calculation.choices:
        typed |= _chosen(choice, values, turn // 8)
    return typed


def arguments_without_cells(calculations: list[Calculation]) -> tuple[str, ...]:
    """The arguments of `reported_result` that reach no cell of these calculations."""
    function = calculations[0].wiring.function
    names = [{each.name for each in own.inputs} for own in calculations if not own.lacks_blanks]
    names = [own | {"blank_fibers", "blank_fields"} if "blank_density" in own else own for own in names]
    reached = {"volume"} | set.intersection(*names)
    # Where only some rows take a blank, the others are wrong to leave it out.
    if any("blank_fibers" in own for own in names):
        reached.add("blank_fibers")
    return tuple(name for name in function.parameter_names if name not in reached and function.name == RESULT)


def _scaled(value: Decimal, scale: float) -> float:
    """As decimals, so that the cell holds what a person would type: 7, not 7.000000000000001."""
    return float(value if scale == 1 else value * Decimal(str(scale)))


def _counts(
    counts: list[Input], counted: list[Input], fibers: Decimal, fields: Decimal, turn: int
) -> Entries | None:
    """One sample's count, or several blanks' with this mean. It is the same if they are pooled."""
    pairs = list(zip(counts, counted if len(counted) == len(counts) else [None] * len(counts), strict=True))
    typed: Entries = {}
    if turn % 3 == 0 and any(count.is_spare for count in counts):
        spare = [each for count, own in pairs if count.is_spare for each in filter(None, (count, own))]
        typed = dict.fromkeys(cell for each in spare for cell in each.cells)
        pairs = [pair for pair in pairs if not pair[0].is_spare]
    shares = [(fibers, fields)] * len(pairs)
    if len(pairs) > 1:
        one = turn // 3 % len(pairs)
        other = (one + 1 + turn // 1024 % (len(pairs) - 1)) % len(pairs)
        is_plain = pairs[one][0].name == "blank_fibers" and (own := pairs[one][1]) and not own.grid
        if turn % 5 == 0 and is_plain and fields == 100:
            shares[one] = fibers / 2, fields / 2
        else:
            step = max(min(fibers, _MOST_ON_A_BLANK - fibers), Decimal(0))
            shares[one], shares[other] = (fibers + step, fields), (fibers - step, fields)
    for (count, own), (own_fibers, own_fields) in zip(pairs, shares, strict=True):
        if own and not own.grid:
            typed[own.cell] = _scaled(own_fields, own.scale)
        if not count.grid:
            typed[count.cell] = _scaled(own_fibers, count.scale)
        elif own_fields < 1 or (own and own.grid and (own_fields > len(own.grid) or own_fields % 1)):
            return None
        else:
            typed |= _spread(count.grid, float(own_fibers), min(int(own_fields), len(count.grid)), turn)
    return typed


def _spread(grid: tuple[Cell, ...], fibers: float, fields: int, turn: int) -> Entries:
    """The fibers in halves over the first fields, with the others left empty."""
    each, extra = divmod(int(2 * fibers), fields)
    counts = [(each + ((field + turn) % fields < extra)) / 2 for field in range(fields)]
    counts[turn % fields] += fibers % 0.5
    return dict.fromkeys(grid) | dict(zip(grid, counts, strict=False))


def _chosen(choice: Choice, values: Mapping[str, Decimal], turn: int) -> Entries:
    """One instrument is named and given the right figure. Every other is given a wrong one."""
    figure = choice.figure or _scaled(values[choice.role], choice.scale)
    name, own = choice.options[turn % len(choice.options)]
    return {choice.cell: name} | {cell: figure * (1 if cell == own else 1.06) for _, cell in choice.options}


@functools.lru_cache(maxsize=4096)
def pump(volume: Decimal, flows_differ: bool, flow: Decimal | None = None) -> dict[str, Decimal]:
    """The flows and times that give a volume."""
    flow = flow or _flow_for(volume)
    minutes = volume / flow
    drift = Decimal(0)
    if flows_differ:
        drift = Decimal("0.01" if flow < 2 else "0.02")  # within the 5% that labs allow
    return {
        "flow": flow,
        "flow_before": flow + drift,
        "flow_after": flow - drift,
        "minutes": minutes,
        "time_on": Decimal(_START_MINUTE) / MINUTES_A_DAY,
        "time_off": (_START_MINUTE + minutes) / MINUTES_A_DAY,
    }


def _flow_for(volume: Decimal) -> Decimal:
    """A short flow that takes whole minutes, so that a workbook which rounds either one loses nothing."""
    flows = [
        flow
        for flow in _FLOWS_IN_HUNDREDTHS
        if volume > 0 and volume * 100 % flow == 0 and volume * 100 / flow <= _LONGEST_SAMPLE
    ]
    if not flows:
        return Decimal(2 if volume <= 2 * _LONGEST_SAMPLE else 10)
    # A flow of 1 would hide a formula that leaves it out.
    return Decimal(min(flows, key=lambda flow: (flow % 10 > 0, flow == 100, abs(flow - 240)))) / 100


def _samples(values: Mapping[str, Decimal], rows: int, turn: int) -> dict[str, Decimal]:
    """A TWA's samples, in as many rows as the sheet has. With rows to spare, each case starts in another."""
    samples = [(values[f"c{number}"], values[f"minutes{number}"]) for number in (1, 2, 3)]
    if rows < len(samples):  # the last ones become one sample with the same exposure
        rest = samples[rows - 1 :]
        minutes = sum((each for _, each in rest), Decimal(0))
        samples[rows - 1 :] = [(sum(c * each for c, each in rest) / (minutes or Decimal(1)), minutes)]
    first = turn % rows if rows > len(samples) else 0
    samples += [(Decimal(0), Decimal(0))] * (rows - len(samples))
    return {
        f"{key}{(first + index) % rows + 1}": value
        for index, sample in enumerate(samples)
        for key, value in zip(("c", "minutes"), sample, strict=True)
    }
