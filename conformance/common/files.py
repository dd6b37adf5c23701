"""Where the data lives, and how output reaches the disk."""

import hashlib
import os
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from conformance.errors import UserError

PACKAGE_DIR = Path(__file__).resolve().parent.parent
# A wheel carries the data inside the package; a checkout keeps it beside the package.
DATA_DIR = PACKAGE_DIR / "_data" if (PACKAGE_DIR / "_data").is_dir() else PACKAGE_DIR.parent / "data"


def sha256_of(path: Path) -> str:
    """The SHA-256 of a file, in hex."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def sha256_of_all(paths: Sequence[Path]) -> str:
    """One file's SHA-256, or for several, the SHA-256 of their hashes written one to a line."""
    if len(paths) == 1:
        return sha256_of(paths[0])
    return hashlib.sha256("".join(f"{sha256_of(path)}\n" for path in paths).encode()).hexdigest()


def check_output(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse a destination that is not a plain file, has no folder, or is one of the inputs."""
    try:
        if path.exists() and not path.is_file():
            raise UserError(
                f"Can't write {path}: it is {'a folder' if path.is_dir() else 'not a plain file'}."
            )
        if not path.parent.is_dir():
            raise UserError(f"Can't write {path}: the folder {path.parent} does not exist.")
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise UserError(f"Won't write {path}: it is the input. Choose another name.")
    except OSError as error:
        raise UserError(f"Can't write {path}: {error.strerror}.") from None


@contextmanager
def replacing(path: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield a scratch path that becomes `path` if the block succeeds, so output is whole or absent."""
    check_output(path, inputs)
    target = path.resolve()
    scratch = target.with_name(f".fibercheck-{secrets.token_hex(6)}{target.suffix}")
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        raise UserError(f"Can't write {path}: {error.strerror or error}.") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str, inputs: Iterable[Path] = ()) -> None:
    """Write UTF-8 text whole or not at all, with its line endings as given."""
    with replacing(path, inputs) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="")
