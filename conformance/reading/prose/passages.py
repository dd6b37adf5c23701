"""Joining the lines of a sentence that wraps, so that half of it is never read as the whole."""

from collections.abc import Iterable

from conformance.lab.vocabulary import wording
from conformance.reading.tables.lines import OtherLine

_LONGEST_PASSAGE = 1000
_FULL_LINE = 80
"""In characters. A PDF's line that is this long, and ends in the midst of a sentence, has wrapped."""


def passages(lines: Iterable[OtherLine]) -> list[OtherLine]:
    """The lines, with each that runs on joined to the one where its sentence starts."""
    joined: list[OtherLine] = []
    last = None
    for line in lines:
        if last and len(joined[-1].text) < _LONGEST_PASSAGE and _runs_on(last, line):
            *cells, end = filter(None, joined[-1].cells)
            joined[-1] = joined[-1]._replace(cells=[*cells, f"{end} {line.text}"])
        else:
            joined.append(line)
        last = line
    return joined


def _runs_on(line: OtherLine, following: OtherLine) -> bool:
    cells, text = list(filter(None, line.cells)), following.text
    is_next = (following.sheet, following.line) == (line.sheet, line.line + 1) and not following.hidden
    if not is_next or sum(map(bool, following.cells)) > 1 or len(cells) not in (1, 2):
        return False
    end = cells[-1]
    if end.endswith((".", "!")) or (len(cells) > 1 and len(end.split()) < 4):
        return False
    last = wording(end[-40:]).words[-1:]
    starts_small = text[:1].islower() and "=" not in text[:8]
    ends_open = end[-1].isalpha() and any(word.means("filler not") and len(word.text) > 1 for word in last)
    has_wrapped = bool(line.page) and len(end) >= _FULL_LINE and ":" not in text[:30]
    return starts_small or ends_open or has_wrapped or end.endswith((",", "=", " -", " –"))
