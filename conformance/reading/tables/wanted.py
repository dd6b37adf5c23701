"""What a caller wants of a table."""

from collections.abc import Mapping
from typing import NamedTuple

_LONGEST_POSITION = 2


class Wanted(NamedTuple):
    """The roles that a table must have, and the columns that the user has named."""

    needs: tuple[str, ...] = ("fibers", "fields")
    named: Mapping[str, str] = {}
    """For a role: a heading, a column's letter or number, or "" for no column."""

    def by_name(self) -> "Wanted":
        """The same without columns given by position, since a position fits any line at all."""
        named = {role: name for role, name in self.named.items() if not 0 < len(name) <= _LONGEST_POSITION}
        return self._replace(named=named)
