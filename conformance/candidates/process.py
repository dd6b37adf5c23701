"""A child process whose pipes never block us, and whose descendants end with it."""

import os
import queue
import secrets
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

_CHUNK = 65536
_KEPT_STDERR = 8192


class Child:
    """A running program. Threads serve its pipes, since Windows has no timed wait on a pipe."""

    def __init__(self, command: Sequence[str], env: Mapping[str, str] | None = None) -> None:
        pipe = subprocess.PIPE
        self._mark = f"FIBERCHECK_CHILD_{secrets.token_hex(8).upper()}"
        marked = {**(os.environ if env is None else env), self._mark: "1"}
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0, env=marked, start_new_session=True
        )
        self._input: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._output: queue.Queue[bytes] = queue.Queue(maxsize=256)  # bounds what a flood can cost
        self._stderr = b""
        self._killed = False
        _serve(self._write_input, self._process.stdin)
        _serve(self._read_output, self._process.stdout)
        self._stderr_reader = _serve(self._read_stderr, self._process.stderr)

    def send(self, data: bytes | None) -> None:
        """Queue bytes for the program's input; None ends the input."""
        self._input.put(data)

    def receive(self, seconds: float) -> bytes | None:
        """The next output: empty once the output has ended, and None if nothing came in time."""
        try:
            return self._output.get(timeout=max(seconds, 0))
        except queue.Empty:
            return None

    def wait(self, seconds: float) -> int | None:
        """The exit status, or None if the program still runs after this long."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        return self._process.returncode

    def end_descendants(self) -> None:
        """End the program and its descendants. What it has already written can still be read."""
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(self._process.pid)], capture_output=True)
        else:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            # A descendant that left the group still has our mark in its environment, which Linux shows.
            for process in Path("/proc").glob("[0-9]*"):
                with suppress(OSError):
                    if self._mark.encode() in (process / "environ").read_bytes():
                        os.kill(int(process.name), signal.SIGKILL)

    def kill(self) -> None:
        """End the program and everything that it started, and stop reading."""
        if self._killed:
            return
        self._killed = True
        self.end_descendants()
        self._process.kill()
        self._process.wait()
        self.send(None)
        self._stderr_reader.join(1)

    @property
    def stderr(self) -> str:
        """The end of what the program wrote to its standard error."""
        return self._stderr.decode(errors="replace")

    def _write_input(self, stream: IO[bytes]) -> None:
        while (data := self._input.get()) is not None:
            rest = memoryview(data)
            while rest:
                rest = rest[stream.write(rest) :]

    def _read_output(self, stream: IO[bytes]) -> None:
        while not self._killed:
            chunk = stream.read(_CHUNK)
            while not self._killed:
                with suppress(queue.Full):
                    self._output.put(chunk, timeout=0.2)
                    break
            if not chunk:
                return

    def _read_stderr(self, stream: IO[bytes]) -> None:
        while chunk := stream.read(_CHUNK):
            self._stderr = (self._stderr + chunk)[-_KEPT_STDERR:]


def _serve(work: Callable[[IO[bytes]], None], stream: IO[bytes] | None) -> threading.Thread:
    def run() -> None:
        assert stream is not None
        with suppress(OSError), stream:  # a closed pipe shows up as the end of the output
            work(stream)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    return thread


def describe_exit(status: int) -> str:
    """Such as 'exited with status 3' or 'was killed by SIGSEGV'."""
    with suppress(ValueError):
        return f"was killed by {signal.Signals(-status).name}"
    return f"exited with status {status}"
