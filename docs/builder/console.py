"""Running the commands of a page's `console` blocks, and putting their real output on the page."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path
from typing import NamedTuple

from conformance.commands.examples import copy_examples
from docs.builder import transcript
from docs.builder.errors import BuildError
from docs.builder.paths import ROOT

_BLOCK = re.compile(r"^(?P<indent> *)```console *\n(?P<body>.*?)^(?P=indent)``` *$", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"\$ (?P<line>.+?)(?:\s+# exits (?P<status>\d+))?\s*", re.DOTALL)
_OPTIONAL_PROGRAMS = {"Rscript": r"\bRscript\b", "soffice": r"\bsoffice\b|--impl=\S+\.toml"}
_SECONDS_ALLOWED = 600


class Command(NamedTuple):
    """A command line, and the exit statuses that it may have."""

    line: str
    statuses: tuple[int, ...]

    @property
    def can_run(self) -> bool:
        """Whether this machine has the optional programs that it calls on."""
        return all(
            shutil.which(name) for name, sign in _OPTIONAL_PROGRAMS.items() if re.search(sign, self.line)
        )


def fill_in(markdown: str, page: str) -> str:
    """The page with its commands run in order, in one scratch copy of the examples."""
    if not _BLOCK.search(markdown):
        return markdown
    with tempfile.TemporaryDirectory(prefix="fibercheck-page-") as scratch:
        folder = Path(scratch).resolve() / "examples"
        copy_examples(folder)
        try:
            return _BLOCK.sub(
                lambda block: textwrap.indent(_shown(block["body"], folder), block["indent"]), markdown
            )
        except BuildError as error:
            raise BuildError(f"In {page}: {error}") from None


def _shown(body: str, folder: Path) -> str:
    parts, running = [], True
    for command in _commands(body):
        running = running and command.can_run  # what follows a skipped command may need its files
        parts.append(transcript.as_markdown(command.line, _run(command, folder) if running else ""))
    return "\n\n".join(parts)


def _commands(body: str) -> list[Command]:
    commands = []
    for line in re.split(r"(?<!\\)\n+", textwrap.dedent(body).strip()):
        match = _COMMAND.fullmatch(line)
        if match is None:
            raise BuildError(f"a console block holds only lines that start with `$ `; got {line!r}.")
        # An audit that finds a disagreement has done its job, so it needs no mark.
        usual = (0, 1) if match["line"].startswith("fibercheck audit ") else (0,)
        commands.append(Command(match["line"], (int(match["status"]),) if match["status"] else usual))
    return commands


def _run(command: Command, folder: Path) -> str:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    try:
        done = subprocess.run(
            command.line,
            shell=True,
            cwd=folder,
            env=inherited | {"PATH": path, "COLUMNS": "100", "NO_COLOR": "1", "PYTHONUTF8": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=_SECONDS_ALLOWED,
        )
    except subprocess.TimeoutExpired:
        raise BuildError(f"`{command.line}` did not finish in {_SECONDS_ALLOWED} s.") from None
    if "Traceback (most recent call last)" in done.stdout:
        raise BuildError(f"`{command.line}` ended in a traceback:\n{done.stdout}")
    if done.returncode not in command.statuses:
        raise BuildError(
            f"`{command.line}` exited {done.returncode}, not {command.statuses[0]}. If that is meant, "
            f"end its line with `# exits {done.returncode}`. It printed:\n{done.stdout}"
        )
    return transcript.trimmed(transcript.scrubbed(done.stdout, [folder, ROOT]))
