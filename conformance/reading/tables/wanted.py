"""What a caller wants of a table."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_POSITION = re.compile(r"[A-Z0-9]{1,2}", re.IGNORECASE | re.ASCII)


class Wanted(NamedTuple):
    """The roles that a table must have, and the columns that the user has named."""

    needs: tuple[str, ...] = ("fibers", "fields")
    named: Mapping[str, str] = {}
    """For a role: a heading, a column's letter or number, or "" for no column."""

    def by_name(self) -> "Wanted":
        """The same without columns given by position, since a position fits any line at all."""
        named = {role: name for role, name in self.named.items() if not _POSITION.fullmatch(name)}
        return self._replace(named=named)
