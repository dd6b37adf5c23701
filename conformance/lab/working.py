"""The arithmetic of one sample, a step at a time, for people to follow with a calculator."""

from typing import NamedTuple

from conformance.lab.findings import shown
from conformance.lab.sample import Assessment, Basis


class Step(NamedTuple):
    """One line of working."""

    name: str
    equation: str
    numbers: str
    result: str


def volume_step(litres: float, minutes: float) -> Step:
    """The volume from flow and time."""
    numbers = f"{shown(litres / minutes, 6)} L/min × {shown(minutes, 6)} min"
    return Step("Volume", "V = Q·t", numbers, f"{shown(litres, 6)} L")


def result_steps(row: Assessment, basis: Basis, lod_density: float, figures: int = 4) -> list[Step]:
    """From the count to the density, the concentration and the LOD."""
    blank = f"{basis.blank.fibers:g}/{basis.blank.fields:g}"
    numbers = f"({basis.fibers:g}/{basis.fields:g} − {blank})/{basis.field_area:g}"
    steps = [
        Step("Density", "E = (F/nf − B/nb)/Af", numbers, f"{shown(row.density, figures + 1)} fibers/mm²")
    ]
    if basis.volume:
        to_air = f"× {basis.filter_area:g}/(1000 × {shown(basis.volume.litres, 6)})"
        for name, equation, density, result in (
            ("Concentration", "C = E·Ac/(1000·V)", row.density, row.concentration),
            ("LOD", "C at the LOD's density", lod_density, row.lod),
        ):
            numbers = f"{shown(density, figures + 1)} {to_air}"
            steps.append(Step(name, equation, numbers, f"{shown(result, figures)} fibers/cc"))
    return steps
