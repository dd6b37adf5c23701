"""Seeded right sheets, changed in ways that must not change the verdict, and in ways that must."""

import csv
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from conformance.api import audit
from conformance.errors import UserError
from tests.audit.lab import Filter, counted_by_the_rule, fixed, significant

SEEDS = range(40)
HEADINGS = {
    "sample": "Sample",
    "place": "Location",
    "flow": "Flow (L/min)",
    "minutes": "Minutes",
    "volume": "Volume (L)",
    "fibers": "Fibers counted",
    "fields": "Fields counted",
    "density": "Density (f/mm²)",
    "result": "Concentration (f/cc)",
    "lod": "Detection limit (f/cc)",
    "temperature": "Temperature",
}
OPTIONAL = [["place"], ["flow", "minutes"], ["density"], ["lod"], ["temperature"]]
NEUTRAL = [
    "Acme Laboratories, Unit 385, 22 Mill Road",
    "FB = field blank. 25 mm MCE cassette.",
    "Cassettes were 25 mm, with a 0.8 µm membrane and a 50 mm cowl.",
    "Page 1 of 2",
    "Job 20871, received 2026-03-04 at 09:15",
    "Results apply only to the samples as received.",
    "Pass = all results below the limit",
    "The area passes only if every sample is at or below 0.01 f/cc.",
    "Weather: dry, 21.5 °C, 1013 hPa",
    "Blanks are kept for 30 days.",
    "Signed: the laboratory manager",
    "Fibers longer than 5 µm with an aspect ratio of 3:1 or more were counted.",
    "Tel. 01632 960118",
]


def right_sheet(rng):
    """The keys of the columns, and a row of cells for each sample and blank."""
    left_out = {key for group in OPTIONAL if rng.random() < 0.4 for key in group}
    blanks, rows = rng.choice([[], [0, 0], [0, 2], [1, 2]]), []
    for number in range(rng.randrange(3, 12)):
        flow, minutes = Fraction(rng.randrange(10, 100), 10), rng.randrange(6, 48) * 10
        sample = Filter(*counted_by_the_rule(rng), flow * minutes)
        sample = replace(sample, blank=Fraction(sum(blanks), 2))
        density, result = sample.printed()
        cells = [
            f"A-{number + 1}",
            rng.choice(["Hall", "North stair", "Plant room 2"]),
            fixed(flow, 1),
            minutes,
        ]
        cells += [sample.volume, f"{float(sample.fibers):g}", sample.fields, density, result]
        rows.append([*cells, significant(sample.in_air(7), 2), rng.randrange(15, 30)])
    rows += [
        [f"Field blank {at + 1}", "", "", "", "", count, 100, "", "", "", ""]
        for at, count in enumerate(blanks)
    ]
    return [key for key in HEADINGS if key not in left_out], [
        dict(zip(HEADINGS, row, strict=True)) for row in rows
    ]


def abbreviated(heading, rng):
    name, bracket, unit = heading.partition(" (")
    words = [word[: rng.randrange(1, 5)] + rng.choice([".", ""]) for word in name.split()]
    return " ".join(words) + (bracket + unit if rng.random() < 0.6 else "")


CHANGES = {
    "none": lambda heading, rng: heading,
    "abbreviated": abbreviated,
    "erased": lambda heading, rng: "" if rng.random() < 0.5 else heading,
    "foreign": lambda heading, rng: "".join(rng.choices("бвгджзклмнпф", k=6)),
}


def audited(tmp_path, rng, keys, rows, change):
    """The audit with the columns in another order and among neutral lines; None if it is refused."""
    keys = rng.sample(keys, len(keys)) if rng.random() < 0.5 else keys
    headings = [CHANGES[change](HEADINGS[key], rng) for key in keys]
    above, below = ([[line] for line in rng.sample(NEUTRAL, 3)] for _ in range(2))
    with (tmp_path / "sheet.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [["NIOSH 7400"], *above, headings, *([row[key] for key in keys] for row in rows), *below]
        )
    try:
        return audit(tmp_path / "sheet.csv")
    except UserError:
        return None


@pytest.mark.parametrize("change", CHANGES)
def test_a_right_sheet_is_never_accused_and_is_mostly_read(tmp_path, change):
    accused, read = [], 0
    for seed in SEEDS:
        rng = random.Random(f"{change} {seed}")
        keys, rows = right_sheet(rng)
        report = audited(tmp_path, rng, keys, rows, change)
        accused += [seed] if report and report["verdict"] == "disagrees" else []
        read += bool(report and report["summary"]["agrees"] + report["summary"]["blank"] == len(rows))
    assert accused == []
    assert read >= (1 if change == "none" else 0.8) * len(SEEDS)


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_result_never_leaves_all_agreeing(tmp_path, change):
    passed = []
    for seed in SEEDS:
        rng = random.Random(f"wrong {change} {seed}")
        keys, rows = right_sheet(rng)
        row = rng.choice([row for row in rows if row["result"]])
        sign, number = row["result"].rpartition("<")[1:]
        factor = rng.choice(["0.1", "0.5", "0.9", "1.1", "2", "1000"] if not sign else ["0.1", "0.3", "10"])
        row["result"] = sign + significant(Fraction(number) * Fraction(factor), 3)
        report = audited(tmp_path, rng, keys, rows, change)
        passed += [seed] if report and report["verdict"] == "agrees" and report["complete"] else []
        assert change != "none" or report["verdict"] == "disagrees", seed
    assert passed == []
