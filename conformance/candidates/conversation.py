"""One run of a program, spoken to in JSON objects, one a line."""

import json
import time
from collections import deque
from collections.abc import Sequence
from typing import Any

from conformance.candidates.process import Child, describe_exit
from conformance.common.text import printable

MAX_LINE_BYTES = 65536
_POLL_SECONDS = 0.25
_GOODBYE_SECONDS = 2

_decode = json.JSONDecoder().decode


class BreakdownError(Exception):
    """The program hung, ended or broke the protocol. The message finishes the sentence "The program ..."."""


class Conversation:
    """Sends requests ahead of their replies, and reads the replies one at a time."""

    def __init__(self, command: Sequence[str]) -> None:
        self._child = Child(command)
        self._lines: deque[bytes] = deque()
        self._partial = b""

    def send(self, requests: str) -> None:
        """Queue whole lines."""
        self._child.send(requests.encode())

    def reply(self, time_limit: float) -> dict[str, Any]:
        """The next line as a JSON object. Raises BreakdownError."""
        if not self._lines:
            self._wait_for_line(time_limit)
        line = self._lines.popleft().decode(errors="replace").removeprefix("\ufeff")
        try:
            reply = _decode(line)
        except (ValueError, RecursionError):
            reply = None
        if not isinstance(reply, dict):
            raise BreakdownError(
                f"printed a line that is not a JSON reply: {printable(line.strip(), 80)}\n"
                "Standard output is for replies alone; send messages to standard error"
            )
        return reply

    def finish(self) -> str | None:
        """End the input and then the program. Returns what it did wrong on the way out."""
        try:
            self._child.send(None)
            extra = b"".join(self._lines) + self._partial
            deadline = time.monotonic() + _GOODBYE_SECONDS
            while not extra.strip() and (chunk := self._child.receive(deadline - time.monotonic())):
                extra = chunk
                if time.monotonic() > deadline:
                    break
            if extra.strip():
                shown = printable(extra.decode(errors="replace").strip(), 80)
                return f"printed more after its last reply: {shown}"
            status = self._child.wait(max(deadline - time.monotonic(), 0.1))
            return self._ended(status, "at the end of its input") if status else None
        finally:
            self.abort()

    def abort(self) -> None:
        """End the program at once."""
        self._child.kill()

    def _wait_for_line(self, time_limit: float) -> None:
        deadline = time.monotonic() + time_limit
        while not self._lines:
            left = deadline - time.monotonic()
            if left < 0:
                raise BreakdownError(self._silence(time_limit))
            chunk = self._child.receive(min(left, _POLL_SECONDS))
            if chunk:
                *lines, self._partial = (self._partial + chunk).split(b"\n")
                self._lines.extend(line for line in lines if line.strip())
                if len(self._partial) > MAX_LINE_BYTES:
                    raise BreakdownError(f"flooded its output: a line ran past {MAX_LINE_BYTES:,} bytes")
            elif chunk is not None:
                raise BreakdownError(self._ended(self._child.wait(1), "without answering"))
            elif self._child.wait(0) is not None:
                self._child.end_descendants()  # something that it started holds the pipe open

    def _silence(self, time_limit: float) -> str:
        advice = (
            "End each reply with a newline" if self._partial else "Allow more with --impl-timeout=SECONDS"
        )
        return f"gave no answer within {time_limit:g} s, and was stopped. {advice}"

    def _ended(self, status: int | None, when: str) -> str:
        self.abort()
        last_words = [printable(line, 200) for line in self._child.stderr.splitlines() if line.strip()]
        if len(last_words) > 12:
            last_words = [*last_words[:6], "...", *last_words[-5:]]
        how = "closed its output" if status is None else describe_exit(status)
        return "\n".join([f"{how} {when}" + (". Its standard error:" if last_words else ""), *last_words])
