"""Every assumption behind a report, in words."""

from collections.abc import Iterator, Mapping

from conformance.audit.checks.recount_sr import RecountSr
from conformance.audit.checks.sheet import CheckedRows
from conformance.audit.model import Audit
from conformance.audit.terms import SheetTerms
from conformance.common.surface import option
from conformance.common.text import printable
from conformance.lab.assumptions import about_method
from conformance.lab.procedure import DIAMETERS
from conformance.reading import ROLES

_MOST_SETS_LISTED = 20
_MOST_LIMITS_LISTED = 8


def assumptions_of(audit: Audit, checked: CheckedRows, terms: Mapping[str, SheetTerms]) -> list[str]:
    """The method, then what was assumed of the sheet, then the limits and the statistics."""
    methods, statistics = [], []
    for each in terms.values():
        method, _, *others = about_method(each.statistics)  # the exposure limit is each row's own here
        origin = each.settings.origin_of("method")
        methods.append(f"{method} It is cited on {origin.place}." if origin.kind == "sheet" else method)
        statistics += others
    lines = [*methods, *_about_sheet(audit, checked, terms), *_about_limits(audit), *statistics]
    return list(dict.fromkeys(lines))


def _about_limits(audit: Audit) -> Iterator[str]:
    for each in audit.comparisons[:_MOST_LIMITS_LISTED]:
        kind = f" for {each.purpose} samples" if each.purpose else ""
        if each.limit is None:
            advice = f"Give one with {option('limit')}."
            yield f"No exposure limit is known{kind}, so they get no decision. {advice}"
        else:
            evidence = (
                f" Its source is {each.limit.source} ({each.limit.evidence})." if each.limit.source else ""
            )
            yield f"Exposure limit{kind}: {each.limit}, {each.origin}.{evidence} {each.limit.equality_rule}"


def _about_sheet(audit: Audit, checked: CheckedRows, terms: Mapping[str, SheetTerms]) -> list[str]:
    contents, settings, sets = audit.contents, audit.settings, checked.sets
    roles = {use.role for use in contents.columns}
    lines = []
    for role, diameter in DIAMETERS.items():
        for sheet, each in terms.items():
            origin = each.settings.origin_of(diameter if getattr(each.settings.declared, diameter) else role)
            own = "each row's own; for a row without one, " if roles & {role, diameter} else ""
            where = f" on {printable(sheet)}" if len(terms) > 1 else ""
            area = f"{each.settings.area(role):g} mm² ({origin})"
            lines.append(f"{ROLES[role].meaning.capitalize()}{where}: {own}{area}.")
    lines += [f"Blank{each.name and ' for '}{each.name}: {each.origin}." for each in sets[:_MOST_SETS_LISTED]]
    if len(sets) > _MOST_SETS_LISTED:
        lines.append(f"There are {len(sets):,} sets; JSON and CSV output give the blank of every row.")
    lines.append(
        "A blank is a field blank unless it is called a lab or media blank. Lab blanks are not subtracted."
    )
    if "blank_fibers" in roles and "blank_fields" not in roles:
        lines.append("A row's own blank is taken to be a count in 100 fields.")
    if "flow_before" in roles and "flow_after" in roles:
        lines.append("The flow is the mean of the flows before and after.")
    if "time_on" in roles:
        lines.append("An end time before its start time is on the next day.")
    if "recount" in settings.method.rules:
        lines += [RecountSr(each).described() for each in terms.values()]
    if audit.averages:
        lines.append(
            "A TWA is Σ(C·T) over its limit's averaging time, with unsampled time as zero exposure. A result "
            "below the LOD enters as computed, and a negative one as 0. Its limits are the same sum of the "
            "samples' limits."
        )
    lines += [
        f'Column {use.column}, "{printable(use.heading)}", has no unit: {use.unit}.'
        for use in contents.columns
        if use.unit.endswith("assumed")
    ]
    return lines + contents.notes
