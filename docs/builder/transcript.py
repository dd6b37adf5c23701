"""A command's output made fit to publish: the same on every machine, and short."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from docs.builder.markup import fenced

HEAD_LINES, TAIL_LINES = 80, 30

# pytest's account of the machine, and its progress and timing.
_NOISE = re.compile(
    r"^(=+ test session starts =+|platform \w+ -- .*|(rootdir|configfile|plugins|cachedir): .*"
    r"|collected \d+ items?.*|.*\[ *\d+%\]|[= ]*\d+ \w+(, \d+ \w+)* in [\d.]+s.*)\n",
    re.MULTILINE,
)


def scrubbed(output: str, folders: Iterable[Path]) -> str:
    """The output without pytest's noise, and with paths made relative to the given folders."""
    for folder in folders:
        # pytest names its own test files by the way up from the working folder.
        way = re.escape(str(folder).lstrip(os.sep) + os.sep)
        output = re.sub(rf"((\.\./)+|/){way}", "", output).replace(str(folder), ".")
    return re.sub(r"\n{3,}", "\n\n", _NOISE.sub("", output)).strip("\n")


def trimmed(output: str) -> str:
    """Long output without its middle."""
    lines = output.splitlines()
    left_out = len(lines) - HEAD_LINES - TAIL_LINES
    if left_out < 10:
        return output
    return "\n".join([*lines[:HEAD_LINES], f"[… {left_out} lines left out …]", *lines[-TAIL_LINES:]])


def as_markdown(command: str, output: str) -> str:
    """Two blocks, so that the copy button takes the command alone."""
    shown = fenced(command, "{ .sh .command }")
    return f"{shown}\n\n{fenced(output, '{ .text .no-copy .output }')}" if output else shown
