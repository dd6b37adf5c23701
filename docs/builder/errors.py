"""What stops a build."""


class BuildError(Exception):
    """A problem that the person building the site can put right. It is shown without a traceback."""
