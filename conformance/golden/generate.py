"""Writing the golden tables: `python -m conformance.golden.generate [FOLDER] [--only FUNCTION ...]`."""

import argparse
import hashlib
import json
import multiprocessing
from collections.abc import Collection, Iterable
from pathlib import Path

from tqdm import tqdm

from conformance.common.files import write_text
from conformance.contract import FUNCTIONS, Function, Tier
from conformance.golden.admit import STORED_DIGITS, table_row
from conformance.golden.case import table_header
from conformance.golden.choose import questions
from conformance.golden.tables import GOLDEN_DIR, MANIFEST_NAME
from reference_impl.precision import DIGITS

TABLES_VERSION = "2"
"""Raise this whenever a release adds or changes cases."""


def table_text(function: Function, rows: Iterable[list[str] | None]) -> str:
    """A table's CSV: the routine cases first, each tier in the order proposed."""
    kept = sorted((row for row in rows if row), key=lambda row: row[1] == Tier.HARD)
    return "".join(",".join(row) + "\n" for row in [table_header(function), *kept])


def write_tables(directory: Path, only: Collection[str] = FUNCTIONS) -> None:
    """Compute these functions' tables, then write them and the manifest of all."""
    proposed = {name: [(name, *question) for question in questions(FUNCTIONS[name])] for name in only}
    texts = {
        f"{name}.csv": "" if name in only else (GOLDEN_DIR / f"{name}.csv").read_text(encoding="utf-8")
        for name in FUNCTIONS
    }
    with (
        multiprocessing.Pool() as pool,
        tqdm(total=sum(map(len, proposed.values())), unit="case") as progress,
    ):
        for name, asked in proposed.items():
            progress.set_description(name)
            rows = []
            for row in pool.imap(_row, asked, chunksize=8):
                rows.append(row)
                progress.update()
            texts[f"{name}.csv"] = table_text(FUNCTIONS[name], rows)
    entries = {
        file: {"cases": text.count("\n") - 1, "sha256": hashlib.sha256(text.encode()).hexdigest()}
        for file, text in texts.items()
    }
    manifest = {
        "format": 1,
        "version": TABLES_VERSION,
        "computed_digits": DIGITS,
        "stored_digits": STORED_DIGITS,
        "tables": entries,
    }
    directory.mkdir(parents=True, exist_ok=True)
    for file, text in (texts | {MANIFEST_NAME: json.dumps(manifest, indent=2) + "\n"}).items():
        write_text(directory / file, text)


def _row(question: tuple[str, str, tuple[float, ...]]) -> list[str] | None:
    return table_row(*question)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the golden tables from the reference.")
    parser.add_argument("folder", nargs="?", type=Path, default=GOLDEN_DIR)
    parser.add_argument("--only", nargs="+", choices=FUNCTIONS, default=FUNCTIONS, metavar="FUNCTION")
    arguments = parser.parse_args()
    write_tables(arguments.folder, arguments.only)
