"""What the reports for people have in common."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from conformance import __version__
from conformance.audit.model import NO_RESULT, Audit, AuditRow, Status, is_open_claim, is_unchecked_worksheet
from conformance.audit.places import place, sample_name
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity, shown
from conformance.lab.printed import Value

_MOST_NAMED = 12


class Group(NamedTuple):
    """A finding, and the rows that share it."""

    finding: Finding
    where: str

    def __str__(self) -> str:
        return f"{self.where}: {self.finding.message}"


def groups(audit: Audit, *severities: Severity) -> list[Group]:
    """The findings of these severities, each once. A disagreeing row's notes are shown with that row."""
    found = audit.row_findings(lambda each: each.severity in severities and not is_open_claim(each))
    return grouped(
        audit,
        ((row, each) for row, each in found if not (is_detail(each) and row.status is Status.DISAGREES)),
    )


def grouped(audit: Audit, found: Iterable[tuple[AuditRow, Finding]], most: int = _MOST_NAMED) -> list[Group]:
    """Each finding once, with at most so many of its rows by name."""
    rows: dict[Finding, list[AuditRow]] = defaultdict(list)
    for row, finding in found:
        rows[finding].append(row)
    return [Group(finding, names_of(members, audit, most)) for finding, members in rows.items()]


def disagreements(audit: Audit) -> list[str]:
    """A sentence on each claim and each row that is wrong."""
    found = [each.message for each in audit.findings if each.severity is Severity.ERROR]
    for row in (each for each in audit.rows if each.status is Status.DISAGREES):
        details = " ".join(each.message for each in row.findings if is_detail(each))
        found.append(f"{name_of(row, audit, True)}: {details}")
    return found


def not_checked(audit: Audit, most: int = _MOST_NAMED) -> list[str]:
    """Each worksheet, claim, row and cell that was not checked, and why."""
    in_rows = audit.row_findings(
        lambda each: is_open_claim(each) or (each.severity is Severity.UNCHECKED and each.code != NO_RESULT)
    )
    return [
        *(each.message for each in audit.findings if is_unchecked_worksheet(each)),
        *(f"{each.place}: {each.message}" for each in audit.claims if each.status is Status.NOT_CHECKED),
        *map(str, grouped(audit, in_rows, most)),
    ]


def without_result(audit: Audit, most: int = _MOST_NAMED) -> list[str]:
    """The rows for which the lab gives no result, with its reasons."""
    return list(map(str, grouped(audit, audit.row_findings(lambda each: each.code == NO_RESULT), most)))


def on_the_sheet(audit: Audit) -> list[Finding]:
    """The findings on the sheet as a whole, without those that are listed as wrong or as not checked."""
    places = {claim.place for claim in audit.claims if claim.status is not Status.AGREES}
    columns = tuple(f"Column {use.column}," for use in audit.contents.unchecked_columns)
    return [
        finding
        for finding in audit.findings
        if finding.code != "page-not-read"
        and not is_unchecked_worksheet(finding)
        and finding.message.partition(": ")[0] not in places
        and not finding.message.startswith(columns)
    ]


def is_detail(finding: Finding) -> bool:
    """Whether a finding belongs in the account of a disagreement."""
    return finding.severity in (Severity.ERROR, Severity.NOTE) or finding.code == "error-changes-decision"


def first_few(names: list[str], total: int) -> str:
    """Some names, and how many more there are."""
    return ", ".join(names) + (f" and {total - len(names):,} more" if total > len(names) else "")


def names_of(rows: list[AuditRow], audit: Audit, most: int = _MOST_NAMED) -> str:
    """The rows by name, or the first few of many."""
    return first_few([name_of(row, audit) for row in rows[:most]], len(rows))


def name_of(row: AuditRow, audit: Audit, with_place: bool = False) -> str:
    """A row for people. Where its name is not enough, its job, worksheet and line follow."""
    record = row.record
    name, repeats = sample_name(record), record.sample in audit.repeated_names
    sheet = printable(record.source.sheet, 31)
    if name and not (repeats or with_place):
        return f"{name} ({sheet})" if len(audit.contents.stated) > 1 else name
    job = printable(record.batch, 30) if repeats else ""
    column = record.column and f"column {record.column}"
    where = ", ".join(filter(None, (job, sheet, column or place(record.line, record.page))))
    return f"{name} ({where})" if name else where


def place_of(row: AuditRow, audit: Audit) -> str:
    """A row's line for a table, with its worksheet or its page if there are several."""
    record = row.record
    line = f"p. {record.page}: {record.line}" if record.page else f"{record.column}{record.line}"
    return f"{printable(record.source.sheet, 31)}!{line}" if len(audit.contents.stated) > 1 else line


def printed_text(value: Value | None) -> str:
    """A cell as the sheet prints it."""
    return printable(value.quoted, 24) if value else ""


def result_text(row: AuditRow, audit: Audit) -> str:
    """The recomputed concentration as it should be reported."""
    if row.below_lod and row.lod and (row.concentration is None or audit.settings_of(row).applies_lod):
        return f"<{shown(row.lod, 3)}"
    return f"<{shown(row.at_most, 3)}" if row.at_most else shown(row.concentration, 3)


def limit_text(row: AuditRow) -> str:
    """The row's exposure limit."""
    return f"{row.limit.value:g}" if row.limit else "unknown" if row.comparison else ""


def status_text(row: AuditRow) -> str:
    """A row's status in words."""
    status = row.record.kind.value if row.status is Status.BLANK else row.status.value.replace("_", " ")
    status = "no result" if row.has_no_result else status
    return f"{status}, hidden" if row.record.hidden else status


def changes_decision(row: AuditRow) -> bool:
    """Whether the choice of limits, or the lab's error, changes the decision against the exposure limit."""
    return any(
        finding.code in ("limits-change-decision", "error-changes-decision") for finding in row.findings
    )


def versions() -> dict[str, str]:
    """The programs behind the numbers."""
    import importlib.metadata  # slow to load, and the text and CSV reports do without it
    import platform

    return {
        "fibercheck": __version__,
        "python": platform.python_version(),
        "mpmath": importlib.metadata.version("mpmath"),
    }
