"""Loading the golden tables. Nothing is judged against a table that fails its checksum."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path

from conformance.common.files import DATA_DIR
from conformance.common.surface import worded
from conformance.contract import FUNCTIONS, Function, Returns, Tier
from conformance.errors import TableError
from conformance.golden.case import REFUSE, Case, Expected, table_header

GOLDEN_DIR = DATA_DIR / "golden"
MANIFEST_NAME = "manifest.json"

_REMEDY = "Nothing was judged. " + worded(
    command="Reinstall fibercheck, or in a checkout run `git restore data/golden`.", page="Reload this page."
)
_TIERS = {tier.value: tier for tier in Tier}
_READERS: dict[Returns, Callable[[list[str]], Expected]] = {
    Returns.REAL: lambda row: float(row[-1]),
    Returns.PRINTED: lambda row: float(row[-1].lstrip("<")),
    Returns.INTEGER: lambda row: int(row[-1]),
    Returns.PAIR: lambda row: (float(row[-2]), float(row[-1])),
    Returns.BOOLEAN: lambda row: row[-1] == "true",
}


class Tables:
    """Every function's table, all verified at once and each parsed when first needed."""

    def __init__(self, directory: Path = GOLDEN_DIR) -> None:
        manifest_bytes = _read(directory / MANIFEST_NAME)
        try:
            manifest = json.loads(manifest_bytes)
            self.version = str(manifest["version"])
            entries = {name: manifest["tables"][f"{name}.csv"] for name in FUNCTIONS}
            listed = {name: (entry["sha256"], int(entry["cases"])) for name, entry in entries.items()}
        except (ValueError, KeyError, TypeError):
            raise TableError(f"The manifest {directory / MANIFEST_NAME} is damaged. {_REMEDY}") from None
        self.sha256 = hashlib.sha256(manifest_bytes).hexdigest()
        self._texts = {name: _verified(directory / f"{name}.csv", *listed[name]) for name in FUNCTIONS}
        self._cases: dict[str, tuple[Case, ...]] = {}

    def cases(self, function: str) -> tuple[Case, ...]:
        """The cases of one function: the routine ones, then the hard ones."""
        if function not in self._cases:
            self._cases[function] = _parse(FUNCTIONS[function], self._texts[function])
        return self._cases[function]


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise TableError(f"The golden table file {path} is missing. {_REMEDY}") from None
    except OSError as error:
        raise TableError(f"The golden table file {path} can't be read: {error.strerror}. {_REMEDY}") from None


def _verified(path: Path, sha256: str, cases: int) -> str:
    content = _read(path)
    if hashlib.sha256(content).hexdigest() != sha256 or content.count(b"\n") != cases + 1 or not cases:
        raise TableError(f"The golden table {path} was changed: it fails the manifest's checksum. {_REMEDY}")
    return content.decode()


def _parse(function: Function, text: str) -> tuple[Case, ...]:
    header, *rows = (line.split(",") for line in text.splitlines())
    if header != table_header(function):
        raise TableError(
            f"The golden table of {function.name} does not have the contract's columns. {_REMEDY}"
        )
    name, end, read = function.name, 3 + len(function.parameters), _READERS[function.returns]
    return tuple(
        Case(
            row[0], name, _TIERS[row[1]], row[2], tuple(row[3:end]), None if row[-1] == REFUSE else read(row)
        )
        for row in rows
    )
