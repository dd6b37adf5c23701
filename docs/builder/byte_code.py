"""Pyodide runs this while the site is built. It replaces sources with byte code, which loads sooner.

The current folder has the page's Python in `packages`, and Pyodide's own library in `stdlib`.
"""

import importlib
import json
import py_compile
import sys
from pathlib import Path


def replace_with_byte_code(path: Path, top: Path) -> None:
    """It has no docstrings, and no date or path that would make one build differ from the next."""
    name, mode = path.relative_to(top).as_posix(), py_compile.PycInvalidationMode.UNCHECKED_HASH
    py_compile.compile(str(path), f"{path}c", name, doraise=True, optimize=2, invalidation_mode=mode)
    path.unlink()


def main() -> None:
    """Compile every package, and what an audit loads of the library. The rest is smaller as source."""
    packages, stdlib = Path("packages").resolve(), Path("stdlib").resolve()
    for path in sorted(packages.rglob("*.py")):
        replace_with_byte_code(path, packages)
    sys.path.insert(0, str(packages))
    from conformance.browser import call

    for name in ("lzma", "conformance.browser.unpacking"):  # the worker begins with these
        importlib.import_module(name)

    for example in sorted(Path("examples").iterdir()):
        for action in ("describe", "audit"):
            call(action, json.dumps({"name": example.name}), example.read_bytes())
    loaded = {getattr(module, "__file__", None) or "" for module in sys.modules.values()}
    for name in sorted(each.partition(".zip/")[2] for each in loaded if ".zip/" in each):
        if (stdlib / name).is_file():
            replace_with_byte_code(stdlib / name, stdlib)


if __name__ == "__main__":
    main()
