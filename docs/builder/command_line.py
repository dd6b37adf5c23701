"""The options of `fibercheck` and of the pytest plugin, read from their parsers."""

import argparse
from typing import NamedTuple

from conformance import pytest_entry
from conformance.cli import build_parser


class Option(NamedTuple):
    """An argument as it is typed, and its help."""

    spelling: str
    meaning: str


class Subcommand(NamedTuple):
    """One command of `fibercheck`."""

    name: str
    description: str
    options: list[Option]


def plugin_options() -> list[Option]:
    """The options that the suite adds to pytest."""
    return [Option(f"{name}={value}", text) for name, (value, text) in pytest_entry.OPTIONS.items()]


def subcommands() -> list[Subcommand]:
    """Every command, in the order of `fibercheck --help`."""
    # argparse has no public way to list a parser's arguments.
    (commands,) = (each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))
    return [
        Subcommand(
            name, parser.description, [_option(each) for each in parser._actions if each.dest != "help"]
        )
        for name, parser in commands.choices.items()
    ]


def _option(action: argparse.Action) -> Option:
    value = str(action.metavar or action.dest.upper())
    meaning = (action.help or "") % vars(action)
    if action.choices:
        meaning = f"one of {', '.join(map(str, action.choices))}; {meaning}"
    if not action.option_strings:
        return Option(f"[{value}]" if action.nargs == "?" else value, meaning)
    name, *aliases = sorted(action.option_strings, key=lambda each: not each.startswith("--"))
    meaning += f"; also {', '.join(aliases)}" if aliases else ""
    return Option(name if action.nargs == 0 else f"{name}={value}", meaning)
