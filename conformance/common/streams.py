"""Standard output that keeps every symbol readable, and says so when it can't be written."""

import codecs
import errno
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, BinaryIO, TextIO

_SPELL_OUT = "fibercheck-spell-out"
_POWER = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ]+")
_SPELLINGS = {
    "√": "sqrt", "−": "-", "–": "-", "—": "-", "·": "*", "×": "x", "÷": "/", "⁄": "/", "±": "+/-", "∓": "-/+",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "∞": "infinity", "→": "->", "Σ": "sum", "µ": "u", "μ": "u",
    "′": "'", "‘": "'", "’": "'", "“": '"', "”": '"',
}  # fmt: skip


class OutputError(Exception):
    """Standard output took no more. It is no OSError, so nothing mistakes it for trouble with a file."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(f"Can't write the output: {cause.strerror or cause}.")
        # Windows reports a pipe without a reader as an invalid argument.
        self.reader_has_gone = cause.errno == errno.EPIPE or (os.name == "nt" and cause.errno == errno.EINVAL)


def keep_symbols(stream: TextIO | None) -> None:
    """Write UTF-8 to a file or pipe. Where the encoding is not ours to choose, spell out what it lacks."""
    if isinstance(stream, io.TextIOWrapper):
        is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
        stream.reconfigure(encoding=stream.encoding if is_chosen else "utf-8", errors=_SPELL_OUT)


@contextmanager
def checked_output() -> Iterator[None]:
    """Within the block, a failed write to standard output raises OutputError, at the latest as it ends."""
    original = sys.stdout
    checked: TextIO
    if isinstance(original, io.TextIOWrapper):
        checked = io.TextIOWrapper(
            _CheckedBytes(original.buffer),
            original.encoding,
            original.errors,
            newline=None if original is sys.__stdout__ else "",  # Windows adds \r to the real one only
            line_buffering=original.line_buffering or original.write_through,
        )
    else:
        checked = original or io.TextIOWrapper(_CheckedBytes(None), "utf-8", _SPELL_OUT)
    with redirect_stdout(checked):
        try:
            yield
        finally:
            checked.flush()


def give_up_on(stream: TextIO | None) -> None:
    """Drop what a failed stream still holds. Python would try it again on exit, and complain."""
    if stream:
        with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())


class _CheckedBytes(io.BufferedIOBase):
    """Passes bytes on to standard output, which is None if the program was started without one."""

    name = "<stdout>"

    def __init__(self, target: BinaryIO | None) -> None:
        self._target = target

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._target is not None and not self._target.closed and self._target.isatty()

    def fileno(self) -> int:
        return self._target.fileno() if self._target else super().fileno()

    def write(self, data: Any, /) -> int:
        try:
            if self._target is None:
                raise OSError(errno.EBADF, "standard output is closed")
            rest = memoryview(data)
            while rest:  # an unbuffered stream takes only what fits
                rest = rest[self._target.write(rest) :]
            self._target.flush()
        except OSError as error:
            raise OutputError(error) from None
        return len(data)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    if power := _POWER.match(error.object, error.start):
        return "^" + "".join(map(_in_ascii, power[0])), power.end()
    return _in_ascii(error.object[error.start]), error.start + 1


def _in_ascii(symbol: str) -> str:
    if symbol in _SPELLINGS:
        return _SPELLINGS[symbol]
    parts = [part for part in unicodedata.normalize("NFKD", symbol) if not unicodedata.combining(part)]
    if parts != [symbol]:
        return "".join(map(_in_ascii, parts))
    name = unicodedata.name(symbol, "")
    if name.startswith("GREEK"):
        return name.split()[-1].title() if symbol.isupper() else name.split()[-1].lower()
    return symbol.encode("ascii", "backslashreplace").decode()


codecs.register_error(_SPELL_OUT, _spell_out)
