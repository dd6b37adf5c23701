"""All that the check page loads: its scripts, Pyodide, the spreadsheet engine and our Python."""

import io
import json
import shutil
import tarfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from conformance.browser import form
from conformance.common.surface import LABELS
from conformance.golden.tables import GOLDEN_DIR
from conformance.reading import ROLES
from conformance.sheets.limits import MEGABYTE
from docs.builder import check_examples, npm
from docs.builder.paths import DOCS, ROOT

MAX_FILE_MEGABYTES = 10
"""Less than the command takes, since a browser's tab has less memory and holds every form of the report."""

_PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
_LIBRARIES = ("chardet", "et_xmlfile", "jinja2", "markupsafe", "mpmath", "openpyxl", "pypdf", "xlrd")
"""They are copied as pip installed them, so the page has the versions that the command has."""
_UNUSED_FOLDERS = {"..", "__pycache__", "examples", "tests"}
_COMPILED = {".c", ".pyd", ".pyi", ".so"}  # MarkupSafe falls back on its plain Python


def write_all(folder: Path) -> None:
    """Write them into the page's folder."""
    shutil.copytree(DOCS / "check", folder, dirs_exist_ok=True)
    runtime = folder / "runtime"
    runtime.mkdir()
    for name in _PYODIDE:
        shutil.copy(npm.package("pyodide") / name, runtime)
    # One xz stream is a third smaller than a zip of the same files.
    with tarfile.open(runtime / "fibercheck.tar.xz", "w:xz") as archive:
        for name, path in sorted(_python_files()):
            member = tarfile.TarInfo(name)  # with no date or owner, so that every build is the same
            member.size = path.stat().st_size
            archive.addfile(member, io.BytesIO(path.read_bytes()))
    shutil.copytree(
        npm.package("@ironcalc/wasm"), folder / "ironcalc", ignore=shutil.ignore_patterns("*.md", "*.ts")
    )
    check_examples.write_all(folder / "examples")
    settings = json.dumps(_settings(runtime), indent=1)
    (folder / "settings.js").write_text(f"export default {settings};\n", encoding="utf-8")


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
        if is_used and not is_note and path.is_file():
            yield name.as_posix(), path


def _settings(runtime: Path) -> dict[str, object]:
    """What the scripts need to know before Python has started."""
    fetched = [path for path in runtime.iterdir() if path.suffix != ".mjs"]
    return {
        "maxFileBytes": MAX_FILE_MEGABYTES * MEGABYTE,
        "downloadBytes": sum(path.stat().st_size for path in fetched),
        "fields": {
            key: field._asdict() | {"label": LABELS[key], "kinds": [kind._asdict() for kind in field.kinds]}
            for key, field in form.FIELDS.items()
        },
        "auditOptions": list(form.AUDIT_OPTIONS),
        "roles": {name: role.meaning for name, role in ROLES.items()},
    }
