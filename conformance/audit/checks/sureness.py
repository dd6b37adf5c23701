"""No accusation rests on an unsure reading. Such a row is not checked, and the doubt is named."""

from collections import Counter
from collections.abc import Mapping

from conformance.audit.model import UNSURE, AuditRow, Status
from conformance.common.surface import option
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says
from conformance.reading import Record, Stated

_OF_A_RESULT = frozenset(
    {
        *(
            "fibers",
            "fields",
            "fibers_per_fields",
            "volume",
            "concentration",
            "blank_fibers",
            "blank_density",
        ),
        *("field_area", "filter_area", "graticule_diameter", "filter_diameter"),
    }
)
_OF_A_VOLUME = frozenset({"volume", "flow", "flow_before", "flow_after", "minutes", "time_on", "time_off"})
_RESTS_ON = {
    "volume": ("volume", _OF_A_VOLUME),
    "minutes": ("minutes", _OF_A_VOLUME),
    "density": ("density", _OF_A_RESULT | {"density"}),
    "gross-density": ("gross_density", _OF_A_RESULT | {"gross_density"}),
    "calculated": ("calculated", _OF_A_RESULT | {"calculated"}),
    "lod": ("", _OF_A_RESULT | {"lod", "loq"}),
}
"""For an error's code: the printed value that it is about, and the roles that it was worked out from."""
_LEAST_WITNESSES = 2
_BY_NUMBERS = (
    "Its columns are known only from their numbers, and too few rows bear them out. "
    f"If they were read rightly, name them with {option('column')}."
)


def ask_where_unsure(rows: list[AuditRow], doubts: Mapping[int, str], stated: Mapping[str, Stated]) -> None:
    """Withdraw each accusation that neither clear headings nor the sheet's other numbers bear out."""
    wrong = [row for row in rows if row.status is Status.DISAGREES]
    witnesses = _Witnesses(rows, wrong) if any(row.record.source.by_numbers for row in wrong) else None
    for row in wrong:
        errors = [each for each in row.findings if each.severity is Severity.ERROR]
        doubt = ""
        if any(each.code not in ("volume", "minutes", "field-total") for each in errors):
            doubt = doubts.get(id(row.record)) or row.record.source.doubt
        if not doubt and witnesses and not any(witnesses.bear_out(row, each) for each in errors):
            doubt = _BY_NUMBERS
        formulas = stated[row.record.source.sheet].formulas
        if not doubt and errors and all(each.code in formulas for each in errors):
            own = printable(formulas[errors[0].code].text, 100)
            doubt = f'But the sheet gives a formula of its own, which was not followed: "{own}"'
        if doubt:
            asked = Finding(Severity.UNCHECKED, UNSURE, f"{errors[0].message} {doubt}")
            row.status = Status.NOT_CHECKED
            row.findings = [asked, *(each for each in row.findings if each.severity is Severity.WARNING)]


class _Witnesses:
    """The other rows of a table: those that agree, and those that a known fault explains."""

    def __init__(self, rows: list[AuditRow], wrong: list[AuditRow]) -> None:
        self._agreeing = [row.record for row in rows if row.status is Status.AGREES]
        self._faults = Counter(fault for row in wrong for fault in _faults(row))
        self._counted: dict[tuple[int, str], int] = {}

    def bear_out(self, row: AuditRow, error: Finding) -> bool:
        """Whether the columns that an error rests on are what they were taken for."""
        source = row.record.source
        printed, roles = _RESTS_ON.get(error.code, ("concentration", _OF_A_RESULT))
        if roles.isdisjoint(source.by_numbers):
            return True
        if (key := (id(source), printed)) not in self._counted:
            self._counted[key] = sum(
                each.source is source and _shows(each, printed) for each in self._agreeing
            )
        return max([self._counted[key], *(self._faults[each] for each in _faults(row))]) >= _LEAST_WITNESSES


def _faults(row: AuditRow) -> set[str]:
    return {each.fault for each in row.findings if each.code == "cause" and each.fault}


def _shows(record: Record, role: str) -> bool:
    """Whether a row prints a plain number there. With no role, any row that agrees will do."""
    value = getattr(record, role, None)
    return not role or (value is not None and value.says is Says.NUMBER)
