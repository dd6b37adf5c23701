"""One decision for each set of clearance samples."""

from collections import defaultdict

from conformance.audit.averages import result_of
from conformance.audit.model import AuditRow, Clearance
from conformance.audit.places import samples_text
from conformance.audit.shifts import date_of
from conformance.common.surface import option
from conformance.common.text import counted, printable
from conformance.lab.statistics import Decision
from conformance.reading import Kind, Purpose
from reference_impl.standards.exposure import EACH_SAMPLE


class ClearanceSet:
    """The samples of one clearance. Each result itself is compared, with no averaging or confidence limit."""

    def __init__(self, rows: list[AuditRow]) -> None:
        self.rows, record, limit = rows, rows[0].record, rows[0].limit
        self.rule = (limit.set_rule if limit else None) or EACH_SAMPLE
        self.lacks_samples = len(rows) < self.rule.least_samples
        results = [result for result in map(result_of, rows) if result is not None]
        self.rule_may_excuse = bool(limit and self.rule.share < 1 and limit.set_complies(results))
        """Whether the rule lets the set clear although some of its results do not comply."""
        self.is_failed_throughout = not any(each.complies for row in rows for each in row.record.verdicts)
        """Whether no sample has a printed pass, as when the set's one verdict stands beside each."""
        name = printable(", ".join(filter(None, (record.batch, date_of(record)))), 60)
        lines, value = [row.record.line for row in rows], limit.value if limit else None
        outcome = (
            self._outcome() if limit else (None, f"No clearance limit is known. Give {option('limit')}.")
        )
        self.decision = Clearance(record.source.sheet, name, lines, value, *outcome)

    def _outcome(self) -> tuple[bool | None, str]:
        samples = counted(len(self.rows), "sample")
        above, unknown = (
            [row.record for row in self.rows if row.plain_decision in decisions]
            for decisions in ((Decision.ABOVE,), (None, Decision.INCONCLUSIVE))
        )
        if above:
            verb = "does" if len(above) == 1 else "do"
            reason = f"{len(above):,} of {samples} {verb} not comply: {samples_text(above)}."
            if not self.rule_may_excuse:
                return False, reason
            if not self.rule.is_confirmed:
                return None, f"{reason} It would clear by this rule: {self.rule}"
        if unknown:
            return (
                None,
                f"There is no result, or too little air to show compliance, for {samples_text(unknown)}.",
            )
        if self.lacks_samples:
            return None, f"The set has only {samples}. {self.rule}"
        return True, str(self.rule) if above else f"Each of {samples} complies."


def clearance_sets(rows: list[AuditRow], closed_by_a_line: list[list[AuditRow]]) -> list[ClearanceSet]:
    """The samples that one printed verdict covers are a set. So are the others of each job and day."""
    line_of = {id(row): index for index, members in enumerate(closed_by_a_line) for row in members}
    sets: dict[object, list[AuditRow]] = defaultdict(list)
    for row in rows:
        if row.comparison and row.comparison.purpose is Purpose.CLEARANCE:
            record = row.record
            if record.kind is Kind.SAMPLE and not record.hidden:
                job = record.source.sheet, record.batch.casefold(), date_of(record)
                sets[line_of.get(id(row), job)].append(row)
    return list(map(ClearanceSet, sets.values()))
