"""A made-up laboratory. It shares no code with the product, and works in exact fractions."""

import csv
import random
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction


def fixed(value, places, rounding=ROUND_HALF_UP):
    exact = Decimal(Fraction(value).numerator) / Fraction(value).denominator
    return f"{exact.quantize(Decimal(1).scaleb(-places), rounding):f}"


def significant(value, figures, rounding=ROUND_HALF_UP):
    return fixed(value, figures - 1 - Decimal(float(value)).adjusted(), rounding)


@dataclass(frozen=True)
class Filter:
    fibers: Fraction
    fields: int
    volume: Fraction
    blank: Fraction = Fraction(1)
    """In 100 fields."""
    field_area: Fraction = Fraction("0.00785")
    filter_area: Fraction = Fraction(385)

    @property
    def density(self):
        return (Fraction(self.fibers) / self.fields - Fraction(self.blank) / 100) / self.field_area

    def in_air(self, density):
        return density * self.filter_area / 1000 / self.volume

    @property
    def concentration(self):
        return self.in_air(self.density)

    def printed(self):
        """The density and the concentration, as a careful lab prints them."""
        if self.density < 7:
            return "<7.0", f"<{significant(self.in_air(7), 2)}"
        return fixed(self.density, 1), significant(self.concentration, 3)


def counted_by_the_rule(rng):
    """Fibers and fields: mostly light samples, and some that stop early."""
    in_100_fields = rng.lognormvariate(2.6, 1.3)
    if in_100_fields < 100:
        return Fraction(round(2 * in_100_fields), 2), 100
    fields = max(20, round(10_000 / in_100_fields))
    return max(
        Fraction(200 + rng.randrange(8), 2), Fraction(round(min(in_100_fields, 900) * fields / 100))
    ), fields


def write_year(path, rows, wrong_share=0.02, seed=1):
    """A lab's export, in batches with two blanks each. Returns the names of the wrong rows."""
    rng, wrong = random.Random(seed), set()
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        headings = (
            "Sample,Batch,Flow (L/min),Minutes,Volume (L),Fibers,Fields,Fibers/mm²,Fibers/cc,LOD (f/cc)"
        )
        writer.writerow(headings.split(","))
        for batch in range(rows // 20):
            blanks = rng.choices([0, 0, 1, 1, 2, 3], k=2)
            for index in range(18):
                name, flow, minutes = (
                    f"S{batch}-{index}",
                    Fraction(rng.randrange(100, 1200), 100),
                    rng.randrange(30, 480),
                )
                right = Filter(*counted_by_the_rule(rng), flow * minutes, Fraction(sum(blanks), 2))
                used = right
                if right.density > 7 and rng.random() < wrong_share:
                    used = replace(right, filter_area=Fraction("490.87"))
                    wrong.add(name)
                inputs = (
                    fixed(flow, 2),
                    minutes,
                    fixed(right.volume, 0),
                    f"{float(right.fibers):g}",
                    right.fields,
                )
                writer.writerow(
                    [name, f"B{batch}", *inputs, *used.printed(), significant(right.in_air(7), 2)]
                )
            for index, count in enumerate(blanks):
                writer.writerow(
                    [f"Field blank {batch}-{index}", f"B{batch}", "", "", "", count, 100, "", "", ""]
                )
    return wrong
