"""The Python that the check page runs: Pyodide, and archives of our package and of its libraries."""

import io
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from conformance.contract import FUNCTIONS
from conformance.golden.tables import GOLDEN_DIR
from docs.builder import check_examples, npm
from docs.builder.cache import PRODUCT, cached
from docs.builder.errors import BuildError
from docs.builder.paths import DOCS, ROOT

_FIRST = "first"
"""It is unpacked at once. Each other archive is named after the module whose first import unpacks it."""

_PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
_STDLIB = "python_stdlib.zip"
_LIBRARIES = ("chardet", "et_xmlfile", "jinja2", "markupsafe", "mpmath", "openpyxl", "pypdf", "xlrd")
"""They are copied as pip installed them, so the page has the versions that the command has."""
_UNPACKED_LATE = {
    **{f"{name}/": name for name in ("chardet", "openpyxl", "pypdf", "xlrd")},
    **{f"conformance/{name}/": f"conformance.{name}" for name in ("candidates", "golden", "judging")},
    # The manifest comes first, since our package looks for the folder of its data as soon as it loads.
    **{f"conformance/_data/golden/{name}.csv": "conformance.golden" for name in FUNCTIONS},
}
_UNUSED_FOLDERS = {"..", "__pycache__", "examples", "tests"}
_UNUSED_PARTS = tuple(f"conformance/{name}/" for name in ("calc", "plugin", "published", "results"))
_COMPILED = {".c", ".pyd", ".pyi", ".so"}  # MarkupSafe falls back on its plain Python


def write_all(folder: Path) -> None:
    """Write it into a new folder."""
    folder.mkdir()
    for name in _PYODIDE:
        shutil.copy(npm.package("pyodide") / name, folder)
    for name, content in _archives().items():
        (folder / name).write_bytes(content)


@cached(PRODUCT, (DOCS / "package.json").read_bytes)
def _archives() -> dict[str, bytes]:
    with tempfile.TemporaryDirectory(prefix="fibercheck-") as scratch:
        job = Path(scratch)
        for name, path in _python_files():
            (job / "packages" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, job / "packages" / name)
        shutil.unpack_archive(npm.package("pyodide") / _STDLIB, job / "stdlib")
        check_examples.write_all(job / "examples")
        _compile(job)
        parts: dict[str, dict[str, bytes]] = {}
        for name, content in _contents(job / "packages").items():
            part = next((own for start, own in _UNPACKED_LATE.items() if name.startswith(start)), None)
            parts.setdefault(part or _FIRST, {})[name] = content
        archives = {f"{name}.tar.xz": _as_tar(files) for name, files in parts.items()}
        return archives | {_STDLIB: _as_zip(_contents(job / "stdlib"))}


def _compile(job: Path) -> None:
    node, here = shutil.which("node"), Path(__file__).parent
    if node is None:
        raise BuildError("node is not on PATH. It compiles the check page's Python. Install Node.js.")
    shutil.copy(here / "byte_code.py", job / "job.py")
    command = [node, *map(str, (here / "compile.mjs", npm.package("pyodide").resolve(), job))]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise BuildError(f"Pyodide could not compile or run our Python:\n{done.stderr[-3000:].strip()}")


def _contents(folder: Path) -> dict[str, bytes]:
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


# Neither kind of archive has a date or an owner in it, so that every build is the same.
def _as_tar(files: dict[str, bytes]) -> bytes:
    """One xz stream is a third smaller than a zip of the same files."""
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:xz") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return content.getvalue()


def _as_zip(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 9)
    return content.getvalue()


def _python_files() -> Iterator[tuple[str, Path]]:
    """Each file's name in the archive, and where it is."""
    files = [
        (path.relative_to(ROOT), path)
        for package in ("conformance", "reference_impl")
        for path in (ROOT / package).rglob("*")
    ]
    files += [
        ("conformance/_data/golden" / path.relative_to(GOLDEN_DIR), path) for path in GOLDEN_DIR.rglob("*")
    ]
    files += [(Path(file), Path(file.locate())) for name in _LIBRARIES for file in metadata.files(name) or ()]
    for name, path in files:
        is_used = not _UNUSED_FOLDERS.intersection(name.parts) and name.suffix not in _COMPILED
        # Of what pip notes about a library, only its version and its licence are wanted.
        is_note = name.parent.suffix == ".dist-info" and not name.name.startswith(("METADATA", "LICEN"))
        is_used &= not name.as_posix().startswith(_UNUSED_PARTS)
        if is_used and not is_note and path.is_file():
            yield name.as_posix(), path
