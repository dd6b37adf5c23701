"""What the site's check page calls, under Pyodide: plain values in, and plain values out.

Nothing is remembered between calls, so the page can end its worker at any moment and start another.
"""

import json
import re
import tempfile
from collections.abc import Callable
from contextlib import chdir
from pathlib import Path
from typing import Any

from conformance.browser import auditing, file_kinds, judging, questions, recounts
from conformance.browser.request import Progress, Reply, Request, refusal
from conformance.errors import UserError

_ACTIONS: dict[str, Callable[[Request], Reply]] = {
    "describe": file_kinds.describe,
    "audit": auditing.audit,
    "estimate_precision": recounts.estimate,
    "judge_workbook": judging.judge_workbook,
    "judge_sheet": judging.judge_sheet,
    "ask": questions.ask,
    "write_sheet": questions.write_sheet,
    "judge_answers": questions.judge_answers,
}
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
            return _ACTIONS[action](request)
        except UserError as error:
            return refusal(error)


def _as_path(name: str) -> Path:
    """The name, without what would make it mean another folder. An unreadable character becomes _."""
    short = name.encode(errors="replace")[-_LONGEST_NAME_BYTES:].decode(errors="ignore")
    return Path(re.sub(r"^~|^\.*$|[/\\\0?]", "_", short))
