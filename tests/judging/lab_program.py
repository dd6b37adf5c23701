"""A lab's program, written from the procedure's definition in decimal arithmetic, with any faults built in.

It shares no code with the judge.
"""

import math
import random
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Decimal

ON_THE_BLANK = ("blank-over-sample-fields", "blank-added", "blank-fields-100", "blank-not-per-field")
ARITHMETIC_FAULTS = (
    *ON_THE_BLANK,
    *("fields-100", "half-fibers-dropped", "half-fibers-rounded-up", "whole-disc-area", "density-rounded"),
    *(
        "litres-not-converted",
        "volume-converted-twice",
        "time-in-hours",
        "density-per-field",
        "constant-factor",
    ),
)
REPORTING_FAULTS = (
    *("half-lod-as-result", "limit-cut-off"),
    *("less-than-lost", "less-than-zero", "negative-result", "detection-hidden", "result-printed-as-zero"),
    *(
        "non-detect-printed-as-zero",
        "lod-ignores-volume",
        "rounded-twice",
        "result-truncated",
        "result-rounded-up",
    ),
)
SCALES = {
    "litres-not-converted": 1000,
    "volume-converted-twice": 1e-3,
    "time-in-hours": 60,
    "constant-factor": 0.1,
}


@dataclass(frozen=True)
class Program:
    """Called as `reported_result`. Its procedure is `toml()`."""

    field_area: float | str = 0.00785
    filter_area: float | str = 385
    subtracts: bool = True
    lod: tuple | None = ("density", 7)
    """("density", d), ("fibers", n) in the fields counted, or ("in 100", n)."""
    reporting_limit: float | None = None
    rounding: tuple | None = ("decimals", 3)
    faults: tuple = ()
    # Choices that are no fault, and that a procedure does not have to declare.
    tests_gross: bool = False
    halves: str = ROUND_HALF_UP
    limit_rounded_up: bool = False
    style: str = "text"

    def toml(self):
        kind, size = self.lod or (None, None)
        lod = {
            "density": f"density = {size}",
            "fibers": f"fibers = {size}",
            "in 100": f"fibers = {size}, fields = 100",
        }
        lines = [
            f"field_area = {self.field_area!r}",
            f"filter_area = {self.filter_area!r}",
            f"blank = {'subtract' if self.subtracts else 'none'!r}",
            f"lod = {{ {lod[kind]} }}" if kind else "lod = 'none'",
            "rounding = {{ {} = {} }}".format(*self.rounding) if self.rounding else "rounding = 'none'",
            f"reporting_limit = {self.reporting_limit}" if self.reporting_limit else "",
        ]
        return "\n".join(lines)

    def __call__(self, fibers, fields, blank, blank_fields, volume, field_area, filter_area):
        has = self.faults.__contains__
        field_area = field_area if self.field_area == "input" else self.field_area
        filter_area = filter_area if self.filter_area == "input" else self.filter_area
        filter_area = math.pi * 12.5**2 if has("whole-disc-area") else filter_area
        fibers = int(fibers) if has("half-fibers-dropped") else fibers
        fibers = int(fibers + 0.5) if has("half-fibers-rounded-up") else fibers
        fields = 100 if has("fields-100") else fields
        blank_fields = fields if has("blank-over-sample-fields") else blank_fields
        blank_fields = 100 if has("blank-fields-100") else 1 if has("blank-not-per-field") else blank_fields
        blank = 0 if not self.subtracts else -blank if has("blank-added") else blank
        gross, net = fibers / fields / field_area, (fibers / fields - blank / blank_fields) / field_area
        net = round(net) if has("density-rounded") else net
        to_air = filter_area / volume / 1000 * math.prod(SCALES.get(fault, 1) for fault in self.faults)
        result = net * to_air * (field_area if has("density-per-field") else 1)
        if net < 0 and has("negative-result"):
            return self.printed(result)
        lod, floor = self.lod_density(fields, field_area), self.reporting_limit or 0
        tested = gross if self.tests_gross and net > 0 else net
        if lod and tested < lod * (3 if has("detection-hidden") else 1):
            return self.less_than(max(lod * to_air, floor))
        return self.less_than(floor) if floor and result < floor else self.printed(max(result, 0))

    def lod_density(self, fields, field_area):
        kind, size = self.lod or ("density", 0)
        return size if kind == "density" else size / (fields if kind == "fibers" else 100) / field_area

    def less_than(self, limit):
        if "non-detect-printed-as-zero" in self.faults:
            return 0
        limit = 0.001 if "lod-ignores-volume" in self.faults else limit
        if "less-than-zero" in self.faults:
            return f"<{limit:.2f}"
        if "half-lod-as-result" in self.faults:
            return self.printed(limit / 2)
        if "limit-cut-off" in self.faults:
            return "<" + self.digits(limit, ROUND_DOWN)
        digits = self.digits(limit, ROUND_UP if self.limit_rounded_up else self.halves)
        sign = "" if "less-than-lost" in self.faults else "< " if self.style == "comma" else "<"
        return sign + (digits.replace(".", ",") if self.style == "comma" else digits)

    def printed(self, result):
        modes = {"result-truncated": ROUND_DOWN, "result-rounded-up": ROUND_UP}
        if "rounded-twice" in self.faults:
            result = float(self.digits(result, self.halves, extra=1))
        if "result-printed-as-zero" in self.faults:
            return f"{result:.2f}"
        digits = self.digits(result, next((modes[f] for f in self.faults if f in modes), self.halves))
        return {"text": digits, "number": float(digits), "comma": digits.replace(".", ",")}[self.style]

    def digits(self, value, mode, extra=0):
        exact = Decimal(f"{value:.14g}")
        if self.rounding is None:
            return f"{exact:f}"
        kind, number = self.rounding
        place = -number if kind == "decimals" else exact.adjusted() + 1 - number
        return f"{exact.quantize(Decimal(1).scaleb(place - extra), mode):f}"


def right_program(seed):
    """A program without a fault, under a procedure drawn from those that labs use."""
    pick = random.Random(seed).choice
    lod = pick(
        [
            ("density", 7),
            ("density", 7),
            ("in 100", 5.5),
            ("fibers", 20),
            ("in 100", 10),
            ("density", 12.7),
            None,
        ]
    )
    limit = pick([None, None, None, 0.01, 0.005, 0.002])
    # Two decimals show every detection only above a reporting limit.
    roundings = [
        ("decimals", 3),
        ("decimals", 4),
        ("decimals", 5),
        ("figures", 1),
        ("figures", 2),
        ("figures", 3),
        None,
    ]
    return Program(
        field_area=pick([0.00785, 0.00785, 0.00754, 0.00801, 0.007854, 0.00777, "input"]),
        filter_area=pick([385, 385, 385, 380, 393, 855, "input"]),
        subtracts=pick([True, True, False]),
        lod=lod,
        reporting_limit=limit,
        rounding=pick(roundings + [("decimals", 2)] * 3 * (limit == 0.01)),
        tests_gross=pick([False, True]),
        halves=pick([ROUND_HALF_UP, ROUND_HALF_EVEN]),
        limit_rounded_up=pick([False, True]),
        style=pick(["text", "number", "comma"]),
    )
