"""Problems that a user can put right. They are shown as a message, never as a traceback."""


class UserError(Exception):
    """A file, option or program can't be used. The message names the cause."""


class TableError(UserError):
    """A golden table is missing or is not the one that the manifest lists."""


class CandidateError(UserError):
    """The candidate can't be started or read, so nothing of it can be judged."""


def our_error(doing: str, error: Exception) -> str:
    """What to tell a user of an error that nobody foresaw. It must not read as the laboratory's."""
    return (
        f"fibercheck failed while {doing} ({type(error).__name__}). That is a fault in fibercheck, not in "
        "the laboratory's results. Please send its maintainers this message and, if you may, the file."
    )
