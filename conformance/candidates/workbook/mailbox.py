"""The files through which the judge and `driver.bas` talk. Everything in them is a little-endian double."""

import struct
from collections.abc import Iterable
from pathlib import Path

_DOUBLE = 8


class Reply:
    """One reply of the driver, read from the front."""

    def __init__(self, failed: bool, numbers: Iterable[float]) -> None:
        self.failed = failed
        self._unread = list(numbers)[::-1]

    @property
    def has_more(self) -> bool:
        """Whether anything is left to read."""
        return bool(self._unread)

    def number(self) -> float:
        """The next number."""
        return self._unread.pop()

    def integer(self) -> int:
        """The next number, which is whole."""
        return int(self.number())

    def text(self) -> str:
        """The next text."""
        units = [self.integer() & 0xFFFF for _ in range(self.integer())]
        return struct.pack(f"<{len(units)}H", *units).decode("utf-16-le", errors="replace")


class Mailbox:
    """A folder with at most one waiting request, and a growing file of replies."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._replies = folder / "replies"
        self._replies.touch()
        self._position = 0

    def post(self, *items: float | str) -> None:
        """Leave a request. It appears under its name only once it is whole."""
        numbers: list[float] = []
        for item in items:
            if isinstance(item, str):
                encoded = item.encode("utf-16-le", errors="replace")
                numbers += [len(encoded) // 2, *struct.unpack(f"<{len(encoded) // 2}H", encoded)]
            else:
                numbers.append(item)
        draft = self.folder / "draft"
        draft.write_bytes(struct.pack(f"<{len(numbers)}d", *numbers))
        draft.replace(self.folder / "request")

    def collect(self) -> Reply | None:
        """The next reply, if all of it has been written."""
        try:
            with self._replies.open("rb") as file:
                file.seek(self._position)
                failed, length = struct.unpack("<2d", file.read(2 * _DOUBLE))
                numbers = struct.unpack(f"<{int(length)}d", file.read(int(length) * _DOUBLE))
                self._position = file.tell()
        except (struct.error, PermissionError):  # the second is Windows, while the driver has it open
            return None
        return Reply(bool(failed), numbers)
