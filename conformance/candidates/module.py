"""`--impl=my_module` or `--impl=lab/limits.py`: Python code, run in a child behind the line protocol."""

import json
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from conformance.candidates.base import Identity
from conformance.candidates.protocol import LineCandidate
from conformance.common.files import PACKAGE_DIR, sha256_of, sha256_of_all
from conformance.contract import FUNCTIONS, Returns


class Module(LineCandidate):
    """A module's name, a file, or a package's folder."""

    subject = "The module"

    def __init__(self, spec: str, start_limit: float) -> None:
        signatures = {
            name: {
                "counts": [p.is_count for p in function.parameters],
                "printed": function.returns is Returns.PRINTED,
            }
            for name, function in FUNCTIONS.items()
        }
        # -P keeps our folder off the candidate's import path, and -B keeps its folder free of caches.
        worker = [sys.executable, "-P", "-B", str(Path(__file__).with_name("worker.py"))]
        command = [*worker, spec, json.dumps(signatures), str(PACKAGE_DIR.parent), str(os.getpid())]
        super().__init__(Identity(spec, "module"), command, start_limit)

    def note_hello(self, hello: dict[str, Any]) -> None:
        if hello.get("file"):
            file = Path(hello["file"])
            files = (
                tuple(sorted(file.parent.rglob("*.py"), key=lambda each: each.parts))
                if file.name == "__init__.py"
                else (file,)
            )
            hashes = {each.relative_to(file.parent).as_posix(): sha256_of(each) for each in files}
            self.identity = replace(self.identity, sha256=sha256_of_all(files), files=files, hashes=hashes)
