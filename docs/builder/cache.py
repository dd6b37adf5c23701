"""Keeping slow results between builds. A result is reused only while all that it depends on is unchanged."""

import functools
import hashlib
import pickle
import sys
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import ParamSpec, TypeVar, cast

import psutil

from docs.builder.paths import ROOT

P = ParamSpec("P")
R = TypeVar("R")

_UNREAD_FOLDERS = {"__pycache__", "node_modules"}
_folder: Path | None = None


class Sources:
    """Files and folders that results depend on, along with Python and the installed libraries."""

    def __init__(self, *places: str, root: Path = ROOT) -> None:
        self._places, self._root = places, root

    @functools.cached_property
    def files(self) -> list[Path]:
        """Every file in those places, whether git knows it or not."""
        found = [
            path
            for place in self._places
            for top in self._root.glob(place)
            for path in (top, *top.rglob("*"))
            if path.is_file() and _UNREAD_FOLDERS.isdisjoint(path.relative_to(self._root).parts)
        ]
        return sorted(found)

    @functools.cached_property
    def fingerprint(self) -> str:
        """A hash of their names and contents, and of those versions."""
        contents = [(str(path), hashlib.sha256(path.read_bytes()).digest()) for path in self.files]
        return _hash(contents, sys.version, _libraries())

    def were_edited_meanwhile(self) -> bool:
        """Whether one has changed since this process started, so that the code that ran may be another."""
        started = psutil.Process().create_time()
        return any(not path.exists() or path.stat().st_mtime > started for path in self.files)


MATHEMATICS = Sources(
    "reference_impl",
    "docs/__init__.py",
    "docs/builder",
    # The figures take constants from `lab`, which imports `sheets`. A test holds their imports to this list.
    "conformance/*.py",
    "conformance/common",
    "conformance/lab",
    "conformance/published",
    "conformance/sheets",
    "data/published",
)
PRODUCT = Sources(
    "conformance", "reference_impl", "data", "docs/__init__.py", "docs/builder", "pyproject.toml"
)


def keep_in(folder: Path | None) -> None:
    """Turn the cache on for this process. It is off by default, since a test may have patched the code."""
    global _folder
    _folder = folder


def cached(
    sources: Sources, surroundings: Callable[[], object] = tuple
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Keep a function's results. `surroundings` returns whatever else they depend on.

    That value and the arguments are told apart by their `repr`.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        @functools.wraps(function)
        def reusing(*args: P.args, **kwargs: P.kwargs) -> R:
            if _folder is None:
                return function(*args, **kwargs)
            # A call has one file, so a new result replaces the old one and the folder does not grow.
            path = _folder / f"{function.__module__}.{function.__name__}" / _hash(args, kwargs)
            inputs = _hash(sources.fingerprint, surroundings())
            if (stored := _read(path, inputs)) is not None:
                return cast(R, pickle.loads(stored))
            result = function(*args, **kwargs)
            if not sources.were_edited_meanwhile():
                _write(path, inputs, pickle.dumps(result))
            return result

        return reusing

    return decorate


def _read(path: Path, inputs: str) -> bytes | None:
    """What was stored for these inputs, if it is whole."""
    seal, _, content = (path.read_bytes() if path.exists() else b"").partition(b"\n")
    return content if seal == _hash(inputs, content).encode() else None


def _write(path: Path, inputs: str, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(_hash(inputs, content).encode() + b"\n" + content)


@functools.cache
def _libraries() -> list[tuple[str, str]]:
    return sorted((each.name, each.version) for each in metadata.distributions())


def _hash(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()
