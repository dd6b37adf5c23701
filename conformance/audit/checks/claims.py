"""Every claim besides a row's own results: averages and verdicts, in columns and on lines of their own."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from conformance.audit.averages import average_of, result_of
from conformance.audit.checks import verdicts
from conformance.audit.checks.entries import Digits, VerdictWords
from conformance.audit.checks.no_result import is_only_words
from conformance.audit.checks.printed_means import check_mean
from conformance.audit.checks.printed_twa import PrintedTwa, TwaOutcome, check_twa, twa_of
from conformance.audit.checks.set_verdicts import on_sample_of_set, on_whole_set
from conformance.audit.checks.twa_columns import MOST_IN_A_SHIFT, groups_of_cells
from conformance.audit.checks.verdicts import Subject, judge, sample_as_subject
from conformance.audit.clearance import ClearanceSet, clearance_sets
from conformance.audit.exposure import SheetLimits
from conformance.audit.model import AuditRow, Average, Claim, ClaimKind, Clearance, Comparison, Status
from conformance.audit.places import place
from conformance.audit.shifts import Shift, date_of, shifts_of, without_excursions
from conformance.audit.terms import SheetTerms
from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity, has_error
from conformance.lab.printed import Value
from conformance.lab.statistics import Decision
from conformance.reading import Contents, Kind, OtherLine, Purpose, Record, TwaLine, Verdict

_LOOKS_LIKE = '"{}" looks like a result, but was not checked.'


@dataclass
class CheckedClaims:
    """What the claims came to. Those in a row's cells are among that row's findings."""

    averages: list[Average] = field(default_factory=list)
    clearances: list[Clearance] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


class ClaimChecker:
    """Checks the claims of one file, once its rows have been checked."""

    def __init__(self, contents: Contents, rows: list[AuditRow], terms: Mapping[str, SheetTerms]) -> None:
        self._contents, self._rows, self._terms = contents, rows, terms
        self._limits = {sheet: SheetLimits(each) for sheet, each in terms.items()}
        has_lines = contents.twa_lines or contents.verdict_lines
        self._row_of = dict(zip(map(id, contents.records), rows, strict=True)) if has_lines else {}
        self._words = VerdictWords(verdict for row in rows for verdict in row.record.verdicts)
        twas = [*(line.value for line in contents.twa_lines), *(row.record.twa for row in rows)]
        self._twa_digits = Digits.of(twas)
        self._shifts = shifts_of(rows)
        self._average_of: dict[int, int] = {}
        """For each row's id, the place of its average in the result."""
        self._unsure_averages: set[int] = set()
        self._set_of: dict[int, ClearanceSet] = {}
        self._result = CheckedClaims()
        # A wrong claim changes its row's status, which later claims must not see.
        self._in_rows: list[tuple[AuditRow, list[Finding]]] = []

    def run(self) -> CheckedClaims:
        """Check them all."""
        contents, result = self._contents, self._result
        for shift in self._shifts:
            self._add_average(shift)
        lines = [(line, self._samples(line.records)) for line in contents.verdict_lines]
        for members in clearance_sets(self._rows, [rows for _, rows in lines]):
            result.clearances.append(members.decision)
            self._set_of |= dict.fromkeys(map(id, members.rows), members)
        if any(row.record.twa for row in self._rows):
            for row, groups in groups_of_cells(self._rows, self._shifts):
                self._twa_cell(row, groups)
        for twa_line in contents.twa_lines:
            self._twa_line(twa_line)
        for row in self._rows:
            if row.record.verdicts and row.comparison and not row.record.hidden:
                found = (self._in_row(verdict, row) for verdict in row.record.verdicts)
                self._in_rows.append((row, list(filter(None, found))))
        for line, rows in lines:
            self._add_verdict(line.where, line.verdict, self._on_set(line.verdict, rows))
        for where, mean, records in contents.mean_lines:
            self._add_claim("mean", where, mean.text, check_mean(mean, records))
        for row, findings in self._in_rows:
            row.findings += findings
            if has_error(findings):
                row.status = Status.DISAGREES
        self._add_unread()
        return result

    def _samples(self, records: Iterable[Record]) -> list[AuditRow]:
        rows = (self._row_of[id(record)] for record in records)
        return [row for row in rows if row.record.kind is Kind.SAMPLE]

    def _add_average(self, shift: Shift) -> int:
        index = len(self._result.averages)
        self._result.averages.append(average_of(shift, self._terms_of(shift.rows[0]).statistics))
        self._average_of |= dict.fromkeys(map(id, shift.rows), index)
        if any(row.is_unsure for row in shift.rows):
            self._unsure_averages.add(index)
        return index

    def _terms_of(self, row: AuditRow) -> SheetTerms:
        return self._terms[row.record.source.sheet]

    def _basis(self, sheet: str, over_sampled_time: bool) -> str:
        stated = self._terms[sheet].stated.terms.get("twa_basis")
        return "sampled time" if over_sampled_time else stated.value if stated else ""

    def _twa_cell(self, row: AuditRow, groups: list[list[AuditRow]]) -> None:
        source, value = row.record.source, row.record.twa
        if value and not (row.has_no_result and is_only_words(value)):
            basis = self._basis(source.sheet, source.twa_over_sampled_time)
            possible = [group for group in groups if len(group) <= MOST_IN_A_SHIFT]
            is_known = len(groups[0]) <= MOST_IN_A_SHIFT
            outcome = check_twa(
                PrintedTwa(
                    value,
                    self._twa_digits,
                    possible,
                    basis,
                    is_known,
                    row.record.worker,
                    period=source.twa_period,
                )
            )
            if outcome.findings:
                self._in_rows.append((row, outcome.findings))
            self._note_on_average(outcome, value, "")

    def _twa_line(self, line: TwaLine) -> None:
        rows = self._samples(line.records)
        worn = [row for row in rows if row.record.purpose not in (Purpose.AREA, Purpose.CLEARANCE)] or rows
        shifts = [shift.rows for shift in reversed(shifts_of(worn))]
        groups = [*shifts, worn] if len(shifts) < 2 else shifts
        is_known = len(shifts or {date_of(row.record) for row in worn} - {""}) < 2
        # The line may stand on a worksheet that has no samples, and so no terms.
        basis = self._basis(rows[0].record.source.sheet, line.over_sampled_time) if rows else ""
        outcome = check_twa(
            PrintedTwa(
                line.value,
                self._twa_digits,
                list(filter(None, groups)),
                basis,
                is_known,
                line.worker,
                line.minutes,
                line.period,
            )
        )
        self._add_claim("twa", line.where, line.value.text, outcome.findings, outcome.status, line.worker)
        if outcome.rows and (is_known or outcome.status is Status.AGREES):
            self._note_on_average(outcome, line.value, line.worker)
        if line.verdict:
            printed = line.value if outcome.status is Status.AGREES else None
            subject = None if outcome.right is None else Subject(twa_of(line.worker), outcome.right, printed)
            if outcome.rows:
                finding = judge(line.verdict, subject, self._comparison(line.verdict, outcome.rows))
                if (
                    line.verdict.complies
                    and not finding
                    and any(result_of(row) is None for row in outcome.rows)
                ):
                    finding = verdicts.not_checked(line.verdict, "a sample of the shift has no result.")
            else:
                finding = verdicts.not_checked(line.verdict, "no sample was found for it.")
            self._add_verdict(line.where, line.verdict, finding, line.worker)

    def _note_on_average(self, outcome: TwaOutcome, value: Value, worker: str) -> None:
        """Show the printed average beside the recomputed one, which is added if no worker was named."""
        averages, rows = self._result.averages, outcome.rows
        if not rows:
            return
        index = self._average_of.get(id(rows[0]))
        shift = Shift(worker or rows[0].record.worker, date_of(rows[0].record) or rows[0].record.batch, rows)
        if index is None:
            index = self._add_average(shift)
        elif any(id(row) not in self._average_of for row in rows):
            averages[index] = average_of(shift, self._terms_of(rows[0]).statistics)
            self._average_of |= dict.fromkeys(map(id, rows), index)
        if averages[index].status is not Status.DISAGREES:
            averages[index] = averages[index]._replace(printed=value.text, status=outcome.status)

    def _comparison(self, verdict: Verdict, rows: list[AuditRow]) -> Comparison:
        row = without_excursions(rows)[0]
        return self._limits[row.record.source.sheet].for_verdict(verdict, row.record)

    def _average_as_subject(self, row: AuditRow) -> Subject | None:
        """The shift's average, or for a sample on its own, its share of a shift."""
        index, sheet = self._average_of.get(id(row)), row.record.source.sheet
        if index is None:
            average = average_of(Shift("", "", [row]), self._terms_of(row).statistics)
        else:
            average = self._result.averages[index]
        is_over_sampled_time = self._basis(sheet, row.record.source.twa_over_sampled_time) == "sampled time"
        value = average.over_sampled_time if is_over_sampled_time else average.twa
        printed = row.record.twa if average.status is Status.AGREES else None
        is_known = average.plain_decision is not Decision.INCONCLUSIVE  # as when a sample is lost
        is_known = is_known and not row.is_unsure and index not in self._unsure_averages
        return Subject(twa_of(average.worker), value, printed) if value is not None and is_known else None

    def _in_row(self, verdict: Verdict, row: AuditRow) -> Finding | None:
        if row.has_no_result and not (verdict.complies or (verdict.of_twa and verdict.complies is False)):
            return None  # "Void" or "Fail" claims nothing that would need a result
        finding = self._of_sample(verdict, row)
        return finding and self._words.corrected(finding, verdict)

    def _of_sample(self, verdict: Verdict, row: AuditRow) -> Finding | None:
        comparison = self._comparison(verdict, [row])
        finding, has_shift = judge(verdict, sample_as_subject(row), comparison), id(row) in self._average_of
        if not verdicts.may_be_of_average(comparison):
            return on_sample_of_set(verdict, finding, self._set_of.get(id(row)))
        if finding is None and not (verdict.of_twa or row.record.twa):
            return None
        average = self._average_as_subject(row)
        if verdict.of_twa or (row.record.twa and average and verdict.against is Purpose.PERSONAL):
            return judge(verdict, average, comparison)
        if average is None:
            return finding
        on_average = judge(verdict, average, comparison)
        if finding is None:
            # Beside a printed average, a pass tells the client that the shift complies.
            return on_average if row.record.twa and verdict.complies else None
        if on_average or finding.code != "verdict":
            return finding
        if has_shift:
            return Finding(
                Severity.NOTE, "verdict-of-twa", "The verdict is taken to be about the shift's TWA."
            )
        if Purpose.PERSONAL in (comparison.purpose, verdict.against):
            return verdicts.not_checked(
                verdict, "it holds only for a TWA with no exposure outside this sample."
            )
        return finding

    def _on_set(self, verdict: Verdict, rows: list[AuditRow]) -> Finding | None:
        rows = [row for row in rows if not row.record.hidden]
        members = next(filter(None, (self._set_of.get(id(row)) for row in rows)), None)
        if members:
            rows = [row for row in rows if id(row) in self._set_of]
            found = [judge(verdict, sample_as_subject(row), self._comparison(verdict, [row])) for row in rows]
        else:
            # "No result exceeded the limit" says nothing of a sample that has none.
            rows = [row for row in rows if not row.has_no_result]
            found = [self._of_sample(verdict, row) for row in rows]
        return on_whole_set(verdict, list(zip(found, rows, strict=True)), members)

    def _add_verdict(
        self, where: OtherLine, verdict: Verdict, finding: Finding | None, worker: str = ""
    ) -> None:
        findings = [self._words.corrected(finding, verdict)] if finding else []
        self._add_claim("verdict", where, verdict.text, findings, worker=worker)

    def _add_claim(
        self,
        kind: ClaimKind,
        where: OtherLine,
        printed: str,
        findings: list[Finding],
        status: Status | None = None,
        worker: str = "",
    ) -> None:
        if status is None:
            is_open = any(finding.code.endswith("-not-checked") for finding in findings)
            status = (
                Status.DISAGREES if has_error(findings) else Status.NOT_CHECKED if is_open else Status.AGREES
            )
        message = " ".join(finding.message for finding in findings)
        at = _place(where.sheet, place(where.line, where.page))
        entry = next(filter(None, (finding.should_read for finding in findings)), None)
        self._result.claims.append(
            Claim(
                kind, where.sheet, where.line, where.page or None, printed, status, message, at, worker, entry
            )
        )
        self._result.findings += [
            finding._replace(message=f"{at}: {finding.message}") for finding in findings
        ]

    def _add_unread(self) -> None:
        """Count what looks like a claim but could not be read as one."""
        contents, claims, status = self._contents, self._result.claims, Status.NOT_CHECKED
        for use in contents.unchecked_columns:
            message, at = (
                _LOOKS_LIKE.format(printable(use.heading, 60)),
                _place(use.sheet, f"column {use.column}"),
            )
            claims.append(Claim("column", use.sheet, use.line, None, use.heading, status, message, at))
        for line in contents.unchecked_lines:
            message = _LOOKS_LIKE.format(printable(line.text, 60))
            self._add_claim("line", line, line.text, [Finding(Severity.WARNING, "line-not-checked", message)])
        for page in contents.unread_pages:
            claims.append(Claim("page", "", None, page, "", status, "It could not be read.", f"Page {page}"))


def _place(sheet: str, within: str) -> str:
    return f"{printable(sheet, 31)}, {within}" if sheet else within[0].upper() + within[1:]
