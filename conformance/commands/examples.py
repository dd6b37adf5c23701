"""`fibercheck examples`: copies of the examples, for those who have no checkout."""

import argparse
import shutil
from pathlib import Path

from conformance.common.files import PACKAGE_DIR
from conformance.errors import UserError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default="fibercheck-examples",
        help="a new folder (default: %(default)s)",
    )


def copy_examples(folder: Path) -> None:
    """Create the folder, with the examples as a user gets them."""
    left_out = shutil.ignore_patterns("__pycache__", "__init__.py", "node_modules")
    shutil.copytree(PACKAGE_DIR / "examples", folder, ignore=left_out, copy_function=shutil.copyfile)


def run(arguments: argparse.Namespace) -> int:
    folder: Path = arguments.folder
    try:
        copy_examples(folder)
    except FileExistsError:
        raise UserError(f"{folder} already exists. Name a new folder.") from None
    except OSError as error:
        raise UserError(f"Can't write {folder}: {error.strerror or error}.") from None
    print(f"Copied to {folder}: {', '.join(sorted(path.name for path in folder.iterdir()))}")
    return 0
