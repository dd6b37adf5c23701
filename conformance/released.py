"""Modules that have moved since a release. Importing one by its old name gives the module where it is now."""

import importlib
import importlib.abc
import importlib.machinery
import sys
from types import ModuleType

MOVED = {
    "conformance.audit.arguments": "conformance.commands.options",
    "conformance.audit.checks.departures": "conformance.audit.checks.recounts",
    "conformance.audit.checks.matching": "conformance.lab.matching",
    "conformance.audit.checks.results": "conformance.audit.checks.printed_results",
    "conformance.audit.compliance": "conformance.lab.compliance",
    "conformance.audit.findings": "conformance.lab.findings",
    "conformance.audit.reading.claims": "conformance.reading.words.claims",
    "conformance.audit.reading.columns": "conformance.reading.samples.column_uses",
    "conformance.audit.reading.labels": "conformance.reading.words.labels",
    "conformance.audit.reading.lines": "conformance.reading.tables.lines",
    "conformance.audit.reading.records": "conformance.reading.samples.records",
    "conformance.audit.reading.roles": "conformance.reading.words.roles",
    "conformance.audit.reading.scopes": "conformance.reading.prose.scopes",
    "conformance.audit.reading.title_block": "conformance.reading.prose.terms",
    "conformance.audit.reading.units": "conformance.lab.units",
    "conformance.audit.reading.values": "conformance.lab.printed",
    "conformance.audit.reading.workbook": "conformance.reading.contents",
    "conformance.audit.statistics": "conformance.lab.statistics",
    "conformance.audit.working": "conformance.lab.working",
    "conformance.faults.survey": "conformance.judging.survey",
    "conformance.files": "conformance.common.files",
    "conformance.garbage": "conformance.common.garbage",
    "conformance.judging.results": "conformance.judging.tally",
    "conformance.options": "conformance.judging.options",
    "conformance.pages": "conformance.common.html_pages",
    "conformance.reproduction": "conformance.published.reproduction",
    "conformance.signals": "conformance.common.signals",
    "conformance.streams": "conformance.common.streams",
    "conformance.template": "conformance.candidates.template",
    "conformance.text": "conformance.common.text",
}


class _OldNames(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> importlib.machinery.ModuleSpec | None:
        return importlib.machinery.ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # Python hands the importer whatever is under the name once this returns.
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])


def keep_old_imports_working() -> None:
    """Make the old names importable. Nothing is loaded until one of them is asked for."""
    sys.meta_path.append(_OldNames())
