"""What the site's check page calls, under Pyodide: plain values in, and plain values out.

Nothing is remembered between calls, so the page can end its worker at any moment and start another.
"""

import json
import pkgutil
import re
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

from conformance.browser.request import Progress, Reply, Request, refusal
from conformance.errors import UserError, as_our_error

_ACTIONS = {
    "describe": "file_kinds:describe",
    "audit": "auditing:audit",
    "estimate_precision": "recounts:estimate",
    "judge_workbook": "workbooks:judge",
    "fill_in_record": "judging:fill_in_record",
    "judge_sheet": "judging:judge_sheet",
    "ask": "questions:ask",
    "write_sheet": "questions:write_sheet",
    "judge_answers": "questions:judge_answers",
}
"""An action's module is imported when it is first needed, so that the first report comes sooner."""
_LONGEST_NAME_BYTES = 240


def call(
    action: str, given: str, content: bytes | None = None, progress: Progress = lambda done, total: None
) -> Reply:
    """Do one action. `given` is JSON with the fields of a `Request`, and `content` is the file's.

    Input that can't be used gives a reply with an `error`, and with the form's `field` if one is at fault.
    """
    values: dict[str, Any] = json.loads(given)
    request = Request(_as_path(values.pop("name", "")), progress, **values)
    # The file is in the current folder, so that reports give its bare name.
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        if content is not None:
            request.path.write_bytes(content)
        try:
            with as_our_error("checking this file"):
                reply: Reply = pkgutil.resolve_name(f"{__name__}.{_ACTIONS[action]}")(request)
                return reply
        except UserError as error:
            return refusal(error)


def _as_path(name: str) -> Path:
    """The name, without what would make it mean another folder. An unreadable character becomes _."""
    short = name.encode(errors="replace")[-_LONGEST_NAME_BYTES:].decode(errors="ignore")
    return Path(re.sub(r"^~|^\.*$|[/\\\0?]", "_", short))
