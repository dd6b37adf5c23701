"""The catalogue of known faults. The words live in `catalogue/*.toml`, and the arithmetic in `models`."""

import functools
import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Fault:
    """A mistake that real code makes. Its id never changes."""

    id: str
    topic: str
    """The name of its catalogue file."""
    title: str
    what: str
    fix: str
    effect: str
    """What it does to a result."""
    seen_in: str = ""


@functools.cache
def catalogue() -> dict[str, Fault]:
    """Every known fault, by id."""
    return {
        fault_id: Fault(fault_id, path.stem, **words)
        for path in sorted(Path(__file__).with_name("catalogue").glob("*.toml"))
        for fault_id, words in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }
