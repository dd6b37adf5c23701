"""A count held against the method's rules. A departure is a warning, and never makes a result wrong."""

import functools

from conformance.lab.findings import Finding, Severity
from conformance.lab.methods import Method
from conformance.lab.printed import Says, Value
from conformance.lab.sample import Basis
from conformance.lab.settings import NO_BLANK, USUAL_FIELDS, Blank


def pooled(blanks: list[Blank]) -> Blank:
    """All the fibers in all the fields."""
    return Blank(*map(sum, zip(*blanks, strict=True))) if blanks else NO_BLANK


def is_contaminated(blank: Blank, method: Method) -> bool:
    """Whether a blank is above the method's threshold."""
    return blank.fibers * USUAL_FIELDS > method.contaminated_blank * blank.fields


class CountingRules:
    """The warnings on single rows. Rows with the same warning share one finding."""

    def __init__(self, method: Method) -> None:
        self.method, self._practice = method, method.standard.practice
        self._warning = functools.cache(self._cite)

    def in_counting(self, basis: Basis) -> tuple[Finding, ...]:
        """The departures from the stopping rule and the loading range."""
        rules, found = self.method.rules, self._in_stopping(basis.fibers, basis.fields)
        if "loading" in rules:
            density, (least, most) = basis.gross_density(), self.method.loading_range
            if density < least:
                found += (self._warning("loading", "low-loading", "The loading is below the working range."),)
            elif density > most:
                message = "The loading is above the working range, so the count may be too low."
                found += (self._warning("loading", "high-loading", message),)
        return found

    def in_printing(self, flow: Value | None, concentration: Value | None) -> tuple[Finding, ...]:
        """The departures in the printed flow, and in the digits of the printed result."""
        found: tuple[Finding, ...] = ()
        least_flow, most_flow = self._practice.flow_range
        figures = self._practice.reported_figures
        if (
            flow
            and not least_flow <= flow.stored <= most_flow
            and flow.stored > 0
            and "flow" in self.method.rules
        ):
            found += (self._warning("flow", "flow-range", "The flow is outside the method's range."),)
        if figures and concentration and _has_other_figures(concentration, figures):
            message = f"The concentration is not printed to {figures} significant figures."
            found += (self._warning("figures", "figures", message),)
        return found

    def _cite(self, topic: str, code: str, message: str) -> Finding:
        return Finding(Severity.WARNING, code, message, self.method.rules.get(topic))

    def _in_stopping(self, fibers: float, fields: float) -> tuple[Finding, ...]:
        method, (least, most) = self.method, self.method.fields_range
        found = []
        if "stopping" in method.rules:
            if fields < least:
                found.append(("stopping", "stopping-rule", f"Fewer than {least} fields were counted."))
            elif fields > most:
                found.append(("stopping", "stopping-rule", f"More than {most} fields were counted."))
            elif fields < most and fibers < method.stopping_count:
                message = f"Counting stopped before {method.stopping_count} fibers or {most} fields."
                found.append(("stopping", "stopping-rule", message))
        if fibers % 0.5:
            found.append(("half-fibers", "odd-count", "The count is not a whole number of half fibers."))
        if fields % 1:
            found.append(("", "odd-count", "The number of fields is not a whole number."))
        return tuple(self._warning(*each) for each in found)


def _has_other_figures(printed: Value, figures: int) -> bool:
    is_decimal = printed.says is Says.NUMBER and printed.step < 1
    return is_decimal and printed.figures not in (0, figures)
