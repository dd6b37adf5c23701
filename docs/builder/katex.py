"""KaTeX, taken from its npm package so that the site needs no other host."""

import json
import shutil
import subprocess
from pathlib import Path

from docs.builder.errors import BuildError
from docs.builder.paths import DOCS


def copy_to(folder: Path, project: Path = DOCS) -> None:
    """Copy the version that the project's package.json pins, fetching it first if need be."""
    package = project / "node_modules" / "katex"
    pinned = json.loads((project / "package.json").read_bytes())["dependencies"]["katex"]
    installed = package / "package.json"
    if not installed.exists() or json.loads(installed.read_bytes())["version"] != pinned:
        _install(project)
    # A browser takes the first font format that it knows, which is woff2.
    shutil.copytree(
        package / "dist" / "fonts", folder / "fonts", ignore=shutil.ignore_patterns("*.ttf", "*.woff")
    )
    for name in ("dist/katex.min.js", "dist/katex.min.css", "LICENSE"):
        shutil.copy(package / name, folder)


def _install(project: Path) -> None:
    npm = shutil.which("npm")
    if npm is None:
        raise BuildError("npm is not on PATH. It fetches KaTeX, which draws the equations. Install Node.js.")
    options = ["--no-package-lock", "--ignore-scripts", "--no-audit", "--no-fund"]
    done = subprocess.run([npm, "install", *options], cwd=project, capture_output=True, text=True)
    if done.returncode:
        raise BuildError(f"npm could not fetch KaTeX:\n{done.stderr.strip()}")
