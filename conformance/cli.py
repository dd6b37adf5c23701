"""The `fibercheck` command. A subcommand's module is imported only when it runs."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from conformance import __version__
from conformance.common.garbage import without_garbage_collection
from conformance.common.signals import stopping_as_for_ctrl_c
from conformance.common.streams import OutputError, checked_output, give_up_on, keep_symbols
from conformance.errors import UserError, as_our_error

COMMANDS = {
    "judge": "judge a lab's workbook, program or question sheet",
    "init": "write a template to wrap your code in, or a workbook's cell map",
    "examples": "copy the example candidates, adapters and sheets into a folder",
    "questions": "write samples to key into a LIMS or other closed system",
    "report": "turn a JSON report into a printable HTML page",
    "faults": "list the known faults, or explain one",
    "audit": "check the arithmetic and the compliance of a lab's results sheet",
    "calc": "work through one sample step by step, or plan one",
    "precision": "estimate a lab's own s from its recounts",
}
"""Each has a module in `conformance.commands` with `add_arguments(parser)` and `run(arguments) -> int`."""


def build_parser(commands: Sequence[str] = tuple(COMMANDS)) -> argparse.ArgumentParser:
    """The parser, with the options of the given subcommands filled in."""
    parser = argparse.ArgumentParser(
        prog="fibercheck",
        description="Check asbestos fiber-count statistics.",
        epilog="For a command's options, run: fibercheck COMMAND --help",
    )
    parser.add_argument("--version", action="version", version=f"fibercheck {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )
        if name in commands:
            module = importlib.import_module(f"conformance.commands.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand. Exit 2 means that a file or an option can't be used, or that we failed."""
    words = list(sys.argv[1:] if argv is None else argv)
    keep_symbols(sys.stdout)
    keep_symbols(sys.stderr)
    try:
        with as_our_error("running this command", OutputError), checked_output(), stopping_as_for_ctrl_c():
            return _run(words)
    except UserError as error:
        return _refuse(words, error)
    except OutputError as error:
        give_up_on(sys.stdout)
        return 141 if error.reader_has_gone else _refuse(words, error)  # `| head` is no mistake
    except KeyboardInterrupt:
        return 130


run_as_program = main  # installed scripts of the last release call this name


def _run(words: Sequence[str]) -> int:
    with without_garbage_collection():  # loading the modules makes none
        parser = build_parser(words[:1])
    arguments = parser.parse_args(words)
    if not hasattr(arguments, "run"):
        parser.print_help()
        return 2
    status: int = arguments.run(arguments)
    return status


def _refuse(words: Sequence[str], error: Exception) -> int:
    command = " ".join(["fibercheck", *(word for word in words[:1] if word in COMMANDS)])
    try:
        print(f"{command}: {error}", file=sys.stderr, flush=True)
    except OSError:  # it may be on the same full disk
        give_up_on(sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
