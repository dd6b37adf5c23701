"""`--impl="cmd:…"`: any program that speaks the line protocol."""

import os
import re
import shlex
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from conformance.candidates.base import Identity
from conformance.candidates.protocol import LineCandidate
from conformance.common.files import sha256_of, sha256_of_all
from conformance.common.text import printable
from conformance.errors import CandidateError

PREFIX = "cmd:"

# Single quotes count only around a whole word or an option's value. Elsewhere they are apostrophes.
_PIECE = re.compile(
    r"""
      (?P<space> \s+ )
    | " (?P<double> [^"]* ) "
    | (?<![^\s=]) ' (?P<single> .*? ) ' (?!\S)
    | (?P<unclosed> " | (?<![^\s=]) ' )
    | (?P<plain> . )
    """,
    re.VERBOSE | re.DOTALL,
)


class Command(LineCandidate):
    """The command is split into words as a shell would, but no shell runs it."""

    def __init__(self, spec: str, start_limit: float) -> None:
        name, *arguments = split_command(spec.removeprefix(PREFIX))
        program = _find_program(name)
        files = {name: Path(program)} | {word: Path(word) for word in _files_named_in(arguments)}
        hashes = {}
        for word, file in files.items():
            with suppress(OSError):  # a program may be runnable and yet not readable
                hashes[word] = sha256_of(file)
        # A hash that left the program out would be shared by different programs.
        sha256 = sha256_of_all(list(files.values())) if hashes.keys() == files.keys() else None
        identity = Identity(spec, "command", sha256, tuple(files.values()), hashes=hashes)
        super().__init__(identity, [program, *arguments], start_limit)


def split_command(text: str, on_windows: bool = os.name == "nt") -> list[str]:
    """The program and its arguments. On Windows a backslash separates folders, and escapes nothing."""
    if not text.strip():
        raise CandidateError('Name a program after cmd:, as in --impl="cmd:node adapter.js".')
    if not on_windows:
        with suppress(ValueError):  # a shell would trip over the apostrophe in O'Brien
            return shlex.split(text)
    words = [""]
    for piece in _PIECE.finditer(text.strip()):
        if piece["unclosed"]:
            raise CandidateError(f"Can't read the command {printable(text)}: no closing quotation.")
        if piece["space"]:
            words.append("")
        else:
            words[-1] += piece["double"] or piece["single"] or piece["plain"] or ""
    return words


def _find_program(name: str) -> str:
    # Before Python 3.12, `which` tries Windows' endings, such as .exe, only on a name without a folder.
    endings = os.environ.get("PATHEXT", "").lower().split(";") if os.name == "nt" else []
    for ending in ["", *endings]:
        if program := shutil.which(name + ending):
            return program
    reason = "it is not executable" if _is_file(name) else "no such program was found on PATH"
    raise CandidateError(f"Can't start {printable(name)}: {reason}.")


def _files_named_in(arguments: Sequence[str]) -> Iterator[str]:
    """A file may be a word, or part of one: `--config=lab.ini`, `-clab.ini`, `@lab.ini`, `a.jar:b.jar`."""
    for word in arguments:
        readings = [word, word.partition("=")[2], word.removeprefix("@")]
        if word.startswith(("-", "/")):
            readings += [word.partition(":")[2], word[2:]]
        for reading in readings:
            yield from filter(_is_file, [reading, *reading.split(os.pathsep)])


def _is_file(word: str) -> bool:
    return os.access(word, os.F_OK) and Path(word).is_file()
