"""The files of `data/results`: a folder a library."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from conformance.common.files import DATA_DIR, write_text
from conformance.errors import UserError

RESULTS_DIR = DATA_DIR / "results"

_FILES = ("about", "report", "stress")


@dataclass(frozen=True)
class Result:
    """One library's results. Each field but the slug is the JSON file of that name."""

    slug: str
    about: dict[str, Any]
    """`title`, `version`, `adapter`, `impl`, `adapter_does`, `language`, `setup`, and three more.

    `scope` is null, or has the procedure's `file`, what it `covers`, and the `reason` for it. Each of the
    `pitfalls` has a `name`, `explanation`, `function`, `case`, `expected`, `direct_call` and `output`.

    `confirmations` maps each failing function to a list with an entry for each cause: `cause`,
    `explanation`, `fault_of_library`, the numbers of `routine` and `hard` cases, and one example as `case`,
    `expected`, `direct_call`, `output` and `right_for_direct_call`.
    """
    report: dict[str, Any]
    """The judge's report at the default grade."""
    stress: dict[str, Any]
    """The judge's report at the stress grade."""


def load_results(directory: Path = RESULTS_DIR) -> list[Result]:
    """Every stored result, in the order of the slugs."""
    try:
        return [
            Result(folder.name, *(json.loads((folder / f"{name}.json").read_bytes()) for name in _FILES))
            for folder in sorted(directory.iterdir())
            if folder.is_dir()
        ]
    except (OSError, ValueError) as error:
        raise UserError(
            f"The stored results can't be read: {error}. Run `python -m conformance.results`."
        ) from None


def save_result(result: Result, directory: Path) -> None:
    """Write one library's three files."""
    folder = directory / result.slug
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UserError(f"Can't write {folder}: {error.strerror}.") from None
    for name in _FILES:
        text = json.dumps(getattr(result, name), indent=1, ensure_ascii=False, allow_nan=False)
        write_text(folder / f"{name}.json", f"{text}\n")
