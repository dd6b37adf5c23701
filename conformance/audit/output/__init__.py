"""The four forms of a report."""

import importlib
from typing import TextIO

from conformance.audit.model import Audit

FORMATS = ("text", "json", "csv", "html")


def write(audit: Audit, form: str, file: TextIO) -> None:
    """Write the report in one form. Only that form's libraries are loaded."""
    importlib.import_module(f"conformance.audit.output.{form}_report").write(audit, file)
