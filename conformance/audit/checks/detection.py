"""What a row says about detection: its printed LOD, a "less than", or "not detected"."""

import math

from conformance.audit.checks.inputs import passed_over, unchecked
from conformance.common.surface import option
from conformance.lab.findings import Finding, Severity, has_error, shown
from conformance.lab.matching import Match, match, rounded_up_from
from conformance.lab.printed import TIE, Says, Value
from conformance.lab.sample import Basis
from conformance.lab.statistics import Statistics
from conformance.lab.units import FIBERS, IN_100_FIELDS, PER_CC, PER_MM2
from conformance.reading import Record
from reference_impl.standards.exposure import ExposureLimit

AT_LOD = 1.001
"""5.5 fibers in 100 fields is the LOD itself, although it comes to 7.006 fibers/mm²."""
_OWN_LIMIT = f"If the lab has its own limit, give {option('lod')} or {option('reporting-limit')}."


def in_unit_of(printed: Value | None, concentration: float) -> str:
    """A concentration in the unit of the printed one that it is compared with."""
    unit = printed.unit if printed and printed.unit else PER_CC
    return f"{shown(concentration / unit.scale)} {unit.name}"


class DetectionCheck:
    """Holds one row against the limit of detection that follows from a basis."""

    def __init__(
        self, record: Record, basis: Basis, statistics: Statistics, limit: ExposureLimit | None
    ) -> None:
        self.record, self.basis, self.limit = record, basis, limit
        self.settings = statistics.settings
        self.method = statistics.settings.method
        self.practice = self.method.standard.practice
        self.thresholds = statistics.thresholds(basis.fields, basis.field_area)
        self.net = basis.density_at(basis.fibers)
        self.findings: list[Finding] = []
        self.confirmed = False
        """Whether a printed result was found to be right."""

    def check_printed_lod(self) -> None:
        """Compare the row's own LOD, which does not depend on the count."""
        record = self.record
        if record.lod:
            self._lod(record.lod, "lod", as_density=record.lod.unit is PER_MM2)
        if record.lod_density:
            self._lod(record.lod_density, "lod_density", as_density=True)
        if record.loq:
            self._loq(record.loq)

    def _error(self, role: str, code: str, message: str, fault: str | None = None) -> None:
        topic = "lod" if fault else "density" if "density" in code else "concentration"
        rule = self.method.rules.get(topic) if topic != "lod" or self.method.confirms("lod") else None
        self.findings.append(Finding(Severity.ERROR, code, message, rule, fault, role))

    def _warn(self, code: str, message: str, fault: str | None = None) -> None:
        self.findings.append(Finding(Severity.WARNING, code, message, None, fault))

    def _note(self, code: str, message: str, topic: str = "") -> None:
        self.findings.append(Finding(Severity.NOTE, code, message, self.method.rules.get(topic)))

    def lod_finding(
        self, role: str, code: str, message: str, fault: str | None = None, certain: bool = True
    ) -> None:
        """A breach of the rule on detection: an error only if the rule is confirmed, or is the lab's own."""
        own = self.settings.declared.lod is not None
        severity = Severity.ERROR if certain and (own or self.method.confirms("lod")) else Severity.WARNING
        self.findings.append(
            Finding(severity, code, message, None if own else self.method.rules.get("lod"), fault, role)
        )

    def _value(self, density: float, in_air: bool) -> str:
        if in_air:
            return in_unit_of(self.record.concentration, self.basis.concentration_at(density) or 0.0)
        return f"{shown(density)} fibers/mm²"

    def _loq(self, printed: Value) -> None:
        """A limit of quantification is the method's own limit, or else the foot of its working range."""
        in_air, least = printed.unit is not PER_MM2, self.method.loading_range[0]
        if "quantification" in self.practice.lod_name:
            self._lod(printed, "loq", as_density=not in_air)
        elif not (
            match(rounded_up_from(printed), printed.high, least, self.basis, in_air)
            or self._lod_printed_as(printed, in_air)
        ):
            message = "The printed limit of quantification is not checked, as the method sets none."
            self._warn("loq-not-checked", message)

    def _is_detection(self) -> bool:
        """By the lab's LOD or by the method's: no procedure excuses a zero above the method's."""
        methods = (lod.density_in(self.basis.fields, self.basis.field_area) for lod in self.practice.lods[:1])
        return self.net > 0 and self.net >= min((self.thresholds.lods[0], *methods)) * (1 - TIE)

    def _near_lod(self, printed: Value, name: str) -> None:
        lod = self.thresholds.lods[0]
        if self.net >= lod * (1 - TIE) or not self.settings.applies_lod:
            return
        is_zero = printed.shown == 0
        # The rule does not say whether the blank is taken off first, so only a count below both is certain.
        certain = not is_zero and self.basis.gross_density() < self.thresholds.lowest_lod * (1 - TIE)
        # Some methods have a report give the calculated result too, however low the count.
        certain = certain and self.practice.calculated_decimals is None
        message = (
            f"The {name} is printed as {printed.quoted}{'' if is_zero else ', as a detection'}, but "
            f"{shown(self.net)} fibers/mm² is below the LOD of {shown(lod)}"
        )
        message += f" ({self._value(lod, True)})." if name == "concentration" else "."
        self.lod_finding(name, "below-lod", message, "lod-not-applied", certain)

    def _lod_printed_as(self, printed: Value, in_air: bool, at_least: float = -math.inf) -> bool:
        """Whether this is a reading of the LOD, rounded to nearest or up, that is not below `at_least`."""
        low = rounded_up_from(printed)
        for lod in self.thresholds.lods:
            if at_least <= lod * AT_LOD and (fit := match(low, printed.high, lod, self.basis, in_air)):
                if fit is Match.WITHIN_VOLUME and self.basis.volume and self.basis.volume.unsure:
                    self.findings.append(
                        unchecked("coarse-input", "The volume is too coarse to confirm the LOD.")
                    )
                return True
        return False

    def _is_limit_above_result(self, printed: Value, in_air: bool) -> bool:
        """Whether this is the LOD, or the lab's reporting limit, and the result is below it."""
        if self._lod_printed_as(printed, in_air, at_least=self.net):
            return True
        floor = self.settings.reporting_limit_in_force
        if not (in_air and floor and printed.low <= floor <= printed.high):
            return False
        # A reporting limit below the LOD would claim more than the sample can show.
        return bool(
            match(-math.inf, printed.high, max(self.net, self.thresholds.lowest_lod), self.basis, True)
        )

    def _less_than(self, printed: Value, name: str) -> None:
        in_air, lod = name == "concentration", self.thresholds.lods[0]
        opening = f"The {name} is printed as {printed.quoted}"
        if printed.shown <= 0:
            message = f"{opening}, which no result can be. The LOD is {self._value(lod, in_air)}."
            self._error(name, "less-than-zero", message, "less-than-zero")
        elif self._is_limit_above_result(printed, in_air):
            self.confirmed = True
            if in_air:
                self._note_if_exceeded(printed)
        elif not match(-math.inf, printed.high, self.net, self.basis, in_air):
            message = f"{opening}, but the count gives {self._value(self.net, in_air)}."
            self._error(name, "detection-hidden", message, "detection-hidden")
        else:
            self.confirmed = True  # the statement is true at its digits; what follows is about the rule
            # Where the reported result is apart from the calculated one, no source says how high it may be.
            certain = self.practice.calculated_decimals is None or bool(
                match(printed.high, math.inf, lod, self.basis, in_air)
            )
            if self.net > lod:
                message = (
                    f"{opening}, but {self._value(self.net, in_air)} is above the LOD of "
                    f"{self._value(lod, in_air)}. {_OWN_LIMIT}"
                )
                self.lod_finding(name, "detection-hidden", message, "detection-hidden", certain)
            else:
                self._wrong_lod(name, opening, in_air, certain)
            if in_air and not has_error(self.findings):
                self._note_if_exceeded(printed)

    def _note_if_exceeded(self, printed: Value) -> None:
        """A limit that was rounded down can be less than the result that it stands for."""
        if match(-math.inf, printed.shown * AT_LOD, self.net, self.basis, True):
            return
        result, limit = self.basis.concentration_at(self.net) or 0.0, self.limit
        message = (
            f"The concentration is printed as {printed.quoted}, but the count gives "
            f"{shown(result / (printed.unit or PER_CC).scale, 3)} "
            f"and the LOD is {self._value(self.thresholds.lods[0], True)}."
        )
        if limit and printed.shown <= limit.value * (1 + TIE) and not limit.complies(result):
            message += f" So it claims to meet the limit of {limit.value:g} fibers/cc, and does not."
            self.findings.append(
                Finding(Severity.ERROR, "less-than-crosses-limit", message, role="concentration")
            )
        else:
            self._note("less-than-exceeded", message)

    def _not_detected(self, printed: Value, name: str) -> None:
        if self.net <= self.thresholds.lods[0] * AT_LOD:
            self.confirmed = True
            return
        message = (
            f'The {name} is printed as "{printed.quoted}", but {shown(self.net)} fibers/mm² is above '
            f"the LOD of {shown(self.thresholds.lods[0])}."
        )
        self.lod_finding(name, "detection-hidden", message, "detection-hidden")
        if self.findings[-1].severity is Severity.WARNING:
            self.findings.append(unchecked("nothing-printed", f"The {name} is not given as a number."))

    def _lod(self, printed: Value, role: str, as_density: bool) -> None:
        if printed.says not in (Says.NUMBER, Says.LESS_THAN):
            self.findings.append(passed_over(printed, "printed LOD"))
            return
        opening = f"The LOD is printed as {printed.quoted}"
        if printed.unit in (FIBERS, IN_100_FIELDS):
            if (
                self.settings.declared.lod is None
                and not printed.low <= self.method.lod_count <= printed.high
            ):
                self.lod_finding(role, "lod", f"{opening}, but it is {self.method.lod_count:g} fibers.")
            return
        if printed.unit is None and printed.shown == self.method.lod_count:
            return  # the LOD as a count
        # A heading such as "LOD" does not say which unit it is in, and the two differ a thousandfold.
        as_density = as_density or (printed.unit is None and self._lod_printed_as(printed, False))
        if not (as_density or self.basis.volume):
            return
        if printed.shown <= 0:
            lod = self._value(self.thresholds.lods[0], not as_density)
            self._error(
                role, "less-than-zero", f"{opening}, which no limit can be. It is {lod}.", "less-than-zero"
            )
        elif self._lod_printed_as(printed, not as_density) or (
            not as_density and printed.low <= (self.settings.reporting_limit_in_force or -1) <= printed.high
        ):
            self.confirmed = self.confirmed or not self.record.source.prints_results
        else:
            self._wrong_lod(role, opening, not as_density)

    def _wrong_lod(self, role: str, opening: str, in_air: bool, certain: bool = True) -> None:
        lod = self._value(self.thresholds.lods[0], in_air)
        self.lod_finding(role, "lod", f"{opening}, but the LOD is {lod}. {_OWN_LIMIT}", certain=certain)
