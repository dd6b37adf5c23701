"""All that the check page loads: its scripts, Pyodide, the spreadsheet engine and our Python."""

import gzip
import json
import shutil
from pathlib import Path

from conformance.browser import form
from conformance.common.surface import LABELS
from conformance.judging.particulars import PARTICULARS
from conformance.reading import ROLES
from conformance.sheets.limits import MEGABYTE
from docs.builder import check_examples, check_runtime, npm
from docs.builder.paths import DOCS

MAX_FILE_MEGABYTES = 10
"""Less than the command takes, since a browser's tab has less memory and holds every form of the report."""


def write_all(folder: Path) -> None:
    """Write them into the page's folder."""
    shutil.copytree(DOCS / "check", folder, dirs_exist_ok=True)
    check_examples.write_all(folder / "examples")
    check_runtime.write_all(runtime := folder / "runtime")
    engine = npm.package("@ironcalc/wasm")
    shutil.copytree(engine, folder / "ironcalc", ignore=shutil.ignore_patterns("*.md", "*.ts", "*.wasm"))
    # Some servers would unpack a file that is named .gz, and others would not.
    packed = gzip.compress((engine / "wasm_bg.wasm").read_bytes(), mtime=0)
    (folder / "ironcalc" / "wasm.packed").write_bytes(packed)
    settings = json.dumps(_settings(runtime), indent=1)
    (folder / "settings.js").write_text(f"export default {settings};\n", encoding="utf-8")


def _settings(runtime: Path) -> dict[str, object]:
    """What the scripts need to know before Python has started."""
    fetched = [path for path in runtime.iterdir() if path.suffix != ".mjs"]
    return {
        "maxFileBytes": MAX_FILE_MEGABYTES * MEGABYTE,
        "downloadBytes": sum(path.stat().st_size for path in fetched),
        "archives": sorted(path.name for path in runtime.glob("*.tar.xz")),
        "fields": {
            key: field._asdict() | {"label": LABELS[key], "kinds": [kind._asdict() for kind in field.kinds]}
            for key, field in form.FIELDS.items()
        },
        "auditOptions": list(form.AUDIT_OPTIONS),
        "particulars": PARTICULARS,
        "roles": {name: role.meaning for name, role in ROLES.items()},
    }
