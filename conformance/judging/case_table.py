"""Every case of a run as CSV: its inputs, the expected result and the actual one."""

from contextlib import suppress
from pathlib import Path

from conformance.common.csv_text import as_text
from conformance.judging.judge import Judge
from conformance.judging.record.samples import Row, row_of

_MARK = "\ufeff"  # Excel takes a CSV file for UTF-8 only if it has a byte-order mark
_FIRST_HEADINGS = ("function", "number", "id")


def is_replaceable(path: Path) -> bool:
    """Whether the file is absent, empty or an earlier table of cases. A lab's own data is CSV too."""
    start = (_MARK + ",".join(_FIRST_HEADINGS)).encode()
    with suppress(OSError), path.open("rb") as file:
        return file.read(len(start)) in (b"", start)
    return not path.exists()


def csv_text(judge: Judge) -> str:
    """A line for each answer that was judged. An input's column is empty for a function that lacks it."""
    judged = [result for result in judge.results.values() if result.comparisons]
    inputs = list(dict.fromkeys(name for result in judged for name in result.function.parameter_names))
    lines = [[*_FIRST_HEADINGS, *inputs, *Row._fields]]
    for result in judged:
        for number, comparison in enumerate(result.comparisons, 1):
            case, row = comparison.case, row_of(comparison, result.function, judge.settings.grade)
            given = dict(zip(result.function.parameter_names, case.inputs, strict=True))
            lines.append(
                [case.function, str(number), case.id, *(given.get(name, "") for name in inputs), *row]
            )
    return _MARK + "".join(",".join(map(as_text, line)) + "\r\n" for line in lines)
