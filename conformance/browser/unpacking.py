"""Unpacking the page's archives only when they are needed, since most files need few of them."""

import sys
import tarfile
from pathlib import Path


class LateArchives:
    """An entry of `sys.meta_path`. It finds nothing itself, but unpacks what the next one will look for."""

    def __init__(self, archives: Path, packages: Path) -> None:
        self._archives = {path.name.removesuffix(".tar.xz"): path for path in archives.iterdir()}
        self._packages = packages

    def find_spec(self, name: str, *_: object) -> None:
        """Unpack the archive that is named after this module, if there is one."""
        if path := self._archives.pop(name, None):
            with tarfile.open(path) as archive:
                archive.extractall(self._packages, filter="fully_trusted")
            path.unlink()
            sys.path_importer_cache.clear()  # a finder remembers what a folder held


def unpack_late(archives: str) -> None:
    """From now on, unpack each archive in this folder beside our package, when its module is imported."""
    sys.meta_path.insert(0, LateArchives(Path(archives), Path(__file__).parents[2]))
