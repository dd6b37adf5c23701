"""The questions about a TWA that starts from counts, and what is typed for each.

Each sample's concentration has one figure, so it is the same whether the workbook averages its results before
or after it rounds them. The count is whatever gives that concentration.
"""

import math
import random
from decimal import Decimal

from conformance.candidates.workbook.cell_map import TWA
from conformance.candidates.workbook.cells import Calculation, Shift
from conformance.candidates.workbook.entries import Entries, pump, sample_entries
from conformance.contract import FUNCTIONS
from conformance.golden.case import Case
from conformance.golden.plan import new_case
from conformance.lab.procedure import Procedure

_LEAST_CASES, _MOST_CASES = 48, 300
_CASES_FOR_A_SMALL_SHIFT = 24
_RESULTS = ("0.06", "0.07", "0.09", "0.1", "0.2", "0.3", "0.4", "0.5")
_LEAST_FIBERS = 40  # well over every method's limit of detection
_FIELDS, _BLANK = 100, 2
_ANOTHER_SAMPLE = Decimal("0.3"), Decimal(110)

Sample = tuple[Decimal, Decimal]
"""A concentration, and its minutes."""
LARGE_SAMPLE = Decimal(5), Decimal(20)
"""Its result shows many digits, and is the same under any rounding."""


def shift_cases(rows: int) -> list[Case]:
    """Shifts of one, two and three samples in turn. There are enough to put a sample in each of the rows."""
    draws, cases = random.Random(480), []
    for number in range(min(max(_LEAST_CASES, rows), _MOST_CASES)):
        used = 1 + number % 3
        results = draws.sample(_RESULTS, used)
        samples = [(float(c), 4 * draws.randint(15, 115 // used)) for c in results] + [(0, 0)] * (3 - used)
        cases.append(new_case(FUNCTIONS[TWA], "everyday", [x for sample in samples for x in sample]))
    return list({case.id: case for case in cases}.values())


class ShiftEntries:
    """Types one case after another into a shift's rows. Each takes the next rows that are free."""

    def __init__(self, shift: Shift) -> None:
        self._shift, self._turn = shift, 0
        self._required = [slot for slot in shift.slots if slot.is_required]
        self._free = [slot for slot in shift.slots if not slot.is_required]
        self._background: Entries = {}
        for sample in (*(slot.sample for slot in shift.slots), *shift.others):
            self._background |= entries_for(sample, _ANOTHER_SAMPLE, shift.procedure)
        for slot in self._free:
            self._background |= slot.absent
        self._asked = 0

    def of(self, texts: tuple[str, ...]) -> Entries | None:
        """None if the shift has too few rows for the case, or too many."""
        numbers = list(map(Decimal, texts))
        # An average over fewer hours is the same if every time is shorter in proportion.
        share = Decimal(str(self._shift.hours)) / 8
        samples = [
            (c, minutes * share) for c, minutes in zip(numbers[::2], numbers[1::2], strict=True) if minutes
        ]
        self._asked += 1
        is_enough = self._asked > max(_CASES_FOR_A_SMALL_SHIFT, len(self._shift.slots))
        if is_enough or not 0 < len(samples) <= len(self._shift.slots):
            return None
        more = max(
            len(samples) - len(self._required), min(self._asked % 3, len(self._free)) * bool(self._required)
        )
        free = [self._free[(self._turn + step) % len(self._free)] for step in range(more)]
        self._turn += more
        slots = [*self._required, *free]
        while len(samples) < len(slots):  # the longest sample becomes two, of unequal length
            c, minutes = samples.pop(samples.index(max(samples, key=lambda each: each[1])))
            samples += [(c, part := minutes * 3 // 7), (c, minutes - part)]
        if not all(minutes for _, minutes in samples):
            return None
        typed, listed = dict(self._background), Entries()
        for position, slot in enumerate(slots):
            sample = samples[(position + self._asked) % len(samples)]
            own = entries_for(slot.sample, sample, self._shift.procedure)
            figures = [cell for choice in slot.sample.choices for _, cell in choice.options]
            if any(listed.setdefault(cell, own[cell]) != own[cell] for cell in figures):
                return None  # one pump can't have two flows
            typed |= {**slot.present, **own}
        return typed


def entries_for(calculation: Calculation, sample: Sample, procedure: Procedure) -> Entries:
    """The entries that give a row this concentration over these minutes."""
    concentration, minutes = sample
    field_area, filter_area = (Decimal(repr(procedure.area(key))) for key in ("field_area", "filter_area"))
    fields = Decimal(str(procedure.fixed.get("fields", _FIELDS)))
    fibers_a_litre = concentration * 1000 * fields * field_area / filter_area
    flow = max(Decimal(2), Decimal(math.ceil(_LEAST_FIBERS / fibers_a_litre / minutes)))
    has_blank = any(each.name in ("blank_fibers", "blank_density") for each in calculation.inputs)
    blank = Decimal(_BLANK if has_blank and procedure.rules.subtracts_blank else 0)
    values = {
        "concentration": concentration,
        "fibers": fibers_a_litre * flow * minutes + blank * fields / _FIELDS,
        "fields": fields,
        "blank_fibers": blank,
        "blank_fields": Decimal(_FIELDS),
        "volume": flow * minutes,
        "field_area": field_area,
        "filter_area": filter_area,
    }
    return sample_entries(calculation, values | pump(flow * minutes, False, flow), turn=1) or {}
