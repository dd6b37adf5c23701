"""`--impl="cmd:…"`: any program that speaks the line protocol."""

import os
import shlex
import shutil
from pathlib import Path

from conformance.candidates.base import Identity
from conformance.candidates.protocol import LineCandidate
from conformance.errors import CandidateError
from conformance.files import sha256_of_all
from conformance.text import printable

PREFIX = "cmd:"


class Command(LineCandidate):
    """The command is split into words as a shell would, but no shell runs it."""

    def __init__(self, spec: str, start_limit: float) -> None:
        words = _split(spec.removeprefix(PREFIX))
        program = shutil.which(words[0])
        if program is None:
            reason = "it is not executable" if _is_file(words[0]) else "no such program was found on PATH"
            raise CandidateError(f"Can't start {printable(words[0])}: {reason}.")
        # The script, not its interpreter, is what was judged.
        files = tuple(Path(word) for word in words[1:] if _is_file(word)) or (Path(program),)
        identity = Identity(spec, "command", sha256_of_all(files), files)
        super().__init__(identity, [program, *words[1:]], start_limit)


def _split(text: str) -> list[str]:
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if os.name == "nt":
        lexer.escape = ""  # there a backslash separates folders
    try:
        words = list(lexer)
    except ValueError as error:
        raise CandidateError(f"Can't read the command {printable(text)}: {str(error).lower()}.") from None
    if not words:
        raise CandidateError('Name a program after cmd:, as in --impl="cmd:node adapter.js".')
    return words


def _is_file(word: str) -> bool:
    return os.access(word, os.R_OK) and Path(word).is_file()
