"""Problems that a user can put right. They are shown as a message, never as a traceback."""


class UserError(Exception):
    """A file, option or program can't be used. The message names the cause."""


class TableError(UserError):
    """A golden table is missing or is not the one that the manifest lists."""


class CandidateError(UserError):
    """The candidate can't be started or read, so nothing of it can be judged."""
