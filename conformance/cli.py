"""The `fibercheck` command. A subcommand's module is imported only when it runs."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from conformance import __version__
from conformance.errors import UserError

COMMANDS = {
    "init": "write a commented candidate template to wrap your code in",
    "examples": "copy the example candidates, adapters and sheets into a folder",
    "questions": "write a question sheet for a system that can't be called",
    "report": "turn a JSON report into a printable HTML page",
    "faults": "list the known faults, or explain one",
    "audit": "check the arithmetic and the compliance of a lab's results sheet",
    "calc": "work through one sample step by step, or plan one",
}
"""Each has a module in `conformance.commands` with `add_arguments(parser)` and `run(arguments) -> int`."""


def build_parser(commands: Sequence[str] = tuple(COMMANDS)) -> argparse.ArgumentParser:
    """The parser, with the options of the given subcommands filled in."""
    parser = argparse.ArgumentParser(
        prog="fibercheck",
        description="Check asbestos fiber-count statistics.",
        epilog="To judge code, run: pytest conformance --impl=my_module",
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
    """Run one subcommand. Exit 2 means that a file or an option can't be used."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console can't show every symbol
    parser = build_parser(words[:1])
    arguments = parser.parse_args(words)
    if not hasattr(arguments, "run"):
        parser.print_help()
        return 2
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except UserError as error:
        print(f"fibercheck {arguments.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`; keep Python from complaining as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


if __name__ == "__main__":
    sys.exit(main())
