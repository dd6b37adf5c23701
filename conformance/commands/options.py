"""The options that `audit` and `calc` share."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from conformance.common.text import printable
from conformance.errors import UserError
from conformance.lab.exposure_limits import exposure_limit, limit_names
from conformance.lab.methods import DEFAULT_METHOD, METHODS
from conformance.lab.procedure import DIAMETERS, Procedure
from conformance.lab.procedure_file import read_procedure
from conformance.lab.sample import AREA_RANGES, MAX_COUNT, MAX_FIELDS
from conformance.lab.settings import OPTION, PAPER_BACKGROUND, USUAL_FIELDS, Blank, Origin, Settings
from conformance.sheets import NotANumber, printed_number
from reference_impl.standards import niosh7400


def number(least: float, most: float, hint: str = "") -> Callable[[str], float]:
    """An option's type: a number in a range, with either decimal mark."""

    def parse(text: str) -> float:
        try:
            # "1.200" on a command line has a decimal point, but "1,200" could be either.
            value = printed_number(text, None if "," in text else ".").value
        except NotANumber as error:
            raise argparse.ArgumentTypeError(str(error).partition(", and the other")[0]) from None
        if not least <= value <= most:
            raise argparse.ArgumentTypeError(f"must be from {least:g} to {most:g}{hint}; got {text}")
        return value

    return parse


COUNT, FIELDS = number(0, MAX_COUNT), number(1, MAX_FIELDS)
RELATIVE_SD = number(0, 1, " (20% is 0.2)")
CONCENTRATION = number(1e-6, 1000, " fibers/cc")


def blank_count(text: str) -> Blank:
    """An option's type: "2/200" is 2 fibers in 200 fields, and "1" is 1 in 100."""
    fibers, _, fields = text.partition("/")
    return Blank(COUNT(fibers.strip()), FIELDS(fields.strip()) if fields else USUAL_FIELDS)


def _limit(text: str) -> float | str:
    """An option's type: a concentration, or the name of a limit."""
    with suppress(UserError):
        limit = exposure_limit(text)
        return limit.name or limit.value
    try:
        return CONCENTRATION(text)
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(f"{error}. Or give a name: {', '.join(limit_names())}") from None


def add_settings(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add the options that bear on the numbers, and return their group."""
    group = parser.add_argument_group("method and assumptions")
    add = group.add_argument
    add("--procedure", type=Path, metavar="LAB.TOML", help="the lab's procedure; an option overrules it")
    add("--method", choices=METHODS, help=f"the counting method (default: {DEFAULT_METHOD.standard.id})")
    add(
        "--limit",
        type=_limit,
        metavar="F/CC",
        help=f"the exposure limit in fibers/cc (default: {Settings.limit}), or its name: "
        + ", ".join(limit_names()),
    )
    add(
        "--s",
        type=RELATIVE_SD,
        help="how much counters differ, as a relative standard deviation "
        f"(default: the method's; {niosh7400.INTERLABORATORY_S} for niosh7400)",
    )
    add(
        "--field-area",
        type=number(*AREA_RANGES["field_area"], " mm²"),
        metavar="MM2",
        help=f"the area of one graticule field in mm² (default: {niosh7400.FIELD_AREA})",
    )
    add(
        "--filter-area",
        type=number(*AREA_RANGES["filter_area"], " mm²"),
        metavar="MM2",
        help=f"the effective filter area in mm² (default: {niosh7400.FILTER_AREA})",
    )
    add("--graticule-diameter", type=number(36, 350, " µm"), metavar="UM", help="in place of --field-area")
    add("--filter-diameter", type=number(5.1, 50, " mm"), metavar="MM", help="in place of --filter-area")
    add(
        "--reporting-limit",
        type=CONCENTRATION,
        metavar="F/CC",
        help='a fixed concentration below which the lab prints "<"',
    )
    add(
        "--lod",
        type=number(0.1, 1000, " fibers/mm²"),
        metavar="F/MM2",
        help="the lab's own limit of detection in fibers/mm² (default: the method's)",
    )
    add(
        "--background",
        type=number(0, 100, " fibers/mm²"),
        default=PAPER_BACKGROUND,
        metavar="F/MM2",
        help="the mean density on blank filters, for the paper's decision limit (default: %(default)s)",
    )
    return group


def settings_from(arguments: argparse.Namespace) -> Settings:
    """The settings that the shared options and `--blank` give, over those of the procedure file."""
    keys = ("method", "limit", "s", "reporting_limit", *DIAMETERS, *DIAMETERS.values())
    given = {key: value for key in keys if (value := getattr(arguments, key, None)) is not None}
    for area, diameter in DIAMETERS.items():
        if area in given and diameter in given:
            raise UserError(f"Give either --{area} or --{diameter}.".replace("_", "-"))
    settings = Settings(blank=arguments.blank, lod=arguments.lod, background=arguments.background)
    settings = settings.filled_from(Procedure(**given), OPTION)
    if path := getattr(arguments, "procedure", None):
        settings = settings.filled_from(read_procedure(path), Origin("file", printable(path.name)))
    return settings
