"""The audit of a lab's results sheet: `reading` makes records, `checks` judge them, `output` reports."""

import io
import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any


def audit(
    path: str | PathLike[str],
    *,
    procedure: str | PathLike[str] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    **terms: Any,
) -> dict[str, Any]:
    """Audit one file, and return the report that `fibercheck audit --format=json` gives.

    Args:
        path: The lab's sheet.
        procedure: A procedure file.
        columns: For a role, the heading or the letter of its column, as `--column` takes them.
        sheet: The one worksheet to audit.
        terms: Keys of a procedure, such as `method="osha_id160"` or `limit=0.01`. They overrule the file.

    Raises:
        conformance.errors.UserError: If the sheet, the procedure or a term can't be used.
    """
    # Imported here, so that the package's other modules can be loaded without all of them.
    from conformance.audit.output import write
    from conformance.audit.run import audit_file
    from conformance.errors import UserError
    from conformance.lab.procedure_file import procedure_from, read_procedure
    from conformance.lab.settings import OPTION, Origin, Settings
    from conformance.reading import ROLES, ReadingOptions

    try:
        given = procedure_from({key: value for key, value in terms.items() if value is not None})
    except ValueError as error:
        raise UserError(f"Can't use the terms: {error}.") from None
    if unknown := sorted(set(columns or {}) - set(ROLES)):
        raise UserError(f"There is no role {unknown[0]}. The roles are {', '.join(ROLES)}.")
    settings = Settings().filled_from(given, OPTION)
    if procedure is not None:
        settings = settings.filled_from(read_procedure(Path(procedure)), Origin("file", Path(procedure).name))
    report = io.StringIO()
    write(audit_file(Path(path), settings, ReadingOptions(columns or {}, sheet)), "json", report)
    return dict(json.loads(report.getvalue()))
