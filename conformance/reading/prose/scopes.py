"""The samples that a TWA line or a verdict line stands for."""

import bisect
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from conformance.lab.printed import Says, Value, read_lone_value, says_nothing
from conformance.lab.units import Unit
from conformance.lab.vocabulary import wording, words
from conformance.reading.prose.claim_lines import PrintedTwa, mean_in, twas_in, verdict_beside_twa, verdict_in
from conformance.reading.prose.narrowing import of_kind_named
from conformance.reading.prose.passages import passages
from conformance.reading.prose.terms import Stated
from conformance.reading.prose.twa_tables import minutes_in, names_listed, starts_with, with_twa_headings
from conformance.reading.samples.context import LONGEST_SHIFT, NOT_WORN, name_in
from conformance.reading.samples.records import Record
from conformance.reading.tables.blocks import is_figure
from conformance.reading.tables.lines import OtherLine
from conformance.reading.words.claims import Purpose, Verdict, is_answer, is_verdict
from conformance.reading.words.clock import DATE, without_time
from conformance.reading.words.headings import quantity_in, role_of
from conformance.reading.words.labels import Kind, is_summary
from conformance.reading.words.roles import CLAIM_ROLES, ROLES
from conformance.reading.words.statements import SAMPLED_TIME, period_in, twa_basis
from conformance.sheets import DoubtfulCell, is_error

_MOST_LISTED = 50
_LONGEST_NAME_IN_WORDS = 6
_IN_A_CLAIM = "mean twa whole_shift passes fails above below yes no"
_NO_RESULT = "limit action quality recount blank"
_COMMON = "clearance personal sample twa all result stationary"


class TwaLine(NamedTuple):
    """A time-weighted average that is printed on a line of its own."""

    where: OtherLine
    value: Value
    """In fibers/cc. It may be a "less than", or unreadable."""
    worker: str
    """Empty if neither the line nor its samples name one."""
    records: tuple[Record, ...]
    """The samples that it stands for: the named worker's, or else those since the last such line."""
    over_sampled_time: bool
    """The line or a note says so. Otherwise it is over 8 hours."""
    verdict: Verdict | None
    minutes: float | None = None
    """The time that the line gives, which may be that of the exposure and not of the sampling."""
    period: int | None = None
    """The minutes that it is said to be averaged over."""


class VerdictLine(NamedTuple):
    """A verdict on a set of samples, such as "Clearance: PASS"."""

    where: OtherLine
    verdict: Verdict
    records: tuple[Record, ...]


class MeanLine(NamedTuple):
    """A plain mean of several results."""

    where: OtherLine
    value: Value
    records: tuple[Record, ...]
    """The samples that it names, or else those above it."""


class Claims(NamedTuple):
    """What the lines outside the tables claim."""

    twas: list[TwaLine]
    verdicts: list[VerdictLine]
    means: list[MeanLine]
    unchecked: list[OtherLine]


def read_claims(
    others: Sequence[OtherLine], records: list[Record], stated: Stated, unit: Unit | None
) -> Claims:
    """The claims among these lines. A record whose worker only a TWA line shows is replaced in `records`."""
    claims = Claims([], [], [], [])
    twas: list[tuple[OtherLine, PrintedTwa, Verdict | None]] = []
    verdicts: list[tuple[OtherLine, Verdict]] = []
    for line in with_twa_headings(passages(others), records):
        if line.hidden or not (
            line.last_line or wording(line.text).has(_IN_A_CLAIM) or _roles_of_results(line)
        ):
            continue
        printed = twas_in(line, unit)
        verdict = verdict_beside_twa(line, printed) if printed else verdict_in(line)
        if (printed or verdict) and any(isinstance(cell, DoubtfulCell) for cell in line.cells):
            claims.unchecked.append(line)
        elif printed:
            twas += [(line, twa, verdict if twa is printed[-1] else None) for twa in printed]
        elif verdict:
            verdicts.append((line, verdict))
        elif mean := mean_in(line, unit):
            samples, listed = [each for each in records if each.kind is Kind.SAMPLE], names_listed(line)
            above = [each for each in samples if each.source.sheet != line.sheet or each.line < line.line]
            own = [each for each in samples if each.sample in listed] or above or samples
            claims.means.append(MeanLine(line, mean, tuple(own)))
        elif _is_row_of_results(line):
            claims.unchecked.append(line)
    if twas:
        _scope_twas(twas, records, stated, claims)
    if verdicts:
        _scope_verdicts(verdicts, records, claims)
    return claims


def _roles_of_results(line: OtherLine) -> list[str]:
    """The role of each result in a line. A number under a unit of concentration is one, in any language."""
    return [
        role or "concentration"
        for heading, cell in zip(line.headings, line.cells, strict=False)
        if not says_nothing(cell) and cell != line.cells[0]
        if ((role := role_of(heading)) in CLAIM_ROLES and _may_be(role, cell))
        or (
            not role
            and quantity_in(heading) == "concentration"
            and is_figure(cell)
            and not wording(heading).has(_NO_RESULT)
        )
    ]


def _may_be(role: str | None, cell: str) -> bool:
    """Whether a cell is of its heading's kind. Below a table's end, its headings stand over anything."""
    if role == "verdict":
        return is_verdict(cell) or is_answer(cell)
    value = read_lone_value(cell, ROLES["concentration"], None)
    is_readable = value is not None and value.says is not Says.UNREADABLE
    is_spoilt = is_error(cell) or isinstance(cell, DoubtfulCell)
    return is_readable or is_spoilt or cell[0] in "<>≤" or role == "interval"


def _is_row_of_results(line: OtherLine) -> bool:
    """Whether it sums up the results, or is a row of a table that has results and no counts."""
    roles, results = list(map(role_of, line.headings)), _roles_of_results(line)
    if not results or sum(map(bool, line.cells)) < 2:
        return False
    if {"fibers", "fibers_per_fields"} & set(roles):
        said = wording(next(filter(None, line.cells)))
        is_summing_up = is_summary(line.cells, counted=True) and said.has("median most")
        return is_summing_up and "concentration" in results and not said.has("blank")
    if any(wording(heading).has("recount") for heading in line.headings):
        return False  # the lab's own check of its counting
    # A stage of an inspection has a verdict too, but not one on the air.
    is_step = wording(f"{line.headings[0]} {line.text}").has("quality equipment")
    return set(results) != {"verdict"} or not is_step


def _scope_twas(
    twas: list[tuple[OtherLine, PrintedTwa, Verdict | None]],
    records: list[Record],
    stated: Stated,
    claims: Claims,
) -> None:
    places = [
        at
        for at, record in enumerate(records)
        if record.kind is Kind.SAMPLE and record.purpose not in NOT_WORN
    ]
    has_workers = any(records[at].worker for at in places)
    listed = {line.name for line, _, _ in twas[:_MOST_LISTED] if line.headings}

    def names(record: Record) -> tuple[str, ...]:
        text = record.worker if has_workers else record.description
        return text, name_in(text), *(name for name in listed if starts_with(name, text))

    scopes = _scopes([(line, twa.label) for line, twa, _ in twas], records, places, names)
    by_sample = {records[at].sample: at for at in places}
    for index, (line, _, _) in enumerate(twas):
        named_here = sorted(by_sample[name] for name in names_listed(line) & by_sample.keys())
        name = scopes[index][0]
        if named_here and not line.last_line and (line.headings or not name):  # it lists its samples
            is_worker = line.headings and not (has_workers or line.name in by_sample)
            scopes[index] = name or (line.name if is_worker else ""), named_here
    bases = [twa_basis(wording(twa.label)) or stated.value("twa_basis") for _, twa, _ in twas]
    values = defaultdict(set)
    for (_, twa, _), (_, scope), basis in zip(twas, scopes, bases, strict=True):
        values[tuple(scope), basis].add(twa.value.shown)
    for (line, twa, verdict), (name, scope), basis in zip(twas, scopes, bases, strict=True):
        scope = [at for at in scope if records[at].worker] if has_workers else scope
        named = {name or records[at].worker or name_in(records[at].description) for at in scope}
        minutes = sum(time.stored for at in scope if (time := records[at].minutes))
        is_mixed = len({each.casefold() for each in named}) > 1 and (has_workers or minutes > LONGEST_SHIFT)
        # Two TWAs of the same samples show that the lines are for workers whom the sheet does not tell apart.
        if not scope or is_mixed or len(values[tuple(scope), basis]) > 1:
            claims.unchecked.append(line)
            continue
        worker = name or (min(named) if len(named) == 1 else "")
        for at in scope:
            if worker and records[at].worker != worker:
                records[at] = records[at]._replace(worker=worker)
        own = tuple(records[at] for at in scope)
        claims.twas.append(
            TwaLine(
                line,
                twa.value,
                worker,
                own,
                basis == SAMPLED_TIME,
                verdict,
                minutes_in(line),
                period_in(twa.label),
            )
        )


def _scope_verdicts(verdicts: list[tuple[OtherLine, Verdict]], records: list[Record], claims: Claims) -> None:
    places = [at for at, record in enumerate(records) if record.kind is Kind.SAMPLE]

    def names(record: Record) -> tuple[str, ...]:
        return record.batch, record.worker, name_in(record.description)

    scopes = _scopes([(line, line.text) for line, _ in verdicts], records, places, names)
    scopes = [
        (name, of_kind_named(line, verdict, records, scope))
        for (line, verdict), (name, scope) in zip(verdicts, scopes, strict=True)
    ]
    outcomes = defaultdict(set)
    for (_, verdict), (_, scope) in zip(verdicts, scopes, strict=True):
        outcomes[tuple(scope), verdict.against].add(verdict.complies)
    for (line, verdict), (_, scope) in zip(verdicts, scopes, strict=True):
        own = [records[at] for at in scope]
        if verdict.against is Purpose.CLEARANCE:
            said = [record for record in own if record.purpose is Purpose.CLEARANCE]
            own = said or [record for record in own if record.purpose is None]
        if own and len(outcomes[tuple(scope), verdict.against]) == 1:
            claims.verdicts.append(VerdictLine(line, verdict, tuple(own)))
        else:
            claims.unchecked.append(line)


def _scopes(
    lines: list[tuple[OtherLine, str]],
    records: list[Record],
    places: list[int],
    names: Callable[[Record], tuple[str, ...]],
) -> list[tuple[str, list[int]]]:
    """For each line and its words: any name in them, and the places of the records that it is about."""
    by_name: dict[str, tuple[str, list[int]]] = {}
    for at in places:
        for name in set(names(records[at])):
            if _is_distinctive(name):
                by_name.setdefault(words(name), (name, []))[1].append(at)
    named = [next((key for key in _runs_of_words(text) if key in by_name), "") for _, text in lines]
    scopes: list[tuple[str, list[int]]] = [("", [])] * len(lines)
    groups, starts = defaultdict(list), [records[at].line for at in places]
    for index, ((line, _), key) in enumerate(zip(lines, named, strict=True)):
        if line.last_line:
            spanned = slice(
                bisect.bisect_left(starts, line.line), bisect.bisect_right(starts, line.last_line)
            )
            scopes[index] = "", places[spanned]
        else:
            groups[key].append(index)
    for key, group in groups.items():
        name, own = by_name.get(key, ("", places))
        days = defaultdict(list)
        for at in own:
            if records[at].date:
                days[without_time(records[at].date)].append(at)
        for index, scope in zip(
            group, _between([lines[index][0] for index in group], records, own), strict=True
        ):
            dates = (day for day in DATE.findall(lines[index][1]) if day in days)
            scopes[index] = name, days.get(next(dates, ""), scope)
    return scopes


def _is_distinctive(name: str) -> bool:
    """Whether finding it in a line means anything. "8" and "Clearance" are in many a line."""
    return (
        len(name) > 1
        and not (wording(name).has(_COMMON) and wording(name).only(_COMMON))
        and not (name.isdigit() and len(name) < 3)
    )


def _runs_of_words(text: str) -> Iterator[str]:
    """Every run of words in a text, the longest first."""
    found = words(text).split()
    for length in range(min(len(found), _LONGEST_NAME_IN_WORDS), 0, -1):
        yield from (" ".join(found[at : at + length]) for at in range(len(found) - length + 1))


def _between(lines: list[OtherLine], records: list[Record], places: list[int]) -> list[list[int]]:
    """The records since the line before, or up to the line after if the lines stand above their samples."""
    if not places or lines[0].sheet != records[places[0]].source.sheet:
        return [places] * len(lines)
    starts = [records[at].line for at in places]
    cuts = [bisect.bisect_right(starts, line.line) for line in lines]
    edges = sorted({0, *cuts, len(places)})
    stand_above = cuts[0] == 0
    scopes = []
    for cut in cuts:
        at = min(bisect.bisect_left(edges, cut) + stand_above, len(edges) - 1)
        scopes.append(places[edges[at - 1] : edges[at]])
    return scopes
