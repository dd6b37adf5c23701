"""Stopping cleanly when the system asks us to."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


@contextmanager
def stopping_as_for_ctrl_c() -> Iterator[None]:
    """Make a request to stop raise KeyboardInterrupt, so that the candidate is ended too."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    taken = [each for each in _STOP_SIGNALS if in_main_thread and signal.getsignal(each) is signal.SIG_DFL]
    for each in taken:
        signal.signal(each, signal.default_int_handler)
    try:
        yield
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)
