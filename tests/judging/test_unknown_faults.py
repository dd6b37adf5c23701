"""Seeded faults that are in no catalogue. None may be given the name of one that is."""

import math
import random
from dataclasses import dataclass

import pytest

from tests.judging import plain_candidate as plain
from tests.judging.candidates import judged, result
from tests.judging.lab_program import Program, right_program

# Each changes the fibers, fields, blank, blank's fields and volume that a right program is given.
MISREADINGS = {
    "blank scaled": lambda k, n, f, b, bf, v: (n, f, b * (1.5 + k), bf, v),
    "blank squared": lambda k, n, f, b, bf, v: (n, f, b * b, bf, v),
    "blank over all fields": lambda k, n, f, b, bf, v: (n, f, b, bf + f, v),
    "fibers added": lambda k, n, f, b, bf, v: (n + 0.5 + round(3 * k), f, b, bf, v),
    "fibers to a power": lambda k, n, f, b, bf, v: (n ** (1.01 + k / 10), f, b, bf, v),
    "fibers capped": lambda k, n, f, b, bf, v: (min(n, 100), f, b, bf, v),
    "halves to even": lambda k, n, f, b, bf, v: (round(n), f, b, bf, v),
    "a field too many": lambda k, n, f, b, bf, v: (n, f + 1, b, bf, v),
    "fields in tens": lambda k, n, f, b, bf, v: (n, 10 * math.ceil(f / 10), b, bf, v),
    "volume added": lambda k, n, f, b, bf, v: (n, f, b, bf, v + 1 + 9 * k),
    "volume in tens": lambda k, n, f, b, bf, v: (n, f, b, bf, round(v, -1)),
    "volume capped": lambda k, n, f, b, bf, v: (n, f, b, bf, min(v, 1000 + 2000 * k)),
    "noise": lambda k, n, f, b, bf, v: (n, f, b, bf, v * (1 + math.sin(n * v) * 10 ** (-1 - 2 * k))),
}


def named(program, procedure):
    report = judged(procedure=procedure, reported_result=program)
    assert report["verdict"] == "fail"
    return report["functions"]["reported_result"]["diagnosis"]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", MISREADINGS)
def test_in_the_arithmetic_of_a_reported_result(kind, seed):
    draw = random.Random(f"{kind}{seed}")
    programs = (right_program(draw.random()) for _ in range(50))
    right, size = next(each for each in programs if each.subtracts), draw.random()

    def program(*sample):
        return right(*MISREADINGS[kind](size, *sample[:5]), *sample[5:])

    assert named(program, right.toml() if seed % 2 else None) == []


@dataclass(frozen=True)
class StandsIn(Program):
    """Prints some other share of its LOD for a light sample."""

    share: float = 1
    sign: str = ""

    def less_than(self, limit):
        return self.sign + self.digits(limit * self.share, self.halves)


@pytest.mark.parametrize("rounding", [("decimals", 4), ("figures", 2)])
@pytest.mark.parametrize("sign", ["", "<"])
@pytest.mark.parametrize("share", [1 / 3, 0.6, 2**-0.5, 0.85, 1.5, 3])
def test_in_what_is_printed_under_the_lod(share, sign, rounding):
    assert named(StandsIn(rounding=rounding, share=share, sign=sign), None) == []


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "name",
    ["cdf", "pmf", "sf", "smooth_quantile", "niosh7400_limits", "background_sd", "osha_concentration"],
)
def test_in_a_formula(name, seed):
    draw = random.Random(f"{name}{seed}")
    power, shift = draw.uniform(1.05, 1.4), draw.uniform(0.01, 0.1)

    def code(*arguments):
        bent = list(arguments)
        bent[1] = bent[1] ** power + shift
        return getattr(plain, name)(*bent)

    entry = result(name, code)
    assert (entry["status"], entry["diagnosis"]) == ("fail", [])


@pytest.mark.parametrize("gives_up", [lambda n, mean, s: n > 40, lambda n, mean, s: mean * s**4 > 1])
def test_nan_is_no_overflow_where_nothing_can_overflow(gives_up):
    entry = result("pmf", lambda *a: math.nan if gives_up(*a) else plain.pmf(*a))
    assert entry["diagnosis"] == []
