"""The measured inputs of a row, each either usable or named as a problem."""

from conformance.common.text import printable
from conformance.lab.findings import Finding, Severity
from conformance.lab.printed import Says, Value
from conformance.lab.sample import AREA_RANGES, MAX_COUNT, MAX_FIELDS
from conformance.lab.settings import USUAL_FIELDS, Blank
from conformance.lab.units import IN_100_FIELDS, Unit
from conformance.reading import ROLES, Record
from reference_impl.standards.hsg248 import circle_area_formula

_MICROMETRES = Unit("µm", 1e-3)


def unchecked(code: str, message: str) -> Finding:
    """A reason why a row can't be checked."""
    return Finding(Severity.UNCHECKED, code, message)


def unreadable(value: Value, name: str) -> Finding:
    """The finding for a cell that should hold a number and does not."""
    return unchecked(
        "ambiguous" if value.says is Says.AMBIGUOUS else "not-a-number",
        printable(f"The {name} {value.problem}."),
    )


def passed_over(value: Value, name: str) -> Finding:
    """The same for a side column, where a word is a warning. A number that can't be read is still a gap."""
    finding = unreadable(value, name)
    return finding if value.says is Says.AMBIGUOUS else finding._replace(severity=Severity.WARNING)


def positive(value: Value | None, name: str, findings: list[Finding]) -> float | None:
    """A cell's number if it is above zero. An empty cell is no problem here."""
    if value is None:
        return None
    if value.says is not Says.NUMBER:
        findings.append(unreadable(value, name))
    elif value.stored <= 0:
        sign = "negative" if value.stored else "zero"
        findings.append(unchecked(f"{sign}-{name.split()[-1]}", f"The {name} is {sign} ({value.quoted})."))
    else:
        return value.stored
    return None


def read_count(
    fibers: Value | None, fields: Value | None, findings: list[Finding]
) -> tuple[float, float] | None:
    """The fibers and the fields, if both can be used."""
    problems = len(findings)
    if fibers is None:
        findings.append(unchecked("no-count", "There is no fiber count."))
    elif fibers.says is not Says.NUMBER:
        findings.append(unreadable(fibers, "fiber count"))
    elif fibers.stored < 0:
        findings.append(unchecked("negative-count", f"The fiber count is negative ({fibers.quoted})."))
    elif fibers.stored > MAX_COUNT:
        findings.append(unchecked("too-large", f"The fiber count is past the limit of {MAX_COUNT:,}."))
    if fields is None and len(findings) == problems:
        findings.append(unchecked("no-fields", "The number of fields is missing."))
    counted = positive(fields, "number of fields", findings)
    if counted and not 1 <= counted <= MAX_FIELDS:
        findings.append(unchecked("too-large", f"The number of fields is outside 1 to {MAX_FIELDS:,}."))
    return (fibers.stored, counted) if fibers and counted and len(findings) == problems else None


def read_area(
    role: str, area: Value | None, diameter: Value | None, default: float, findings: list[Finding]
) -> float | None:
    """A row's own area in mm², from its area or diameter column, or else the default."""
    name = ROLES[role].meaning
    if area:
        size = positive(area, role.replace("_", " "), findings)
    elif diameter:
        length = positive(diameter, "diameter", findings)
        scale = _MICROMETRES.scale if role == "field_area" and diameter.unit is None else 1.0
        size = length and circle_area_formula(length * scale)
    else:
        return default
    least, most = AREA_RANGES[role]
    if size and not least <= size <= most:
        message = f"The {name} comes to {size:g} mm², outside {least:g} to {most:g}. Its unit may be another."
        findings.append(unchecked("ambiguous", message))
        return None
    return size


def read_own_blank(record: Record, field_area: float, findings: list[Finding]) -> Blank | None:
    """The blank that a row gives in its own columns."""
    value = record.blank_fibers or record.blank_density
    if value is None or value.text.lower() in ("n", "no", "false"):
        return None
    if value.says is not Says.NUMBER or value.stored < 0:
        findings.append(unchecked("not-a-number", f'The row\'s blank, "{value.quoted}", is not a count.'))
        return None
    if value is record.blank_density:
        return Blank(value.stored * field_area * USUAL_FIELDS, USUAL_FIELDS)
    fields = (
        None if value.unit is IN_100_FIELDS else positive(record.blank_fields, "blank's fields", findings)
    )
    return Blank(value.stored, fields or USUAL_FIELDS)
