"""Putting terms into a lab's procedure file, and losing nothing that it holds."""

import codecs
import re
from pathlib import Path

from conformance.common.files import write_text
from conformance.errors import UserError
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import parse_procedure, procedure_text, read_procedure

_KEY = re.compile(r"\s*[\"']?(\w+)[\"']?\s*[=.]")


def update_procedure(path: Path, terms: Procedure, base: Path | None = None, comment: str = "") -> None:
    """Write the terms to the file. Its other lines stay, and a line that they overrule becomes a comment.

    The terms of the `base` file are written too, and a new file starts as a copy of it. `comment` goes
    beside each line of `terms`.
    """
    source = path if path.exists() else base
    # A file that is no procedure is refused, not replaced.
    old = read_procedure(source) if source else Procedure()
    new = terms.over(read_procedure(base).over(old) if base else old)
    own = _text_of(source) if source else procedure_text(old)
    before, after = old.declared(), new.declared()
    changed = {key for key in before | after if before.get(key) != after.get(key)}
    if not changed and source is path:
        return
    lines = own.splitlines()
    end = next((index for index, line in enumerate(lines) if line.lstrip().startswith("[")), len(lines))
    kept = [f"# was: {line}" if _key_of(line) in changed else line for line in lines[:end]]
    added = [line for line in procedure_text(new).split("\n\n")[0].splitlines() if _key_of(line) in changed]
    added = [
        f"{line}  # {comment}" if comment and _key_of(line) in terms.declared() else line for line in added
    ]
    text = "\n".join([*kept, *added, *lines[end:], ""])
    if not _reads_as(text, new):  # as when a changed key has a section of its own
        text = procedure_text(new) + ("\n" + "".join(f"# was: {line}\n" for line in lines) if source else "")
    write_text(path, text.replace("\n", "\r\n") if "\r\n" in own else text)


def _text_of(path: Path) -> str:
    content = path.read_bytes()
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:  # a comment typed in Notepad's code page
        return content.decode("cp1252", "replace")


def _key_of(line: str) -> str | None:
    return found[1] if (found := _KEY.match(line)) else None


def _reads_as(text: str, procedure: Procedure) -> bool:
    try:
        return parse_procedure(text) == procedure
    except UserError:
        return False
