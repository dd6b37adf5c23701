"""Problems that a user can put right. They are shown as a message, never as a traceback."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from conformance import __version__


class UserError(Exception):
    """A file, option or program can't be used. The message names the cause."""


class TableError(UserError):
    """A golden table is missing or is not the one that the manifest lists."""


class CandidateError(UserError):
    """The candidate can't be started or read, so nothing of it can be judged."""


class OurError(UserError):
    """fibercheck itself has failed. The message must not read as the laboratory's fault."""


@contextmanager
def as_our_error(doing: str, *foreseen: type[Exception]) -> Iterator[None]:
    """Turn an error that nobody foresaw into an `OurError`, unless FIBERCHECK_TRACEBACK is set."""
    try:
        yield
    except Exception as error:
        if isinstance(error, (UserError, *foreseen)) or os.environ.get("FIBERCHECK_TRACEBACK"):
            raise
        raise OurError(
            f"fibercheck failed while {doing}. That is a fault in fibercheck, not in the laboratory's "
            "results. Please send its maintainers this message and, if you may, the file. "
            f"({_detail(error)})"
        ) from error


def _detail(error: Exception) -> str:
    """Where it happened, without the error's own text, which may quote a lab's data."""
    import traceback

    last = traceback.extract_tb(error.__traceback__)[-1]
    return f"Version {__version__}: {type(error).__name__} in {Path(last.filename).name}, line {last.lineno}."
